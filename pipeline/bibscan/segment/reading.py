"""Entries to be segmented, from plain text or JSON Lines, and the lines that are written for them."""

import re
import sys
from pathlib import Path
from typing import NamedTuple

import msgspec

from bibscan.errors import UsageError
from bibscan.files.decoding import decode, read_text
from bibscan.files.jsonl import numbered_records
from bibscan.records.base import Record
from bibscan.records.entry import Entry
from bibscan.records.page import StyleSpan

STANDARD_INPUT = Path("-")

_JSON_LINES = re.compile(r'\s*(?:[^\n]*\n\s*)?\{\s*["\']\w+["\']\s*:')  # the first line may be broken
_JSON_DOCUMENT = re.compile(r'\s*(?:\[\s*[{"]|\{\s*\n\s*")')


class Input(NamedTuple):
    entries: list[Entry]
    ids: list[str | int]  # as they were given; an entry without one has the number of its line


class _Line(Record, frozen=True):
    """All that is taken from a line of JSON. Labels are not."""

    text: str
    id: str | int | None = None
    doc: str | int | None = None
    styles: tuple[StyleSpan, ...] | None = None

    def __post_init__(self) -> None:
        if not all(0 <= start <= end <= len(self.text) for start, end, _ in self.styles or ()):
            raise ValueError("a style lies outside the text")


def read_input(path: Path) -> Input:
    if path == STANDARD_INPUT:
        return _parse(decode(sys.stdin.buffer.read(), "standard input"), "standard input")
    return _parse(read_text(path), str(path))


def read_entries(text: str, name: str) -> list[Entry]:
    """`name` is for messages."""
    return _parse(text, name).entries


def output_line(entry: Entry, given_id: str | int) -> bytes:
    """The keys that every line has come first."""
    content = {"id": given_id, "text": entry.text, "type": entry.type, "spans": entry.spans}
    rest = msgspec.json.encode(msgspec.structs.replace(entry, id="", text="", type=None, spans=()))
    return msgspec.json.encode(content)[:-1] + rest.removeprefix(b'{"text":""') + b"\n"


def _parse(text: str, name: str) -> Input:
    if _JSON_DOCUMENT.match(text) and _is_json(text):
        raise UsageError(f"{name}: this is one JSON document; expected JSON Lines, one object a line")
    if _JSON_LINES.match(text) or name.lower().endswith((".jsonl", ".ndjson")):
        lines = numbered_records(text, _Line, name)
    else:
        lines = (
            (at, _Line(line.strip())) for at, line in enumerate(text.split("\n"), start=1) if line.strip()
        )
    found = Input([], [])
    for number, line in lines:
        found.ids.append(str(number) if line.id is None else line.id)
        doc = "" if line.doc is None else str(line.doc)
        found.entries.append(Entry(line.text, str(found.ids[-1]), doc, styles=line.styles or ()))
    return found


def _is_json(text: str) -> bool:
    try:
        msgspec.json.decode(text, type=msgspec.Raw)
    except msgspec.DecodeError:
        return False
    return True
