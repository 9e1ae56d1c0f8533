"""Files of labelled entries, checked line by line before anything learns from them or scores against them."""

from itertools import pairwise
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.files.decoding import read_text
from bibscan.files.jsonl import numbered_records
from bibscan.records.base import Record
from bibscan.records.entry import Entry, Span
from bibscan.records.page import StyleSpan


class _Line(Record, frozen=True):
    text: str
    id: str | int | None = None
    doc: str | int | None = None
    styles: tuple[StyleSpan, ...] | None = None
    type: str | None = None
    spans: tuple[Span, ...] | None = None
    confidence: float | None = None


def read_examples(path: Path) -> list[Entry]:
    """JSON Lines, or plain text with one unlabelled entry a line. The file's name stands in for a `doc`."""
    text = read_text(path)
    if '"text"' in text or "json" in path.suffix.lower():
        lines = numbered_records(text, _Line, str(path))
    else:
        lines = ((at, _Line(it.strip())) for at, it in enumerate(text.split("\n"), start=1) if it.strip())
    entries = []
    for number, line in lines:
        entry = Entry(
            line.text,
            id=str(number if line.id is None else line.id),
            doc=path.name if line.doc is None else str(line.doc),
            styles=line.styles or (),
            type=line.type or None,
            spans=tuple(sorted(line.spans or ())),
            confidence=line.confidence,
        )
        if fault := _fault(entry):
            raise UsageError(f"{path}, line {number}: {fault}")
        entries.append(entry)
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
