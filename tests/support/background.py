"""The command line in a process of its own, which a test can signal or kill."""

import os
import signal
import sys
import tempfile
import time
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from bibscan.cli.main import cli


def wait_until(condition, seconds=120):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def processes_in(folder):
    """Those that live and work in this folder, as all that a run starts do."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with suppress(OSError):
            if link.readlink() == folder:
                found.append(int(link.parent.name))
    return found


class Background:
    """Forked, which spares each test the imports, and lets `fault` rig the process before it starts."""

    def __init__(self, folder, *arguments, fault=None):
        import_module(f"bibscan.cli.commands.{arguments[0]}")
        self._output = tempfile.TemporaryFile("w+", encoding="utf-8")  # noqa: SIM115
        self._status = None
        self.pid = os.fork()
        if not self.pid:
            os._exit(self._main(folder, [str(argument) for argument in arguments], fault))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGKILL)
        self.wait()
        self._output.close()

    def wait(self):
        """Its exit status, or minus the signal that killed it."""
        wait_until(self._has_ended)
        return self._status

    @property
    def output(self):
        return os.pread(self._output.fileno(), 1 << 20, 0).decode()

    def _has_ended(self):
        if self._status is None and (ended := os.waitpid(self.pid, os.WNOHANG))[0]:
            self._status = os.waitstatus_to_exitcode(ended[1])
        return self._status is not None

    def _main(self, folder, arguments, fault):
        try:
            os.setsid()
            os.chdir(folder)
            sys.stdout = sys.stderr = self._output
            signal.signal(signal.SIGINT, signal.default_int_handler)
            if fault:
                fault()
            return cli.main(arguments, standalone_mode=False) or 0
        except BaseException:
            traceback.print_exc()
            return 99
        finally:
            self._output.flush()
