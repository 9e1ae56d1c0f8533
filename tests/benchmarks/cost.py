"""What a command costs, with all the processes that it starts."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

BIBSCAN = (sys.executable, "-m", "bibscan")


class Cost(NamedTuple):
    clock: float
    processor: float
    megabytes: int  # of its largest process


def cost(*command):
    with tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        child = subprocess.Popen(
            list(map(str, command)),
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        )
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            errors.seek(0)
            raise SystemExit(errors.read())
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024)


def apart(function, *arguments):
    """A child starts with its parent's peak of memory, so large inputs are made in another."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()
