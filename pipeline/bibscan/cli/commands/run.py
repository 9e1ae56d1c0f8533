import signal
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from types import FrameType
from typing import Any

import click

from bibscan.cli import options
from bibscan.cli.joint import catalogue, joint, with_joint
from bibscan.cli.progress import showing_progress
from bibscan.cli.tables import VOLUME_COLUMNS, counted, some, table, volume_row
from bibscan.errors import Terminated
from bibscan.project import Project, open_project
from bibscan.records.report import STAGES, RunReport
from bibscan.tasks.forecast import forecast, survey
from bibscan.tasks.running.runner import run
from bibscan.tasks.selection import Request

_STAGE = click.Choice(STAGES)


@click.command("run")
@options.root
@options.profile
@options.work
@options.db
@click.option("--workers", type=click.IntRange(min=1), metavar="N", help="Processes. [default: one a core]")
@click.option("--volume", "volumes", multiple=True, metavar="NAME", help="Only this volume; may be repeated.")
@click.option("--from", "redo_from", type=_STAGE, metavar="STAGE", help="Redo this stage and the later ones.")
@click.option("--until", type=_STAGE, metavar="STAGE", help="Stop after this stage.")
@click.option(
    "--settle", type=click.FloatRange(min=0), metavar="SECONDS", help="Leave volumes changed since then."
)
@click.option(
    "--scheduler-url", metavar="URL", help="Share the work with other machines through this luigid."
)
@joint
@catalogue
@click.option("--dry-run", is_flag=True, help="Say what would run and why; change nothing.")
@click.option("--quiet", is_flag=True, help="Print failures only.")
@options.config
def command(
    volumes: tuple[str, ...],
    redo_from: str | None,
    until: str | None,
    joint: str | None,
    catalogue: str | None,
    dry_run: bool,
    quiet: bool,
    **given: Any,
) -> None:
    """Bring the database up to date with the scans under ROOT.

    Only what is new or changed is done. The stages are preprocess, ocr, entries, evidence, segment and load.
    """
    project, request = open_project(**given), Request(volumes, redo_from, until)
    project = replace(project, profile=with_joint(project.profile, joint, catalogue))
    if dry_run:
        _print_forecast(project, request)
        return
    before = signal.signal(signal.SIGTERM, _terminate)
    try:
        with nullcontext() if quiet else showing_progress() as progress:
            report = run(project, request, progress)
    finally:
        signal.signal(signal.SIGTERM, before)
    for failure in report.failures:
        click.echo(f"bibscan: {failure.stage} failed: {failure.message}", err=True)
    if not quiet:
        click.echo(_summary(report, request, project.work), err=True)
    click.get_current_context().exit(report.exit_status)


def _terminate(number: int, frame: FrameType | None) -> None:
    raise Terminated


def _print_forecast(project: Project, request: Request) -> None:
    pipeline = survey(project, request)
    rows = [
        (work.stage, work.volume or "(all)", some(work.sources, 2), work.why)
        for work in forecast(pipeline, request)
    ]
    click.echo(table(("stage", "volume", "scans", "why"), rows) if rows else "Nothing to do.")
    for notice in pipeline.selection.notices:
        click.echo(notice)


def _summary(report: RunReport, request: Request, work: Path) -> str:
    volumes = report.volumes if "load" in request.stages else ()
    done = [f"{timing.stage} {timing.done:,}" for timing in report.timings if timing.done]
    seconds = (report.finished - report.started).total_seconds()
    totals = [
        counted(sum(volume.pages for volume in volumes), "page"),
        counted(sum(volume.entries for volume in volumes), "entry", "entries"),
        f"{sum(volume.flagged for volume in volumes):,} flagged",
        counted(sum(len(volume.gaps) for volume in volumes), "gap") + " in the numbering",
    ]
    lines = [
        *(["", table(VOLUME_COLUMNS, map(volume_row, volumes)), ""] if volumes else []),
        *report.notices,
        f"Ran in {seconds:.1f} s: {', '.join(done)}." if done or report.failures else "Nothing to do.",
        ", ".join([*(totals if volumes else []), counted(len(report.failures), "failure")]) + ".",
        f"Report and log: {work / 'runs' / report.id}.json, .log",
    ]
    return "\n".join(lines)
