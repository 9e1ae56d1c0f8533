"""A whole run, from checking the settings to filing the report."""

import logging
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version

import msgspec
from sqlalchemy.exc import DBAPIError

from bibscan.catalogue.runs import save_run
from bibscan.catalogue.summary import volume_reports
from bibscan.errors import BibscanError, status_after
from bibscan.files.atomic import write_atomically
from bibscan.load.connection import masked, open_database
from bibscan.project import Project
from bibscan.records.report import Failure, RunReport
from bibscan.tasks.graph import (
    GatherEvidence,
    LoadVolume,
    PreprocessPages,
    ReadPages,
    SegmentVolume,
    SplitEntries,
    StageTask,
)
from bibscan.tasks.pipeline import Pipeline
from bibscan.tasks.running.journal import Journal, Progress
from bibscan.tasks.running.logfile import logging_to
from bibscan.tasks.running.workers import Workers, connect
from bibscan.tasks.selection import Request, select
from bibscan.tasks.steps.context import Context

log = logging.getLogger(__name__)

# Each pass mends the damaged checkpoints that the last one met. So many mean a failing disk.
_PASSES = 20


def run(project: Project, request: Request, progress: Progress | None = None) -> RunReport:
    started = datetime.now(UTC)
    context = Context(project, redo_from=request.redo_from)
    context.work.check_format()
    pipeline = Pipeline(context, select(project, request.volumes))
    scheduler = connect(project.scheduler_url)
    with context.work.locked(shared=project.scheduler_url is not None) as context.started:
        pipeline.consult_database()
        name = f"{started:%Y%m%dT%H%M%S}.{started.microsecond // 1000:03}Z-{secrets.token_hex(2)}"
        journal = Journal(progress)
        context.notify = journal.send
        with logging_to(context.work.runs / f"{name}.log"):
            log.info("bibscan %s: %s into %s", version("bibscan"), project.root, masked(project.db))
            try:
                with journal:
                    _drive(pipeline, Workers(pipeline, scheduler, journal), journal, request.stages)
            except (BibscanError, OSError) as error:
                journal.failures.append(Failure("run", None, None, str(error)))
            except KeyboardInterrupt as interruption:
                journal.failures.append(Failure("run", None, None, "interrupted"))
                _file_report(pipeline, journal, name, started, status_after(interruption))
                raise
            return _file_report(pipeline, journal, name, started)


def _drive(pipeline: Pipeline, workers: Workers, journal: Journal, stages: Sequence[str]) -> None:
    for _ in range(_PASSES):
        _one_pass(pipeline, workers, journal, stages)
        if not journal.damage:
            return
        last = journal.damage[-1]
        journal.damage.clear()
        pipeline.forget()
    raise BibscanError(last.message)


def _one_pass(pipeline: Pipeline, workers: Workers, journal: Journal, stages: Sequence[str]) -> None:
    """Stage after stage, so that a volume that fails can drop out before the evidence waits for it."""
    for stage in stages:
        tasks = _tasks(pipeline, stage)
        if stage in ("preprocess", "ocr"):
            steps = [pipeline.pages[volume] for volume in pipeline.volumes]
            journal.expect(
                stage, sum(not step.is_done(stage, scan) for step in steps for scan in step.sources)
            )
        else:
            journal.expect(stage, sum(not task.complete() for task in tasks))
        # Reading a batch waits for nothing but its own preparation, which it brings about itself.
        if stage != "preprocess" or "ocr" not in stages:
            workers.complete(tasks)
        if journal.damage or None in workers.failed:
            return
        for volume in workers.failed:
            pipeline.give_up(str(volume))


def _tasks(pipeline: Pipeline, stage: str) -> list[StageTask]:
    if stage == "evidence":
        return [GatherEvidence(project=pipeline)] if pipeline.volumes else []
    if batched := {"preprocess": PreprocessPages, "ocr": ReadPages}.get(stage):
        return [task for volume in pipeline.volumes for task in batched.covering(pipeline, volume)]
    kind = {"entries": SplitEntries, "segment": SegmentVolume, "load": LoadVolume}[stage]
    return [kind(project=pipeline, volume=volume) for volume in pipeline.volumes]


def _file_report(
    pipeline: Pipeline, journal: Journal, name: str, started: datetime, interrupted: int = 0
) -> RunReport:
    """Into the database and the work folder, as far as each can still be written."""
    pages = (
        [] if interrupted else [failure for step in pipeline.pages.values() for failure in step.failures()]
    )
    failures = (*pages, *dict.fromkeys(journal.failures))
    notices = pipeline.selection.notices
    status = interrupted or int(bool(failures))
    report = RunReport(name, started, datetime.now(UTC), status, journal.timings(), failures, notices)
    try:
        with open_database(pipeline.context.project.db) as engine:
            volumes = tuple(volume for volume in volume_reports(engine) if volume.name in pipeline.pages)
            report = msgspec.structs.replace(report, volumes=volumes)
            save_run(engine, name, started, report.finished, status, msgspec.to_builtins(report))
    except (BibscanError, DBAPIError) as error:
        log.warning("the run is not recorded in the database: %s", str(error).partition("\n")[0])
    try:
        write_atomically(
            pipeline.context.work.runs / f"{name}.json", msgspec.json.format(msgspec.json.encode(report))
        )
    except OSError as error:
        log.warning("the report is not saved in %s: %s", pipeline.context.work.runs, error.strerror)
    for notice in notices:
        log.info("%s", notice)
    log.info("exit status %d", status)
    return report
