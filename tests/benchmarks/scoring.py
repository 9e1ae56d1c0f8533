"""What the accuracy benchmarks share: the data folder, its scorer, and tables in Markdown."""

import argparse
import subprocess
import sys
from itertools import chain
from pathlib import Path

PAPER_FIELDS = "author,title,reference,comment,pages,location,year,editor"
MAIN_FIELDS = "author,editor,title,container,volume,pages,date,location,publisher"


def data_parser(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=lambda name: Path(name).resolve(), help="the folder of evaluation data")
    return parser


def bibscan(*arguments, **options):
    """Runs the command line as a user would, and gives what it printed."""
    command = [sys.executable, "-m", "bibscan", *map(str, arguments)]
    finished = subprocess.run(command, capture_output=True, text=True, **options)
    if finished.returncode:
        raise SystemExit(finished.stderr)
    return finished.stdout


def score(data, gold, predicted, *options, scorer="score.py"):
    """The figures of the scorer that comes with the data, in the folder `tools` beside it."""
    command = [sys.executable, data.parent / "tools" / scorer, gold, predicted, *options]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {name: float(value) for name, value in (pair.split("=") for pair in printed.split())}


def print_table(header, rows):
    for row in chain([header, ["---"] * len(header)], rows):
        cells = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
