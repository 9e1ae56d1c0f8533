"""Removing what is no longer wanted: checkpoints that nothing uses, and whole volumes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.files.atomic import PARTIAL_SUFFIX
from bibscan.load.connection import masked, open_database
from bibscan.load.stage import drop_volume, loaded_keys
from bibscan.project import Project
from bibscan.records.report import STAGES
from bibscan.tasks.forecast import survey
from bibscan.tasks.pipeline import Pipeline
from bibscan.tasks.selection import Request
from bibscan.tasks.work.folder import WorkFolder
from bibscan.tasks.work.receipt import SourceReceipt


@dataclass(frozen=True)
class Removed:
    files: int
    size: int


def clean(project: Project, *, dry_run: bool = False) -> Removed:
    """Keeps what the database was loaded from, and what the next run would use."""
    work = WorkFolder(project.work)
    if not work.is_ours():
        raise UsageError(f"{project.work}: not a work folder of bibscan")
    with work.locked():
        kept = {*_loaded_from(work), *_needed_next(survey(replace(project, settle=0), Request()))}
        unused = [path for path in _removable(work) if path not in kept]
        removed = Removed(len(unused), sum(path.stat().st_size for path in unused))
        if not dry_run:
            for path in unused:
                path.unlink()
    return removed


def drop(project: Project, volumes: Sequence[str]) -> None:
    work = WorkFolder(project.work)
    with open_database(project.db, create=False) as engine:
        loaded = loaded_keys(engine)
        for volume in volumes:
            if volume not in loaded:
                known = ", ".join(sorted(loaded)) or "none"
                raise UsageError(f"{masked(project.db)}: it has no volume {volume} (volumes: {known})")
        with work.locked():
            for volume in volumes:
                drop_volume(engine, volume)
                work.receipt_file(volume).path.unlink(missing_ok=True)
                work.digest_cache(volume).unlink(missing_ok=True)


def _removable(work: WorkFolder) -> set[Path]:
    checkpoints = (
        path
        for folder in (*STAGES, "failures")
        for pattern in ("??/*.jsonl", "??/*.png")
        for path in (work.path / folder).glob(pattern)
    )
    return {*checkpoints, *work.path.rglob(f".*{PARTIAL_SUFFIX}")}


def _loaded_from(work: WorkFolder) -> Iterator[Path]:
    for receipt in work.receipts():
        yield from _page_files(work, receipt.sources)
        for stage in ("entries", "evidence", "segment"):
            yield work.checkpoint(stage, getattr(receipt, stage)).path


def _needed_next(pipeline: Pipeline) -> Iterator[Path]:
    work = pipeline.context.work
    keys = [("evidence", pipeline.evidence.key())]
    for volume, pages in pipeline.pages.items():
        yield from _page_files(work, map(pages.receipt, pages.sources))
        keys += [
            ("entries", pipeline.entries[volume].key()),
            ("evidence", pipeline.evidence.share(volume)),
            ("segment", pipeline.segment.key(volume)),
        ]
    yield from (work.checkpoint(stage, key).path for stage, key in keys if key)


def _page_files(work: WorkFolder, sources: Iterable[SourceReceipt]) -> Iterator[Path]:
    for source in sources:
        yield from (work.path / image for image in source.images)
        keys = {"preprocess": source.preprocess, "ocr": source.ocr}
        yield from (work.checkpoint(stage, key).path for stage, key in keys.items() if key)
