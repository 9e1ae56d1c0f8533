"""Turn scanned printed bibliographies into a relational database. These names are the public API."""

from bibscan.api import export, init, run, status
from bibscan.errors import BibscanError, BusyError, UsageError
from bibscan.project import Project, open_project

__all__ = [
    "BibscanError",
    "BusyError",
    "Project",
    "UsageError",
    "export",
    "init",
    "open_project",
    "run",
    "status",
]
