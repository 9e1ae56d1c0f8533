"""What the task processes tell the run: gathered for the report, the log and the progress display."""

import logging
import multiprocessing
import threading
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Protocol, Self

from luigi.worker import fork_lock
from msgspec.structs import replace

from bibscan.records.report import STAGES, Failure, Timing
from bibscan.tasks.steps.context import Began, Event, Finished

log = logging.getLogger(__name__)

# Short messages reach a pipe whole, so that no lock is needed that a killed process could leave held.
_LONGEST_MESSAGE = 700


class Progress(Protocol):
    def expect(self, stage: str, count: int) -> None: ...

    def advance(self, stage: str) -> None: ...


@dataclass(frozen=True)
class Damage:
    """A task found a damaged checkpoint and removed it."""

    message: str


class Journal:
    def __init__(self, progress: Progress | None) -> None:
        self.failures: list[Failure] = []  # of whole tasks; those of pages are noted in the work folder
        self.damage: list[Damage] = []
        self.latest: dict[int, Began] = {}  # by process
        self._progress = progress
        self._done: Counter[str] = Counter()
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._receiver, self._sender = multiprocessing.Pipe(duplex=False)
        self._closing = threading.Event()
        self._listener = threading.Thread(target=self._listen, daemon=True)

    def __enter__(self) -> Self:
        self._listener.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.set()
        self._sender.send(None)
        self._listener.join()
        self.catch_up()
        self._receiver.close()
        self._sender.close()

    def send(self, event: Event | Damage) -> None:
        """Called in any process of the run."""
        if isinstance(event, Failure):
            event = replace(event, message=event.message[:_LONGEST_MESSAGE])
        self._sender.send(event)

    def expect(self, stage: str, count: int) -> None:
        if self._progress and count:
            with fork_lock:
                self._progress.expect(stage, count)

    def catch_up(self) -> None:
        # Under Luigi's lock, so that no task is forked while this thread is writing to the terminal.
        with fork_lock:
            while self._receiver.poll():
                self._note(self._receiver.recv())

    def timings(self) -> tuple[Timing, ...]:
        return tuple(Timing(stage, self._done[stage], round(self._seconds[stage], 3)) for stage in STAGES)

    def _listen(self) -> None:
        while not self._closing.is_set():
            self._receiver.poll(1)
            self.catch_up()

    def _note(self, event: Event | Damage | None) -> None:
        if isinstance(event, Began):
            self.latest[event.process] = event
        elif isinstance(event, Damage):
            log.info("%s", event.message)
            self.damage.append(event)
        elif isinstance(event, Finished):
            log.info("%s %s: done in %.2f s", event.stage, event.what, event.seconds)
            self._done[event.stage] += 1
            self._seconds[event.stage] += event.seconds
        elif isinstance(event, Failure):
            log.info("%s failed: %s", event.stage, event.message)
            if event.source is None:
                self.failures.append(event)
        if self._progress and isinstance(event, Finished | Failure):
            self._progress.advance(event.stage)
