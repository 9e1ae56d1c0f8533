"""The accuracy of the trained methods and of the general model."""

import tempfile
from pathlib import Path

from benchmarks.scoring import MAIN_FIELDS, PAPER_FIELDS, bibscan, data_parser, print_table, score

MEASURES = ("macro_f1", "micro_f1", "word_accuracy", "whole_entry")
TRAINED = [
    ("cora", "crf", "--strict"),
    ("cora", "hmm", "--strict"),
    ("bilbo", "crf", "--strict"),
    ("grobid", "crf"),
    ("grobid", "skipchain"),
]


def scored(data, folder, gold, segmenting, scoring):
    (folder / "out.jsonl").write_text(bibscan("segment", gold, *segmenting), "utf-8")
    return score(data, gold, folder / "out.jsonl", *scoring)


def trained(data, folder):
    rows = []
    for name, method, *scoring in TRAINED:
        train, test = (data / "references" / f"{name}-{part}.jsonl" for part in ("train", "test"))
        bibscan("train", train, "--method", method, "--out", folder / "model")
        found = scored(data, folder, test, ["--method", method, "--model", folder / "model"], scoring)
        rows.append([" ".join([name, *scoring]), method, *(found[measure] for measure in MEASURES)])
    print_table(("set", "method", *MEASURES), rows)


def general(data, folder):
    rows = []
    for name in ("references/humanities-test", "scans/volumes", "references/grobid-test"):
        for method in ("crf", "skipchain", "hybrid"):
            found = scored(
                data, folder, data / f"{name}.jsonl", ["--method", method], ["--fields", MAIN_FIELDS]
            )
            rows.append(
                [name, method, *(found[measure] for measure in MEASURES), found.get("type_accuracy", "")]
            )
    print_table(("set", "method", *MEASURES, "type_accuracy"), rows)
    names = scored(data, folder, data / "references" / "bilbo-test.jsonl", [], [])
    print(f"\nbilbo-test, family_exact: {names['family_exact']}")


def self_trained(data, folder):
    """The three sets of TA entries as one corpus."""
    gold = folder / "ta.jsonl"
    gold.write_bytes(
        b"".join((data / "ta" / f"{it}.jsonl").read_bytes() for it in ("typeset", "finereader", "assorted"))
    )
    rows = []
    for method in ("mln", "hybrid"):
        found = scored(
            data, folder, gold, ["--profile", "ta", "--method", method], ["--fields", PAPER_FIELDS]
        )
        rows.append([method, *(found[measure] for measure in MEASURES)])
    print_table(("method", *MEASURES), rows)


def main():
    tables = {table.__name__: table for table in (trained, general, self_trained)}
    parser = data_parser(__doc__)
    parser.add_argument("--only", choices=tables)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in [arguments.only] if arguments.only else tables:
            tables[name](arguments.data, Path(folder))
            print(flush=True)


if __name__ == "__main__":
    main()
