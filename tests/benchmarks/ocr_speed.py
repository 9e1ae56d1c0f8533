"""Whole runs beside plain Tesseract, and two workers beside one. It needs an idle machine."""

import tempfile
from itertools import product
from pathlib import Path

from benchmarks.cost import BIBSCAN, cost
from benchmarks.scoring import data_parser, print_table

COPIES = 3


def run(root, workers):
    with tempfile.TemporaryDirectory() as work:
        options = ("--work", work, "--db", Path(work, "db.sqlite"), "--workers", workers)
        return cost(*BIBSCAN, "run", root, "--profile", "ta", *options)


def main():
    typeset = data_parser(__doc__).parse_args().data / "ta/typeset"
    run(min(typeset.glob("*/*")), 1)  # makes sure that the solver is compiled
    plain = {page: cost("tesseract", page, "-", "-l", "Latin", "hocr") for page in typeset.glob("*/*")}
    tesseract, rows = sum(each.processor for each in plain.values()), []
    with tempfile.TemporaryDirectory() as volume:
        for copy, page in product(range(COPIES), plain):
            # Bytes after its end make it another scan, which no checkpoint knows.
            Path(volume, f"{copy}_{page.parent.name}_{page.name}").write_bytes(
                page.read_bytes() + bytes(copy)
            )
        for name, root, copies in (("ta/typeset", typeset, 1), ("one volume of its pages", volume, COPIES)):
            one, two = run(root, 1), run(root, 2)
            processor = (copies * tesseract, one.processor, f"{one.processor / copies / tesseract:.2f}")
            clock = (one.clock, two.clock, f"{one.clock / two.clock:.2f}")
            rows.append((name, copies * len(plain), *processor, *clock, two.megabytes))
    header = ("", "pages", "Tesseract, CPU s", "bibscan", "ratio", "1 worker, s", "2 workers", "ratio", "MB")
    print_table(header, rows)


if __name__ == "__main__":
    main()
