"""How fast `bibscan segment` is with the ta profile and joint inference, on invented entries."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import msgspec

from benchmarks.scoring import data_parser, print_table
from support.invented import invented_entries, unlabelled

CORPUS = 62_000  # entries, as in the Turkologischer Anzeiger


def write_entries(count, path):
    # In a process of its own, since a child's peak memory would count what its parent held.
    if child := os.fork():
        os.waitpid(child, 0)
        return
    with path.open("wb") as file:
        file.writelines(msgspec.json.encode(unlabelled(entry)) + b"\n" for entry in invented_entries(count))
    os._exit(0)


def measure(count, path):
    """CPU seconds and megabytes of the whole command, from its start to its last line."""
    command = [sys.executable, "-m", "bibscan", "segment", path, "--profile", "ta", "--method", "mln"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        written = sum(1 for _ in process.stdout)
        _, status, usage = os.wait4(process.pid, 0)
    if status or written != count:
        raise SystemExit(f"segment wrote {written:,} of {count:,} entries")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024


def main():
    parser = data_parser(__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[1, CORPUS, 10 * CORPUS], metavar="ENTRIES")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "entries.jsonl"
        # The first size only makes sure that the solver is compiled.
        for count in (1000, *parser.parse_args().sizes):
            write_entries(count, path)
            seconds, megabytes = measure(count, path)
            rows.append((f"{count:,}", seconds, f"{count / seconds:,.0f}", f"{megabytes:,}"))
    print_table(("entries", "CPU s", "entries a CPU s", "peak MB"), rows[1:])


if __name__ == "__main__":
    main()
