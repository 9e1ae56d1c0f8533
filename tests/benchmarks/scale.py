"""Runs into PostgreSQL at the size of the Turkologischer Anzeiger, from hOCR files of invented entries."""

import argparse
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import groupby
from pathlib import Path

import bibscan
from benchmarks.cost import BIBSCAN, cost
from benchmarks.scoring import print_table
from support.invented import invented_entries
from support.ocr_files import write_volume
from support.postgres import Postgres

ENTRIES, VOLUMES = 62_000, 26
LINES = 25  # to a page, which makes about 6,200 pages
# It changes the probabilities of most entries, so that the load has their rows to write.
RULE = "\n9 Type(c, Tarticle), FollowedBy(c, i, PERIOD), InField(c, Ftitle, i) => !IsLower(c, i)\n"


def write_corpus(root, copy):
    entries = invented_entries(ENTRIES, copy, per_volume=-(-ENTRIES // VOLUMES))
    for name, own in groupby(entries, lambda entry: entry.doc):
        write_volume(root / str(copy * VOLUMES + int(name)), list(own), lines=LINES, first_page=1)


def measure(folder, database, times):
    project = bibscan.init(folder, profile="ta")
    with ProcessPoolExecutor() as pool:
        list(pool.map(write_corpus, [project.root] * times, range(times)))
    size = f"{times * ENTRIES:,} entries, {sum(1 for _ in project.root.glob('*/*')):,} pages"
    command = (*BIBSCAN, "run", "--config", folder, "--db", database, "--workers", 2)
    yield size, "first run", *cost(*command)
    yield "", "nothing to do", *cost(*command)
    with (folder / "profile/article.mln").open("a") as rules:
        rules.write(RULE)
    yield "", "after editing a rule", *cost(*command)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not used: the entries are invented")
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10], help="multiples of its size")

    def rows():
        for times in parser.parse_args().times:
            with tempfile.TemporaryDirectory() as folder, Postgres(durable=True) as server:
                yield from measure(Path(folder), server.new_database(), times)

    print_table(("", "2 workers", "clock, s", "bibscan's CPU s", "peak MB"), rows())


if __name__ == "__main__":
    main()
