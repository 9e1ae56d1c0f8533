"""The commands init, run, status and export as functions.

Each imports its part when called, since every command starts by importing this package.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from bibscan.project import Project, open_project

if TYPE_CHECKING:
    from bibscan.records.report import RunReport
    from bibscan.tasks.status import Status


def init(folder: str | Path, *, profile: str | Path = "generic", sample: bool = False) -> Project:
    """Starts a project in `folder`, and opens it."""
    from bibscan.starter import create_project

    create_project(Path(folder), profile, sample=sample)
    return open_project(folder)


def run(
    project: Project, *, volumes: Sequence[str] = (), redo_from: str | None = None, until: str | None = None
) -> RunReport:
    """Brings the database up to date. Failed pages and volumes are in the report, not raised."""
    from bibscan.tasks.running import runner
    from bibscan.tasks.selection import Request

    return runner.run(project, Request([volumes] if isinstance(volumes, str) else volumes, redo_from, until))


def status(project: Project) -> Status:
    """What the database holds, what is waiting, and how the last run went."""
    from bibscan.tasks.status import status

    return status(project)


def export(project: Project, *, format: str = "jsonl") -> Iterator[str]:
    """The whole database, as pieces of text to be written one after another."""
    from bibscan.catalogue.export import export
    from bibscan.load.connection import open_database

    with open_database(project.db, create=False) as engine:
        yield from export(engine, format)
