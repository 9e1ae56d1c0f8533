"""The two stages that work scan by scan."""

import logging
import os
import time
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path

import cv2

from bibscan.errors import PageError
from bibscan.files.atomic import write_atomically
from bibscan.ocr.stage import OcrSettings, PageReader, check_engine
from bibscan.preprocess.stage import PreprocessSettings, prepare
from bibscan.records.base import Record
from bibscan.records.page import Layout
from bibscan.records.report import Failure
from bibscan.records.source import Source, SourceVolume
from bibscan.tasks.steps.context import Began, Context, Finished
from bibscan.tasks.steps.recipes import ocr_recipe, preprocess_recipe
from bibscan.tasks.work.checkpoint import Checkpoint, DamagedCheckpointError
from bibscan.tasks.work.digests import digest, digest_bytes, digest_files
from bibscan.tasks.work.receipt import SourceReceipt

log = logging.getLogger(__name__)


class PreparedPage(Record, frozen=True):
    layout: Layout
    image: str  # relative to the work folder
    size: int
    digest: str


class PageSteps:
    """Answers that say "done" are remembered; the others are asked of the disk again each time."""

    def __init__(self, context: Context, volume: SourceVolume) -> None:
        self.volume = volume.name
        self.sources = volume.sources
        self._context = context
        self._work = context.work
        profile = context.project.profile_for(volume.name)
        self._preprocess_settings = profile.settings("preprocess", PreprocessSettings)
        self._ocr_settings = profile.settings("ocr", OcrSettings)
        self.needs_tesseract = any(source.ocr is None for source in self.sources)
        if self.needs_tesseract:
            check_engine(self._ocr_settings)
        self.recipes = {
            "preprocess": preprocess_recipe(self._preprocess_settings),
            "ocr": ocr_recipe(self._ocr_settings, needs_tesseract=self.needs_tesseract),
        }
        self._recipe_digests = {stage: digest(recipe) for stage, recipe in self.recipes.items()}
        self._prepared: dict[Source, tuple[PreparedPage, ...]] = {}
        self._read: dict[Source, str] = {}
        self._failed: dict[Source, Failure] = {}

    def is_done(self, stage: str, source: Source) -> bool:
        """A failure counts as done for this run, so that the rest of the volume can finish."""
        result = self.prepared(source) if stage == "preprocess" else self.reading(source)
        return result is not None or self.failure(source) is not None

    def prepared(self, source: Source) -> tuple[PreparedPage, ...] | None:
        if source.image is None:
            return ()
        if source not in self._prepared:
            try:
                pages = self._context.checkpoint("preprocess", self._preprocess_key(source))
                found = tuple(pages.read(PreparedPage)) if pages.exists() else None
                if found is None or any((self._work.path / p.image).stat().st_size != p.size for p in found):
                    return None
            except (FileNotFoundError, DamagedCheckpointError):
                return None
            self._prepared[source] = found
        return self._prepared[source]

    def reading(self, source: Source) -> str | None:
        """The digest of what was read from it."""
        if source not in self._read:
            key = self._ocr_key(source)
            if key is None or (content := self._context.checkpoint("ocr", key).digest()) is None:
                return None
            self._read[source] = content
        return self._read[source]

    def failure(self, source: Source) -> Failure | None:
        if source not in self._failed and (note := self._failure_note(source)).exists():
            self._failed[source] = note.read(Failure)[0]
        return self._failed.get(source)

    def failures(self) -> list[Failure]:
        unread = (source for source in self.sources if self.reading(source) is None)
        return [failure for source in unread if (failure := self.failure(source))]

    def content(self, source: Source) -> str:
        return digest([self._digests[path] for path in (source.image, source.ocr) if path], source.frame)

    def receipt(self, source: Source) -> SourceReceipt:
        failure = None if self.reading(source) else self.failure(source)
        return SourceReceipt(
            source.name,
            self.content(source),
            preprocess=self._preprocess_key(source) if source.image else None,
            ocr=None if failure else self._ocr_key(source),
            images=tuple(page.image for page in self.prepared(source) or ()),
            error=failure.message if failure else None,
        )

    def forget(self) -> None:
        self._prepared.clear()
        self._read.clear()

    def preprocess(self, sources: Iterable[Source]) -> None:
        self._each("preprocess", sources, self._prepare)

    def read(self, sources: Iterable[Source]) -> None:
        with PageReader(self._ocr_settings) as reader:
            self._each("ocr", sources, partial(self._read_with, reader))

    def fail(self, stage: str, source: Source, cause: str) -> None:
        # Without the root, so that the database is the same wherever the scans are mounted.
        path = source.ocr or source.image
        assert path is not None
        cause = cause.replace(f"{path.parent}{os.sep}", "").removeprefix(f"{source.name}: ")
        failure = Failure(stage, self.volume, source.name, f"{self.volume}/{source.name}: {cause}")
        self._failure_note(source).write([failure])
        self._context.notify(failure)

    def _each(self, stage: str, sources: Iterable[Source], step: Callable[[Source], None]) -> None:
        for source in sources:
            if self.is_done(stage, source):
                continue
            self._context.notify(Began(os.getpid(), stage, self.volume, source.name))
            began = time.perf_counter()
            try:
                step(source)
            except PageError as error:
                self.fail(stage, source, str(error))
            except (OSError, DamagedCheckpointError):
                raise  # the work folder's fault, not the page's
            except Exception as error:
                log.info("%s/%s", self.volume, source.name, exc_info=True)
                self.fail(stage, source, f"unexpected {error!r}; the run's log has the traceback")
            else:
                self._context.notify(
                    Finished(stage, f"{self.volume}/{source.name}", time.perf_counter() - began)
                )

    def _prepare(self, source: Source) -> None:
        key = self._preprocess_key(source)
        pages = []
        for index, (layout, image) in enumerate(prepare(source, self._preprocess_settings)):
            name, png = self._work.image_name(key, index), cv2.imencode(".png", image)[1].tobytes()
            write_atomically(self._work.path / name, png)
            pages.append(PreparedPage(layout, name, len(png), digest_bytes(png)))
        self._context.checkpoint("preprocess", key).write(pages)

    def _read_with(self, reader: PageReader, source: Source) -> None:
        key, prepared = self._ocr_key(source), self.prepared(source)
        if key is None or prepared is None:
            raise DamagedCheckpointError(f"{self.volume}/{source.name}: its prepared image is gone")
        for page in prepared:
            if digest_bytes((image := self._work.path / page.image).read_bytes()) != page.digest:
                image.unlink()
                raise DamagedCheckpointError(f"{image}: this checkpoint is damaged; `run` remakes it")
        pages = reader.read(source, [(page.layout, self._work.path / page.image) for page in prepared])
        self._context.checkpoint("ocr", key).write(pages)

    def _preprocess_key(self, source: Source) -> str:
        return digest(self.content(source), self._recipe_digests["preprocess"])

    def _ocr_key(self, source: Source) -> str | None:
        if (prepared := self.prepared(source)) is None:
            return None
        images = [(page.layout, page.digest) for page in prepared]
        return digest(self.content(source), images, self._recipe_digests["ocr"])

    def _failure_note(self, source: Source) -> Checkpoint:
        """Only a note from this run counts, so the next run tries the page again."""
        return self._work.checkpoint("failures", digest(self.volume, source.name), self._context.started)

    @cached_property
    def _digests(self) -> dict[Path, str]:
        paths = (path for source in self.sources for path in (source.image, source.ocr) if path)
        cache = self._work.digest_cache(self.volume)
        return digest_files(paths, cache, save=not self._context.read_only)
