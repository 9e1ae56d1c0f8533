"""Loading, showing, correcting and exporting a corpus of invented entries, on both databases.

Times are given by the clock, and as the processor time of this process and its PostgreSQL server
process together. On a busy machine only the second means anything.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy import func, select

from benchmarks.scoring import print_table
from bibscan.catalogue import corrections
from bibscan.catalogue.entries import stored_entry
from bibscan.catalogue.export import FORMATS
from bibscan.load.connection import is_postgresql, open_database
from bibscan.load.keys import words
from bibscan.load.stage import load_volume, loaded_keys
from bibscan.profile import Profile
from bibscan.web.app import create_app
from bibscan.web.site import Site
from bibscan_schema.models import SearchEntry
from support.large_corpus import TA_ENTRIES, volumes
from support.postgres import Postgres


class Stopwatch:
    def __init__(self, engine):
        self._clocks = [time.CLOCK_PROCESS_CPUTIME_ID]
        if is_postgresql(engine):
            with engine.connect() as connection:
                # Linux's clock of another process. The pool gives us this one connection every time.
                self._clocks.append(~connection.scalar(select(func.pg_backend_pid())) << 3 | 2)
        self.laps = defaultdict(list)

    @contextmanager
    def lap(self, name):
        before = self._now()
        yield
        self.laps[name].append([now - then for now, then in zip(self._now(), before, strict=True)])

    def _now(self):
        return time.perf_counter(), sum(map(time.clock_gettime, self._clocks))


def searches(engine, count):
    """Made from random entries, so that a word is asked for as often as it occurs."""
    rng = random.Random(0)
    for entry in random_entries(engine, count, rng):
        title, family = entry.details.title.split(), entry.persons[0].family
        word, year = rng.choice(title), entry.details.year or 1990
        yield "a word", {"q": word}
        yield "two words", {"q": f"{family} {word}"}
        yield "a phrase", {"q": f'"{" ".join(title[:2])}"'}
        yield "a prefix", {"q": f"{words(max(title, key=len))[0][:5]}*"}
        yield "an author and years", {"q": f'author:"{family}" year:{year - 3}-{year + 3}'}
        yield "a misspelt name", {"q": f"{family[:2]}x{family[3:]}"}
        filters = {"type": entry.type, "subject": entry.subjects[0], "sort": "newest"}
        yield "a word, filtered and sorted", {"q": word, **filters}
        yield (
            "a volume or a subject",
            rng.choice([{"volume": entry.doc}, {"subject": rng.choice(entry.subjects)}]),
        )


def random_entries(engine, count, rng):
    with engine.connect() as connection:
        ids = connection.scalars(select(SearchEntry.entry_id).order_by(SearchEntry.sort_key)).all()
    entries = (stored_entry(engine, entry_id).entry for entry_id in rng.sample(ids, min(2 * count, len(ids))))
    return [entry for entry in entries if entry.persons and entry.details.title][:count]


def measure(engine, size):
    watch, profile = Stopwatch(engine), Profile.load("ta")
    if not loaded_keys(engine):
        for volume in volumes(size):
            with watch.lap("load"):
                load_volume(engine, volume, "benchmark", profile)
        yield "loading, s", *map(sum, zip(*watch.laps.pop("load"), strict=True))
    visitor = create_app(Site(engine, Path())).test_client()
    pages = [(f"search page: {kind}", "/search", query) for kind, query in searches(engine, 60)]
    pages += [("entry page", f"/entries/{it.id}", {}) for it in random_entries(engine, 200, random.Random(2))]
    for name, path, query in pages:
        with watch.lap(name):
            assert visitor.get(path, query_string=query).status_code == 200
    watch.laps["search page: all kinds"] = [
        lap for name, laps in watch.laps.items() if name.startswith("search") for lap in laps
    ]
    for entry in random_entries(engine, 10, random.Random(1)):
        version = stored_entry(engine, entry.id).version
        with watch.lap("a correction"):
            corrections.mend(engine, entry.id, version, text=entry.text + " [Neu.]")
        corrections.undo(engine, corrections.history(engine, entry.id)[0].id)
    for name, laps in watch.laps.items():
        tails = [
            statistics.quantiles(times, n=20, method="inclusive")[-1] for times in zip(*laps, strict=True)
        ]
        yield f"{name}, p95 in ms", *(1000 * tail for tail in tails)


def export_cost(url, format):
    """In a process of its own, which says at its end how much memory it has held."""
    script = (
        "import atexit, sys; from bibscan.cli.main import main;"
        "atexit.register(lambda: sys.stderr.write(open('/proc/self/status').read())); main()"
    )
    before, started = os.times(), time.perf_counter()
    command = [sys.executable, "-c", script, "export", "--db", url, "--format", format]
    status = subprocess.run(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True
    ).stderr
    peak = int(status.partition("VmHWM:")[2].split()[0]) / 1024
    return format, time.perf_counter() - started, sum(os.times()[2:4]) - sum(before[2:4]), peak


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not used: the entries are invented")
    parser.add_argument("--entries", type=int, default=TA_ENTRIES)
    parser.add_argument(
        "--db", action="append", metavar="URL", help="a local database to fill and keep, or to reuse"
    )
    parser.add_argument("--formats", nargs="*", default=list(FORMATS), choices=list(FORMATS))
    options = parser.parse_args()
    # The time of parallel workers would escape the stopwatch.
    os.environ["PGOPTIONS"] = "-c max_parallel_workers_per_gather=0"
    with ExitStack() as stack:
        urls = options.db or [
            f"sqlite:///{Path(stack.enter_context(tempfile.TemporaryDirectory())) / 'benchmark.sqlite'}",
            stack.enter_context(Postgres(durable=True)).new_database(),
        ]
        for url in urls:
            with open_database(url) as engine:
                print(f"\n{engine.dialect.name}, {options.entries:,} entries\n")
                print_table(("", "clock", "processor"), measure(engine, options.entries))
            print()
            costs = (export_cost(url, format) for format in options.formats)
            print_table(("export", "clock, s", "bibscan's processor, s", "peak memory, MB"), costs)


if __name__ == "__main__":
    main()
