"""A profile: the folder of settings, rules and word lists that describes one bibliography."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import bibscan_config
from bibscan.errors import UsageError
from bibscan.files.decoding import read_text
from bibscan.files.toml import Table, convert, merge, read_toml
from bibscan.records.base import Settings

S = TypeVar("S", bound=Settings)

SHIPPED: Path = Path(bibscan_config.__file__).parent
MANIFEST = "profile.toml"


class Manifest(Settings, frozen=True):
    description: str = ""
    extends: str | None = None  # a shipped profile that supplies every file and setting not given here
    fields: tuple[str, ...] = ()
    types: tuple[str, ...] = ()


@dataclass(frozen=True)
class Profile:
    """Each stage has its settings in a file of its own name, such as `entries.toml`."""

    folders: tuple[Path, ...]  # its own, then those that it extends
    overrides: tuple[tuple[str, Table], ...] = ()  # where each comes from, and its tables by stage

    @staticmethod
    def load(name_or_folder: str | Path) -> Profile:
        folder = _locate(name_or_folder)
        base = convert(read_toml(folder / MANIFEST), Manifest, str(folder / MANIFEST)).extends
        if base is None:
            return Profile((folder,))
        if base not in shipped_profiles():
            raise UsageError(f"{folder / MANIFEST}: extends must be one of {', '.join(shipped_profiles())}")
        return Profile((folder, *Profile.load(SHIPPED / "profiles" / base).folders))

    @property
    def name(self) -> str:
        return self.folders[0].name

    @property
    def manifest(self) -> Manifest:
        return self.settings("profile", Manifest)

    def overridden(self, origin: str, tables: Table) -> Profile:
        return dataclasses.replace(self, overrides=(*self.overrides, (origin, tables)))

    def settings(self, stage: str, kind: type[S]) -> S:
        paths = [folder / f"{stage}.toml" for folder in reversed(self.folders)]
        layers: list[tuple[str, Table]] = [(str(path), read_toml(path)) for path in paths if path.is_file()]
        layers += [
            (f"{origin}, {stage}", tables[stage]) for origin, tables in self.overrides if stage in tables
        ]
        merged: Table = {}
        settings = None
        # Checked after each layer, so that a message names the file at fault.
        for origin, table in layers or [(str(paths[-1]), {})]:
            merged = merge(merged, table)
            settings = convert(merged, kind, origin)
        assert settings is not None
        return settings

    def path(self, name: str) -> Path:
        """A file that the profile names, such as a word list."""
        for folder in self.folders:
            if (folder / name).is_file():
                return folder / name
        raise UsageError(f"{self.folders[0] / name}: the profile names this file, but it does not exist")

    def files(self, pattern: str = "**/*") -> dict[str, Path]:
        """Files by their relative names, in order, without the hidden and backup files of editors."""
        found = {
            path.relative_to(folder).as_posix(): path
            for folder in reversed(self.folders)
            for path in folder.glob(pattern)
            if path.is_file() and not path.name.endswith("~")
        }
        return {
            name: found[name] for name in sorted(found) if "/." not in f"/{name}" and "/#" not in f"/{name}"
        }

    def word_list(self, name: str) -> list[str]:
        """The lines of a list file, without blank ones and `#` comments."""
        lines = (line.strip() for line in read_text(self.path(name)).split("\n"))
        return [line for line in lines if line and not line.startswith("#")]


def shipped_profiles() -> list[str]:
    return sorted(path.parent.name for path in (SHIPPED / "profiles").glob(f"*/{MANIFEST}"))


def _locate(name_or_folder: str | Path) -> Path:
    for folder in (Path(name_or_folder), SHIPPED / "profiles" / name_or_folder):
        if (folder / MANIFEST).is_file():
            return folder.resolve()
    shipped = ", ".join(shipped_profiles())
    raise UsageError(f"profile {name_or_folder}: neither a folder with a {MANIFEST} nor one of {shipped}")
