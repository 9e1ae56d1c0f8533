"""Checks of an installation and a project. None of them changes anything."""

import os
import platform
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version

from bibscan.entries.stage import EntrySettings
from bibscan.errors import BibscanError, UsageError
from bibscan.load.connection import DatabaseMissing, masked, open_database
from bibscan.load.stage import loaded_keys
from bibscan.ocr.stage import OcrSettings, check_engine, engine_version
from bibscan.preprocess.stage import PreprocessSettings
from bibscan.project import Project
from bibscan.tasks.pipeline import Pipeline
from bibscan.tasks.running.workers import connect
from bibscan.tasks.selection import Selection, select
from bibscan.tasks.steps.context import Context
from bibscan.tasks.work.folder import WorkFolder

_LEAST_FREE_BYTES = 200_000_000


@dataclass(frozen=True)
class Finding:
    subject: str
    sound: bool
    detail: str


def examine(project: Project) -> Iterator[Finding]:
    checks: dict[str, Callable[[Project], str]] = {
        "bibscan": _versions,
        "Tesseract": _tesseract,
        "profile": _profile,
        "scans": _scans,
        "work folder": _work_folder,
        "database": _database,
        "scheduler": _scheduler,
    }
    for subject, check in checks.items():
        try:
            yield Finding(subject, True, check(project))
        except BibscanError as error:
            yield Finding(subject, False, str(error))


def _versions(project: Project) -> str:
    return f"{version('bibscan')}, Python {platform.python_version()}, Luigi {version('luigi')}"


def _tesseract(project: Project) -> str:
    settings = project.profile.settings("ocr", OcrSettings)
    check_engine(settings)
    return engine_version(settings)


def _profile(project: Project) -> str:
    Pipeline(Context(project, read_only=True), Selection([], [], {}))
    for profile in (project.profile, *map(project.profile_for, project.volumes)):
        profile.settings("preprocess", PreprocessSettings)
        profile.settings("ocr", OcrSettings)
        profile.settings("entries", EntrySettings)
    return str(project.profile.folders[0])


def _scans(project: Project) -> str:
    if project.file is None and not project.root.exists():
        return "no project here; `bibscan init` starts one"
    selection = select(project)
    if strays := [name for name in project.volumes if name not in selection.corpus]:
        raise UsageError(
            f"{project.file}: it has settings for volume {strays[0]}, which is not in {project.root}"
        )
    scans = sum(len(volume.sources) for volume in selection.chosen)
    return f"{project.root}: volumes {len(selection.corpus):,}, scans {scans:,}"


def _work_folder(project: Project) -> str:
    WorkFolder(project.work).check_format()
    existing = next(folder for folder in (project.work, *project.work.parents) if folder.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise UsageError(f"{existing}: not a folder that this user may write to")
    free = shutil.disk_usage(existing).free
    if free < _LEAST_FREE_BYTES:
        raise UsageError(f"{existing}: only {free / 1e6:,.0f} MB are free")
    return f"{project.work}: {free / 1e9:,.1f} GB free"


def _database(project: Project) -> str:
    try:
        with open_database(project.db, create=False) as engine:
            return f"{masked(project.db)}: volumes {len(loaded_keys(engine)):,}"
    except DatabaseMissing:
        return f"{masked(project.db)}: the first run will set it up"


def _scheduler(project: Project) -> str:
    connect(project.scheduler_url)
    return project.scheduler_url or "none; each run schedules its own work"
