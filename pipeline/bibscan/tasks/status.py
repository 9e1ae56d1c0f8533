"""Where a project stands."""

from dataclasses import dataclass

from bibscan.catalogue.runs import latest_runs
from bibscan.catalogue.summary import volume_reports
from bibscan.load.connection import DatabaseMissing, open_database
from bibscan.project import Project
from bibscan.records.report import RunReport, VolumeReport
from bibscan.tasks.forecast import forecast, survey
from bibscan.tasks.selection import Request


@dataclass(frozen=True)
class Status:
    loaded: dict[str, VolumeReport]  # what the database holds
    waiting: dict[str, str]  # volumes under the root that are not up to date, and why
    absent: tuple[str, ...]  # loaded, but not under the root
    last_run: RunReport | None


def status(project: Project) -> Status:
    """It also answers where there is only a database, or only scans."""
    has_scans = project.root.is_file() or (project.root.is_dir() and any(project.root.iterdir()))
    try:
        with open_database(project.db, create=False) as engine:
            loaded = {volume.name: volume for volume in volume_reports(engine)}
            last_run = next(iter(latest_runs(engine, 1)), None)
    except DatabaseMissing:
        if not project.root.exists():
            raise
        loaded, last_run = {}, None
    if not has_scans:
        return Status(loaded, {}, tuple(loaded), last_run)
    pipeline = survey(project, Request())
    waiting = dict(pipeline.selection.left)
    for work in forecast(pipeline, Request()):
        if work.volume is not None:
            waiting.setdefault(work.volume, f"needs {work.stage}: {work.why}")
    return Status(
        loaded, waiting, tuple(name for name in loaded if name not in pipeline.selection.corpus), last_run
    )
