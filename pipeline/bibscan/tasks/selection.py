"""Which volumes and scans under the root a run takes."""

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.project import Project
from bibscan.records.report import STAGES
from bibscan.records.source import Source, SourceVolume
from bibscan.sources.discovery import find_volumes, list_sources

_RANGE = re.compile(r"\s*(?:([1-9]\d*)|([1-9]\d*)?\s*[-–]\s*([1-9]\d*)?)\s*")


@dataclass(frozen=True)
class Request:
    """Which part of the work is asked for."""

    volumes: Sequence[str] = ()  # all, if none is named
    redo_from: str | None = None
    until: str | None = None

    def __post_init__(self) -> None:
        for stage in (self.redo_from, self.until):
            if stage not in (None, *STAGES):
                raise UsageError(f"stage {stage}: expected one of {', '.join(STAGES)}")
        if self.redo_from not in (None, *self.stages):
            raise UsageError(f"nothing to run: stage {self.redo_from} comes after stage {self.until}")

    @property
    def stages(self) -> Sequence[str]:
        return STAGES[: STAGES.index(self.until) + 1] if self.until else STAGES


@dataclass(frozen=True)
class Selection:
    corpus: list[str]  # every volume under the root
    chosen: list[SourceVolume]
    left: dict[str, str]  # volumes that have to wait, and why

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(f"Volume {volume} is left for later: {why}." for volume, why in self.left.items())


def select(project: Project, names: Sequence[str] = ()) -> Selection:
    if project.work.is_relative_to(project.root):
        raise UsageError(f"work folder {project.work}: it lies among the scans, which are never written to")
    found = find_volumes(project.root)
    if not found:
        raise UsageError(f"{project.root}: it holds no scans and no OCR files (is the share mounted?)")
    for name in names:
        if name not in found:
            raise UsageError(f"{project.root}: it has no volume {name} (volumes: {', '.join(found)})")
    chosen, left = [], {}
    for name, path in found.items():
        if names and name not in names:
            continue
        if project.settle and _changed_within(path, project.settle):
            left[name] = f"it changed in the last {project.settle:g} s, and may still be being copied"
        elif sources := _in_range(list_sources(path, found.values()), project, name):
            chosen.append(SourceVolume(name, sources))
        else:
            left[name] = "it has no pages"
    return Selection(list(found), chosen, left)


def _changed_within(path: Path, seconds: float) -> bool:
    """Folders count too: a copy may keep a file's old date, but adding the file dates its folder."""
    now = time.time()
    try:
        return any(abs(now - item.lstat().st_mtime) < seconds for item in (path, *path.rglob("*")))
    except FileNotFoundError:
        return True  # a copy's temporary file has just been renamed


def _in_range(sources: tuple[Source, ...], project: Project, volume: str) -> tuple[Source, ...]:
    pages = project.volumes[volume].pages if volume in project.volumes else None
    if pages is None:
        return sources
    wanted: set[int] = set()
    for part in pages.split(","):
        match = _RANGE.fullmatch(part)
        first, last = (match[1] or match[2] or 1, match[1] or match[3]) if match else (0, 0)
        if not match or (last and int(last) < int(first)):
            raise UsageError(
                f'{project.file}, volume {volume}: pages = "{pages}": expected ranges like "5-120, 130-"'
            )
        wanted.update(range(int(first), min(int(last or len(sources)), len(sources)) + 1))
    return tuple(source for number, source in enumerate(sources, start=1) if number in wanted)
