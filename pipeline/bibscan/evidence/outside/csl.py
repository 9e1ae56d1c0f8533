"""CSL-JSON, as Zotero and Citation.js write it."""

import re
from typing import Any

import msgspec

from bibscan.evidence.outside.record import CatalogueError, CatalogueRecord
from bibscan.records.base import Record

_YEAR = re.compile(r"\d{4}")
_MARKUP = re.compile(r"</?(?:i|b|sub|sup|sc|span)\b[^>]*>")

Text = str | list[str] | None  # Crossref gives titles as lists


class _Name(Record, frozen=True, rename="kebab"):
    family: str | None = None
    given: str | None = None
    non_dropping_particle: str | None = None
    literal: str | None = None


class _Item(Record, frozen=True, rename="kebab"):
    title: Text = None
    author: list[_Name] | None = None
    editor: list[_Name] | None = None
    translator: list[_Name] | None = None
    container_title: Text = None
    publisher: Text = None
    publisher_place: Text = None
    issued: Any = None  # date parts, or a raw or literal date


def csl_records(text: str) -> list[CatalogueRecord]:
    try:
        items = msgspec.json.decode(text, type=list[_Item] | _Item)
    except msgspec.DecodeError as error:
        raise CatalogueError(f"not CSL-JSON: {error}") from error
    return [_record(item) for item in (items if isinstance(items, list) else [items])]


def _record(item: _Item) -> CatalogueRecord:
    year = _YEAR.search(str(item.issued))
    return CatalogueRecord(
        title=_plain(item.title),
        names=tuple(
            (
                f"{name.non_dropping_particle or ''} {name.family or name.literal or ''}".strip(),
                name.given or "",
            )
            for names in (item.author, item.editor, item.translator)
            for name in names or ()
        ),
        container=_plain(item.container_title),
        place=_plain(item.publisher_place),
        publisher=_plain(item.publisher),
        year=year[0] if year else "",
    )


def _plain(text: Text) -> str:
    return _MARKUP.sub("", " ".join(text[:1]) if isinstance(text, list) else text or "")
