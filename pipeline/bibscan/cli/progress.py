"""Showing how far a run has got, on stderr."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import click
from rich import progress as bars
from rich.console import Console

from bibscan.tasks.running.journal import Progress

_SECONDS_BETWEEN_LINES = 30


class _Bars:
    def __init__(self, display: bars.Progress) -> None:
        self._display = display
        self._rows: dict[str, bars.TaskID] = {}

    def expect(self, stage: str, count: int) -> None:
        self._rows[stage] = self._display.add_task(stage, total=count)

    def advance(self, stage: str) -> None:
        if stage in self._rows:
            self._display.update(self._rows[stage], advance=1, refresh=True)


@dataclass
class _Count:
    total: int
    shown_at: float
    done: int = 0


class _Lines:
    """For a log or a pipe: a line when a stage ends, and now and then while it lasts."""

    def __init__(self) -> None:
        self._counts: dict[str, _Count] = {}

    def expect(self, stage: str, count: int) -> None:
        self._counts[stage] = _Count(count, time.monotonic())

    def advance(self, stage: str) -> None:
        if count := self._counts.get(stage):
            count.done += 1
            if count.done == count.total or time.monotonic() - count.shown_at > _SECONDS_BETWEEN_LINES:
                count.shown_at = time.monotonic()
                with suppress(OSError):  # a reader that has gone is no reason to stop
                    click.echo(f"{stage}: {count.done} of {count.total}", err=True)


@contextmanager
def showing_progress() -> Iterator[Progress]:
    console = Console(stderr=True)
    if not console.is_terminal:
        yield _Lines()
        return
    columns = ("{task.description}", bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeRemainingColumn())
    # No thread of its own and no hold on the streams: the run forks its tasks while this is on screen.
    options = {"auto_refresh": False, "redirect_stdout": False, "redirect_stderr": False}
    with bars.Progress(*columns, console=console, transient=True, **options) as display:  # type: ignore[arg-type]
        yield _Bars(display)
