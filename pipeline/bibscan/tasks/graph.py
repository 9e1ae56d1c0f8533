"""The Luigi tasks. Each declares what it needs and calls its step.

Luigi takes an existing output for a finished task, however stale. So these tasks ask their step, which
derives the checkpoint's key from the inputs as they are now.
"""

import atexit
import math
import time
from contextlib import ExitStack
from functools import cached_property
from typing import Any, ClassVar

import luigi

from bibscan.errors import BibscanError, UsageError
from bibscan.project import open_project
from bibscan.records.source import Source
from bibscan.tasks.pipeline import Pipeline
from bibscan.tasks.selection import select
from bibscan.tasks.steps.context import Context, Finished
from bibscan.tasks.work.folder import WorkFolder

# Sources a task. Each task is a process that loads Tesseract's model anew, and the scheduler's cost
# grows with the square of the tasks that it holds.
SCANS_PER_BATCH = 16
OCR_FILES_PER_BATCH = 256
# Workers of one scheduler must all cut a volume alike, however many processes each has.
SHARED_PARALLELISM = 4


class ProjectParameter(luigi.Parameter[Pipeline]):
    """On the command line a project's folder or bibscan.toml; in Python, its pipeline."""

    def parse(self, x: str) -> Pipeline:
        project = open_project(x)
        selection = select(project)
        held = ExitStack()
        atexit.register(held.close)
        pipeline = Pipeline(
            Context(project, held.enter_context(WorkFolder(project.work).locked(shared=True))), selection
        )
        pipeline.consult_database()
        return pipeline

    def serialize(self, x: Pipeline) -> str:
        """The work folder is what workers have in common, and it gives no password away."""
        return str(x.context.project.work)

    def _warn_on_wrong_param_type(self, param_name: str, param_value: Any) -> None:
        pass


class StageTask(luigi.Task):
    stage: ClassVar[str]
    project = ProjectParameter(description="a bibscan.toml, or its folder")

    def run(self) -> None:
        # Another worker may have got there first, or the input has come out the same as before.
        if not self.complete():
            began = time.perf_counter()
            self.work()
            what = getattr(self, "volume", "corpus")
            self.project.context.notify(Finished(self.stage, what, time.perf_counter() - began))

    def work(self) -> None:
        raise NotImplementedError


class VolumeTask(StageTask):
    volume = luigi.Parameter()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.volume not in self.project.pages:
            raise UsageError(f"no volume {self.volume} is ready (volumes: {', '.join(self.project.pages)})")


class PagesTask(VolumeTask):
    """One of several batches of a volume. They interleave, so that each gets its share of the dense pages."""

    batch = luigi.IntParameter(default=0)
    batches = luigi.IntParameter(default=1)

    @classmethod
    def covering(cls, project: Pipeline, volume: str) -> list["PagesTask"]:
        pages, settings = project.pages[volume], project.context.project
        count = len(pages.sources)
        if any(source.image for source in pages.sources):
            parallel = SHARED_PARALLELISM if settings.scheduler_url else settings.workers
            batches = min(count, parallel * math.ceil(count / SCANS_PER_BATCH / parallel))
        else:
            batches = math.ceil(count / OCR_FILES_PER_BATCH)
        return [cls(project=project, volume=volume, batch=batch, batches=batches) for batch in range(batches)]

    @cached_property
    def sources(self) -> tuple[Source, ...]:
        return self.project.pages[self.volume].sources[self.batch :: self.batches]

    def complete(self) -> bool:
        return all(self.project.pages[self.volume].is_done(self.stage, source) for source in self.sources)


class PreprocessPages(PagesTask):
    stage = "preprocess"

    def run(self) -> None:
        self.project.pages[self.volume].preprocess(self.sources)


class ReadPages(PagesTask):
    stage = "ocr"
    priority = 1

    def requires(self) -> luigi.Task:
        return PreprocessPages(**self.param_kwargs)

    def run(self) -> None:
        self.project.pages[self.volume].read(self.sources)


class SplitEntries(VolumeTask):
    stage = "entries"

    def requires(self) -> list[PagesTask]:
        return ReadPages.covering(self.project, self.volume)

    def complete(self) -> bool:
        return self.project.entries[self.volume].is_done()

    def work(self) -> None:
        self.project.entries[self.volume].run()


class GatherEvidence(StageTask):
    stage = "evidence"

    def requires(self) -> list[luigi.Task]:
        return [SplitEntries(project=self.project, volume=volume) for volume in self.project.volumes]

    def complete(self) -> bool:
        return self.project.evidence.is_done()

    def work(self) -> None:
        self.project.evidence.run()


class SegmentVolume(VolumeTask):
    stage = "segment"

    def requires(self) -> luigi.Task:
        return GatherEvidence(project=self.project)

    def complete(self) -> bool:
        return self.project.segment.is_done(self.volume)

    def work(self) -> None:
        self.project.segment.run(self.volume)


class LoadVolume(VolumeTask):
    stage = "load"

    def requires(self) -> luigi.Task:
        return SegmentVolume(**self.param_kwargs)

    def complete(self) -> bool:
        return self.project.is_loaded(self.volume)

    def work(self) -> None:
        receipt = self.project.receipt(self.volume)
        assert receipt is not None
        self.project.load.run(receipt)


class Run(luigi.Task):
    """Loads every volume, and then fails if a page did."""

    project = ProjectParameter(description="a bibscan.toml, or its folder")

    def requires(self) -> list[luigi.Task]:
        return [LoadVolume(project=self.project, volume=volume) for volume in self.project.volumes]

    def complete(self) -> bool:
        return all(task.complete() for task in self.requires()) and not self._failures()

    def run(self) -> None:
        if failures := self._failures():
            raise BibscanError("; ".join(failures))

    def _failures(self) -> list[str]:
        return [failure.message for pages in self.project.pages.values() for failure in pages.failures()]
