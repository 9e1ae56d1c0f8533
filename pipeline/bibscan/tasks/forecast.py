"""What a run would do, and why, found out without writing anything."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from bibscan.load.connection import DatabaseMissing
from bibscan.project import Project
from bibscan.records.source import Source
from bibscan.tasks.pipeline import Pipeline
from bibscan.tasks.selection import Request, select
from bibscan.tasks.steps.context import Context
from bibscan.tasks.steps.pages import PageSteps
from bibscan.tasks.steps.recipes import changes
from bibscan.tasks.work.receipt import Receipt, SourceReceipt


@dataclass(frozen=True)
class Pending:
    stage: str
    volume: str | None  # None for the evidence, which is the whole corpus's
    why: str
    sources: tuple[str, ...] = ()  # for the page stages


def survey(project: Project, request: Request) -> Pipeline:
    """The project's pipeline, for looking only."""
    context = Context(project, time.time_ns(), request.redo_from, read_only=True)
    context.work.check_format()
    pipeline = Pipeline(context, select(project, request.volumes))
    try:
        pipeline.consult_database()
    except DatabaseMissing:
        pipeline.evidence.use_corrections([])
    return pipeline


def forecast(pipeline: Pipeline, request: Request) -> list[Pending]:
    """In the order of the stages. Some of it may prove needless, where an input comes out as before."""
    receipts = {volume: pipeline.context.work.receipt(volume) for volume in pipeline.volumes}
    found: list[Pending] = []
    for stage in request.stages:
        if stage == "evidence":
            found += _evidence(pipeline, next(filter(None, receipts.values()), None))
            continue
        for volume, receipt in receipts.items():
            ask = _page_stage if stage in ("preprocess", "ocr") else _volume_stage
            found += ask(pipeline, stage, volume, receipt)
    return found


def _page_stage(pipeline: Pipeline, stage: str, volume: str, receipt: Receipt | None) -> Iterator[Pending]:
    pages = pipeline.pages[volume]
    before = {source.name: source for source in receipt.sources} if receipt else {}
    general = _general_reason(pipeline, stage, volume, receipt)
    by_reason = defaultdict(list)
    for source in pages.sources:
        if not pages.is_done(stage, source):
            own = _scan_reason(pages, source, before.get(source.name))
            waits = stage == "ocr" and not pages.is_done("preprocess", source)
            reason = own or general or ("follows preprocess" if waits else "its checkpoint is missing")
            by_reason[reason].append(source.name)
    for reason, names in by_reason.items():
        yield Pending(stage, volume, reason, tuple(names))


def _scan_reason(pages: PageSteps, source: Source, before: SourceReceipt | None) -> str | None:
    if before is None:
        return "new"
    if before.content != pages.content(source):
        return "the file changed"
    return "it failed last time" if before.error else None


def _volume_stage(pipeline: Pipeline, stage: str, volume: str, receipt: Receipt | None) -> Iterator[Pending]:
    if stage == "entries" and not pipeline.entries[volume].is_done():
        key = pipeline.entries[volume].key()
        reason = _input_reason("ocr", key, receipt.entries if receipt else None, "its pages changed")
    elif stage == "segment" and not pipeline.segment.is_done(volume):
        key = pipeline.segment.key(volume)
        reason = _input_reason("evidence", key, receipt.segment if receipt else None, "its input changed")
    elif stage == "load" and not pipeline.is_loaded(volume):
        reason = "the database does not hold this result" if pipeline.receipt(volume) else "follows segment"
    else:
        return
    yield Pending(stage, volume, _general_reason(pipeline, stage, volume, receipt) or reason)


def _input_reason(earlier: str, key: str | None, last_key: str | None, changed: str) -> str:
    if key is None:
        return f"follows {earlier}"
    return "its checkpoint is missing" if key == last_key else changed


def _evidence(pipeline: Pipeline, receipt: Receipt | None) -> Iterator[Pending]:
    if pipeline.volumes and not pipeline.evidence.is_done():
        reason = _general_reason(pipeline, "evidence", receipt.volume if receipt else "", receipt)
        other = "not made for this set of volumes" if pipeline.evidence.key() else "follows entries"
        yield Pending("evidence", None, reason or other)


def _general_reason(pipeline: Pipeline, stage: str, volume: str, receipt: Receipt | None) -> str | None:
    if pipeline.context.not_before(stage):
        return f"asked for, from {pipeline.context.redo_from} on"
    if receipt is None:
        return "new"
    return ", ".join(changes(receipt.recipes.get(stage, {}), pipeline.recipes(volume)[stage])) or None
