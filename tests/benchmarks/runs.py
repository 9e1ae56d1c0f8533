"""The accuracy of whole runs: from scans or OCR files to the export of the database."""

import json
import tempfile
from pathlib import Path

from benchmarks.scoring import MAIN_FIELDS, PAPER_FIELDS, bibscan, data_parser, print_table, score

# The folder, its profile, the labelled file, the one volume of it that counts, and the fields that do.
RUNS = [
    ("ta/scan", "ta", "ta/scan.jsonl", None, PAPER_FIELDS),
    ("ta/finereader", "ta", "ta/finereader.jsonl", None, PAPER_FIELDS),
    ("ta/typeset/9", "ta", "ta/typeset.jsonl", "9", PAPER_FIELDS),
    ("ta/typeset", "ta", "ta/typeset.jsonl", None, PAPER_FIELDS),
    ("scans/volumes/cartels", "generic", "scans/volumes.jsonl", "cartels", MAIN_FIELDS),
    ("scans/volumes", "generic", "scans/volumes.jsonl", None, MAIN_FIELDS),
]
MEASURES = (
    *("entry_f1", "cer", "macro_f1", "micro_f1", "whole_entry"),
    *("italic_f1", "smallcaps_f1", "family_exact", "subject_accuracy"),
)


def scored(data, folder, root, profile, gold, volume, fields):
    name = root.replace("/", "-")
    database, exported, wanted = (folder / f"{name}.{end}" for end in ("sqlite", "jsonl", "gold.jsonl"))
    bibscan("run", data / root, "--profile", profile, "--work", folder / "work", "--db", database)
    exported.write_text(bibscan("export", "--db", database, "--format", "jsonl"), "utf-8")
    lines = (data / gold).read_text("utf-8").splitlines(keepends=True)
    wanted.write_text("".join(it for it in lines if volume in (None, json.loads(it)["doc"])), "utf-8")
    return score(data, wanted, exported, "--fields", fields)


def main():
    parser = data_parser(__doc__)
    parser.add_argument("--keep", type=Path, help="a folder in which the checkpoints and exports stay")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        folder.mkdir(exist_ok=True)
        found = {run[0]: scored(options.data, folder, *run) for run in RUNS}
    rows = [[name, *(f"{it[m]:g}" if m in it else "" for m in MEASURES)] for name, it in found.items()]
    print_table(("input", *MEASURES), rows)


if __name__ == "__main__":
    main()
