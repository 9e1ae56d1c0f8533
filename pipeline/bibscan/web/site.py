"""What one running site serves, and to whom."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from flask import current_app
from sqlalchemy import Engine


@dataclass(frozen=True)
class Site:
    engine: Engine
    work: Path
    title: str = ""
    resolver: str | None = None  # a library's OpenURL resolver
    hosts: tuple[str, ...] = ()  # names that it answers to, besides localhost and addresses
    password: str | None = field(default=None, repr=False)  # without one it is read-only


def site() -> Site:
    return cast(Site, current_app.extensions["bibscan"])
