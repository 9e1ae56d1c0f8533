"""JSON Lines: bibscan's own format, which `segment`, `train` and `evaluate` read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import msgspec
from sqlalchemy import Connection, select

from bibscan_schema.models import Entry, Page, Region

# Stored records leave out what is empty, but a script should find these keys in every line.
_ALWAYS: dict[str, Any] = {
    "id": "",
    "doc": "",
    "number": "",
    "type": None,
    "text": "",
    "spans": [],
    "styles": [],
    "persons": [],
    "subjects": [],
    "confidence": None,
    "flags": [],
}


def write(connection: Connection, batches: Iterable[Sequence[str]]) -> Iterator[str]:
    for ids in batches:
        stored = connection.execute(
            select(Entry.id, Entry.record, Entry.status).where(Entry.id.in_(ids))
        ).all()
        pages = _pages(connection, ids)
        lines = {row.id: line(row.record, status=row.status, pages=list(pages[row.id])) for row in stored}
        yield "".join(lines[entry_id] for entry_id in ids)


def line(record: str | bytes, **further: object) -> str:
    entry = _ALWAYS | further | msgspec.json.decode(record)
    entry["persons"] = [{"role": "", "family": "", "given": ""} | person for person in entry["persons"]]
    encoded = msgspec.json.encode(entry).decode()
    # JSON allows these as they are, but many readers take them for the end of a line.
    return encoded.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085") + "\n"


def _pages(connection: Connection, ids: Sequence[str]) -> dict[str, dict[str, None]]:
    placed = select(Region.entry_id, Page.name).join(Page).where(Region.entry_id.in_(ids))
    pages: dict[str, dict[str, None]] = defaultdict(dict)
    for entry_id, name in connection.execute(placed.order_by(Region.position)).all():
        pages[entry_id][name] = None
    return pages
