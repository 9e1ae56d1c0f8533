"""Reading single entries, and short lists of them."""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec
from sqlalchemy import Connection, Engine, select

from bibscan.errors import UsageError
from bibscan.load.publishing import stored_conventions
from bibscan.records.entry import Entry
from bibscan_schema import models


class NoSuchEntry(UsageError):  # noqa: N818
    def __init__(self, entry_id: str) -> None:
        super().__init__(f"there is no entry {entry_id}")


class Listed(NamedTuple):
    """An entry as a line in a list."""

    id: str
    volume: str
    number: str
    type: str | None
    creators: str
    title: str
    source: str
    year: int | None
    text: str
    confidence: float | None
    flags: str  # separated by spaces
    status: str


class Stored(NamedTuple):
    """An entry as an editor needs it."""

    entry: Entry
    version: str
    status: str
    labels: tuple[str, ...]  # that its fields may have
    types: tuple[str, ...]


_LISTED = select(*(getattr(models.Entry, name) for name in Listed._fields))


def listed(connection: Connection, ids: Sequence[str]) -> list[Listed]:
    """In the order of `ids`, without those that do not exist."""
    rows = connection.execute(_LISTED.where(models.Entry.id.in_(storable(ids)))).all()
    found = {row.id: Listed(*row) for row in rows}
    return [found[entry_id] for entry_id in ids if entry_id in found]


def stored_entry(engine: Engine, entry_id: str) -> Stored:
    with engine.connect() as connection:
        return read_entry(connection, entry_id)


def read_entry(connection: Connection, entry_id: str) -> Stored:
    table = models.Entry
    columns = select(table.volume, table.record, table.version, table.status)
    row = connection.execute(columns.where(table.id.in_(storable([entry_id])))).first()
    conventions = stored_conventions(connection, row.volume) if row else None
    if row is None or conventions is None:
        raise NoSuchEntry(entry_id)
    entry = msgspec.json.decode(row.record, type=Entry)
    # A trained model may have labels of its own.
    labels = dict.fromkeys((*conventions.labels, *(span.label for span in entry.spans)))
    types = dict.fromkeys((*conventions.types, *([entry.type] if entry.type else [])))
    return Stored(entry, row.version, row.status, tuple(labels), tuple(types))


def storable(texts: Sequence[str]) -> list[str]:
    """Without those that no row can hold, and that a driver would refuse to send."""
    return [text for text in texts if text.encode(errors="ignore").replace(b"\0", b"").decode() == text]
