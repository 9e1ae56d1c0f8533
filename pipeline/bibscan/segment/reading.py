"""Entries to be segmented, from plain text or JSON Lines."""

import re

from bibscan.errors import UsageError
from bibscan.files.jsonl import numbered_records
from bibscan.records.base import Record
from bibscan.records.entry import Entry
from bibscan.records.page import StyleSpan

_JSON_LINE = re.compile(r'\s*\{\s*["}]')
_JSON_DOCUMENT = re.compile(r'\s*(?:\[\s*\{\s*"|\{\s*\n\s*")')


class _Line(Record, frozen=True):
    """All that is taken from a line of JSON. Labels are not."""

    text: str
    id: str | int | None = None
    doc: str | int | None = None
    styles: tuple[StyleSpan, ...] | None = None


def read_entries(text: str, name: str) -> list[Entry]:
    """An entry without an id gets the number of its line. `name` is for messages."""
    if _JSON_DOCUMENT.match(text):
        raise UsageError(f"{name}: this is one JSON document; expected JSON Lines, one object a line")
    if not _JSON_LINE.match(text):
        lines = enumerate(text.split("\n"), start=1)
        return [Entry(line.strip(), str(number)) for number, line in lines if line.strip()]
    return [
        Entry(
            line.text,
            id=str(number if line.id is None else line.id),
            doc="" if line.doc is None else str(line.doc),
            styles=line.styles or (),
        )
        for number, line in numbered_records(text, _Line, name)
    ]
