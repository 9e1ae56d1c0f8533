"""How often preprocessing gets a random page with random faults wholly right."""

import argparse
import tempfile
import time
from collections import Counter
from pathlib import Path

from benchmarks.scoring import print_table
from bibscan.preprocess.stage import PreprocessSettings, prepare
from bibscan.records.source import Source
from support.faces import FACES
from support.scanning import mistake, random_scan


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not needed: the pages are made here")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--count", type=int, default=150)
    options = parser.parse_args()
    tried, right, seconds = Counter(), Counter(), 0.0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.first, options.first + options.count):
            sheet, faults = random_scan(seed, list(FACES))
            path = sheet.save(Path(folder, "page.png"))
            began = time.process_time()
            pages = prepare(Source(path.name, path), PreprocessSettings())
            seconds += time.process_time() - began
            if wrong := mistake(sheet, pages):
                print(f"seed {seed} ({', '.join(faults)}): {wrong}")
            tried.update(["all", *faults])
            right.update([] if wrong else ["all", *faults])
    print_table(
        ["scans with", "tried", "right"], [(name, tried[name], right[name]) for name in sorted(tried)]
    )
    print(f"\n{seconds / options.count:.2f} CPU s a scan")


if __name__ == "__main__":
    main()
