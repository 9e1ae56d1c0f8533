"""Whole runs beside plain Tesseract, and two workers beside one. It needs an idle machine."""

import tempfile
from pathlib import Path

from benchmarks.cost import BIBSCAN, cost
from benchmarks.scoring import data_parser, print_table


def run(root, workers):
    with tempfile.TemporaryDirectory() as work:
        options = ("--work", work, "--db", Path(work, "db.sqlite"), "--workers", workers)
        return cost(*BIBSCAN, "run", root, "--profile", "ta", *options)


def main():
    typeset = data_parser(__doc__).parse_args().data / "ta/typeset"
    run(min(typeset.glob("*/*")), 1)  # makes sure that the solver is compiled
    plain = {page: cost("tesseract", page, "-", "-l", "Latin", "hocr") for page in typeset.glob("*/*")}
    rows = []
    for name, root in {"ta/typeset": typeset, "ta/typeset/9": typeset / "9"}.items():
        pages = [each.processor for page, each in plain.items() if page.is_relative_to(root)]
        one, two = run(root, 1), run(root, 2)
        processor = (sum(pages), one.processor, f"{one.processor / sum(pages):.2f}")
        clock = (one.clock, two.clock, f"{one.clock / two.clock:.2f}")
        rows.append((name, len(pages), *processor, *clock, two.megabytes))
    header = ("", "pages", "Tesseract, CPU s", "bibscan", "ratio", "1 worker, s", "2 workers", "ratio", "MB")
    print_table(header, rows)


if __name__ == "__main__":
    main()
