"""Files of labelled entries, checked line by line before anything learns from them or scores against them."""

from itertools import pairwise
from pathlib import Path

from msgspec.structs import replace

from bibscan.errors import UsageError
from bibscan.files.decoding import read_text
from bibscan.files.jsonl import numbered_records
from bibscan.records.entry import Entry


def read_examples(path: Path) -> list[Entry]:
    """The entries with their spans in order. Those that name no `doc` share the file's name."""
    entries = []
    for line, entry in numbered_records(read_text(path), Entry, str(path)):
        ordered = replace(entry, spans=tuple(sorted(entry.spans)), doc=entry.doc or path.name)
        if fault := _fault(ordered):
            raise UsageError(f"{path}, line {line}: {fault}")
        entries.append(ordered)
    if not entries:
        raise UsageError(f"{path}, line 1: the file is empty; expected one entry a line, in JSON")
    return entries


def _fault(entry: Entry) -> str | None:
    for start, end, name in (*entry.spans, *entry.styles):
        if not name.strip():
            return f"the span [{start}, {end}] has no label"
        if start < 0 or end > len(entry.text):
            return f"the span {name} [{start}, {end}] lies outside the text of {len(entry.text)} characters"
        if end <= start:
            return f"the span {name} [{start}, {end}] does not end after its start"
    for earlier, later in pairwise(entry.spans):
        if later.start < earlier.end:
            both = " and ".join(f"{label} [{start}, {end}]" for start, end, label in (earlier, later))
            return f"the spans {both} overlap"
    return None
