"""The field parser: family names with the shipped model, and speed on entries that are already segmented."""

import tempfile
import time
from pathlib import Path

from benchmarks.scoring import bibscan, data_parser, print_table, score
from bibscan.profile import Profile
from bibscan.segment.fields.parser import FieldParser, FieldSettings
from bibscan.segment.learning.examples import read_examples
from support.invented import invented_entries


def entries_a_second(profile, entries):
    """The best of three passes, each by a new parser that remembers nothing."""
    seconds = []
    for _ in range(3):
        parser = FieldParser(Profile.load(profile).settings("fields", FieldSettings))
        began = time.process_time()
        parser.parse(entries)
        seconds.append(time.process_time() - began)
    return f"{len(entries) / min(seconds):,.0f}"


def main(data):
    gold = data / "references" / "bilbo-test.jsonl"
    with tempfile.TemporaryDirectory() as folder:
        found = Path(folder, "found.jsonl")
        found.write_text(bibscan("segment", gold, "--profile", "generic"), "utf-8")
        print(f"family_exact on bilbo-test: {score(data, gold, found)['family_exact']}\n")
    rows = [
        ["10,000 invented, ta", entries_a_second("ta", invented_entries(10_000))],
        [
            "AnyStyle's, generic",
            entries_a_second("generic", read_examples(data / "references" / "anystyle.jsonl")),
        ],
    ]
    print_table(["entries", "parsed a CPU second"], rows)


if __name__ == "__main__":
    main(data_parser(__doc__).parse_args().data)
