"""The settings in a profile's evidence.toml."""

import re
from typing import Annotated, Literal
from urllib.parse import urlsplit

from msgspec import Meta

from bibscan.records.base import Settings
from bibscan.segment.mln.language.patterns import compile_pattern

JointKind = Literal["field", "citation", "catalogue"]

_PART = re.compile(r"<([A-Z_]+)>")


class FieldPatterns(Settings, frozen=True):
    """Where a value can be recognised beyond doubt. Each pattern may use the `parts`, as <PART>."""

    parts: dict[str, str] = {}
    names: tuple[str, ...] = ()  # with the groups `family` and `given`
    surnames: tuple[str, ...] = ()  # likewise, but further given names may follow
    journals: tuple[str, ...] = ()  # these three with the group `this`
    places: tuple[str, ...] = ()
    translations: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for setting in ("names", "surnames", "journals", "places", "translations"):
            groups = ("family", "given") if setting.endswith("names") else ("this",)
            for number, pattern in enumerate(getattr(self, setting), start=1):
                _check(self._expanded(pattern), groups, f"{setting}, pattern {number}")

    def compiled(self, patterns: tuple[str, ...]) -> list[re.Pattern[str]]:
        return [compiled(self._expanded(pattern)) for pattern in patterns]

    def _expanded(self, pattern: str) -> str:
        for name, part in reversed(self.parts.items()):  # a part may use those above it
            pattern = pattern.replace(f"<{name}>", f"(?:{part})")
        if unknown := _PART.search(pattern):
            raise ValueError(f"{unknown[0]} is not among the parts, or is used before it is defined")
        return pattern


class CitationSettings(Settings, frozen=True):
    pointer: str | None = None  # a pattern for the words by which an entry repeats others

    def __post_init__(self) -> None:
        if self.pointer:
            _check(self.pointer, (), "pointer")


class CatalogueSettings(Settings, frozen=True):
    files: tuple[str, ...] = ()  # in the profile, or by their absolute paths
    sru: str | None = None
    version: Literal["1.1", "1.2", "2.0"] = "1.2"
    schema: str = "marcxml"  # the server's name for it
    index: str = "cql.serverChoice"
    pause: Annotated[float, Meta(ge=0, le=3600)] = 1  # seconds from one request to the next
    timeout: Annotated[float, Meta(gt=0, le=3600)] = 10

    def __post_init__(self) -> None:
        if self.sru is not None:
            address = urlsplit(self.sru)
            if address.scheme not in ("http", "https") or not address.hostname or address.username:
                raise ValueError("sru: expected an http:// or https:// address, without user or password")


class EvidenceSettings(Settings, frozen=True):
    joint: tuple[JointKind, ...] | None = None  # by default all, but the catalogue only if one is named
    mend_names: bool = True
    field: FieldPatterns = FieldPatterns()
    citation: CitationSettings = CitationSettings()
    catalogue: CatalogueSettings = CatalogueSettings()

    def uses(self, kind: JointKind) -> bool:
        if self.joint is not None:
            return kind in self.joint
        return kind != "catalogue" or bool(self.catalogue.files or self.catalogue.sru)


def compiled(pattern: str) -> re.Pattern[str]:
    """With the same extensions as in rule files."""
    return compile_pattern(f"/{pattern}/")


def _check(pattern: str, groups: tuple[str, ...], name: str) -> None:
    try:
        found = compiled(pattern).groupindex
    except re.error as error:
        raise ValueError(f"{name}: not a regular expression: {error.msg}") from error
    for group in groups:
        if group not in found:
            raise ValueError(f"{name}: expected a group (?P<{group}>...)")
