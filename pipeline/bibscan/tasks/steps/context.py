"""What all steps of one run share."""

from collections.abc import Callable
from dataclasses import dataclass

from bibscan.project import Project
from bibscan.records.report import STAGES, Failure
from bibscan.tasks.work.checkpoint import Checkpoint
from bibscan.tasks.work.folder import WorkFolder


@dataclass(frozen=True)
class Began:
    """Sent before each scan, so that the one at fault is known if the process dies."""

    process: int
    stage: str
    volume: str
    source: str


@dataclass(frozen=True)
class Finished:
    stage: str
    what: str
    seconds: float


Event = Began | Finished | Failure


@dataclass
class Context:
    project: Project
    started: int = 0  # by the clock of the work folder's files, in ns
    redo_from: str | None = None
    read_only: bool = False
    notify: Callable[[Event], None] = lambda event: None

    @property
    def work(self) -> WorkFolder:
        return WorkFolder(self.project.work)

    def not_before(self, stage: str) -> int:
        redone = self.redo_from is not None and STAGES.index(stage) >= STAGES.index(self.redo_from)
        return self.started if redone else 0

    def checkpoint(self, stage: str, key: str) -> Checkpoint:
        return self.work.checkpoint(stage, key, self.not_before(stage))
