"""A project: which scans, profile, work folder and database belong together."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import msgspec

from bibscan.errors import UsageError
from bibscan.files.toml import Table, convert, read_toml
from bibscan.profile import Profile
from bibscan.records.base import Settings

PROJECT_FILE = "bibscan.toml"
DATABASE_VARIABLE = "BIBSCAN_DB"

_SQLITE = "sqlite:///"


class PageStages(Settings, frozen=True):
    """Changes to the profile's settings that may differ from volume to volume."""

    preprocess: dict[str, Any] = {}
    ocr: dict[str, Any] = {}
    entries: dict[str, Any] = {}


class VolumeTable(PageStages, frozen=True):
    pages: str | None = None  # which scans to read, counted from 1: "5-120, 130-"


class SiteTable(Settings, frozen=True):
    title: str = ""
    resolver: Annotated[str, msgspec.Meta(pattern="^https?://")] | None = None
    hosts: tuple[str, ...] = ()


class ProjectFile(PageStages, frozen=True):
    root: str = "scans"
    profile: str = "generic"
    work: str = "work"
    db: str = "bibscan.sqlite"
    workers: Annotated[int, msgspec.Meta(ge=1)] | None = None
    settle: Annotated[float, msgspec.Meta(ge=0)] = 0
    scheduler_url: str | None = None
    evidence: dict[str, Any] = {}
    segment: dict[str, Any] = {}
    volumes: dict[str, VolumeTable] = {}
    site: SiteTable = SiteTable()


@dataclass(frozen=True)
class Project:
    root: Path
    profile: Profile
    work: Path
    db: str = field(repr=False)  # it may hold a password
    workers: int
    settle: float
    scheduler_url: str | None
    volumes: dict[str, VolumeTable]
    site: SiteTable
    file: Path | None  # the bibscan.toml that was read

    def profile_for(self, volume: str) -> Profile:
        if volume not in self.volumes:
            return self.profile
        return self.profile.overridden(f"{self.file}, volume {volume}", _stage_tables(self.volumes[volume]))


def open_project(
    config: str | Path | None = None,
    *,
    root: str | Path | None = None,
    profile: str | Path | None = None,
    work: str | Path | None = None,
    db: str | None = None,
    workers: int | None = None,
    settle: float | None = None,
    scheduler_url: str | None = None,
) -> Project:
    """Arguments win over `config`, a bibscan.toml or its folder; by default the current folder's, if any."""
    if workers is not None and workers < 1:
        raise UsageError(f"workers = {workers}: expected 1 or more")
    file = _project_file(config)
    saved = convert(read_toml(file), ProjectFile, str(file)) if file else ProjectFile()
    here = Path.cwd()
    home = file.parent if file else here
    if profile is None:
        own = home / Path(saved.profile).expanduser()
        profile = own if own.is_dir() else saved.profile
    given_db = db or os.environ.get(DATABASE_VARIABLE)
    return Project(
        root=_path(root, here) if root else _path(saved.root, home),
        profile=Profile.load(profile).overridden(str(file), _stage_tables(saved)),
        work=_path(work, here) if work else _path(saved.work, home),
        db=_database_url(given_db, here) if given_db else _database_url(saved.db, home),
        workers=workers or saved.workers or _cores(),
        settle=saved.settle if settle is None else settle,
        scheduler_url=scheduler_url or saved.scheduler_url,
        volumes=saved.volumes,
        site=saved.site,
        file=file,
    )


def _project_file(config: str | Path | None) -> Path | None:
    if config is None:
        return Path(PROJECT_FILE).resolve() if Path(PROJECT_FILE).is_file() else None
    path = Path(config).resolve()
    return path / PROJECT_FILE if path.is_dir() else path


def _stage_tables(tables: PageStages) -> Table:
    stages = ("preprocess", "ocr", "entries", "evidence", "segment")
    return {stage: table for stage in stages if (table := getattr(tables, stage, None))}


def _path(path: str | Path, base: Path) -> Path:
    return (base / Path(path).expanduser()).resolve()


def _database_url(url_or_path: str, base: Path) -> str:
    """A plain path means an SQLite file. A relative one is tied to `base`, not to where cron starts."""
    location = url_or_path.removeprefix(_SQLITE)
    if location == url_or_path and (":/" in location or "@" in location):
        return url_or_path
    return f"{_SQLITE}{location if location == ':memory:' else _path(location, base)}"


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
