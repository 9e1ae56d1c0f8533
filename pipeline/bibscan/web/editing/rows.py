"""An entry as the rows of a form: one after the other they spell its text, and each has a label.

So mending a letter and moving a field's end are one kind of edit, and no offset can go stale.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bibscan.records.entry import Entry, Span
from bibscan.web.display.marking import covering

_LINE_BREAK = re.compile(r" *[\r\n]+ *")


class FormRow(NamedTuple):
    space: str  # before it: nothing in "London:Routledge", a tab for a wide gap
    label: str  # empty for text that belongs to no field
    text: str


def rows_of(entry: Entry) -> list[FormRow]:
    rows, done = [], 0
    for start, end, label in covering(entry.text, entry.spans):
        if text := entry.text[start:end].strip():
            start = entry.text.index(text, start)
            rows.append(FormRow(entry.text[done:start], label, text))
            done = start + len(text)
    return rows


def spelt(rows: Sequence[FormRow]) -> tuple[str, tuple[Span, ...]]:
    text, spans = "", []
    for row in rows:
        if content := _LINE_BREAK.sub(" ", row.text.strip()):
            typed = " " if row.text[0].isspace() else ""
            text += (_LINE_BREAK.sub(" ", row.space) or typed) if text else ""
            if row.label:
                spans.append(Span(len(text), len(text) + len(content), row.label))
            text += content
    return text, tuple(spans)


def offset_of(rows: Sequence[FormRow], index: int) -> int:
    """Where a row starts in the text that they spell."""
    return len(spelt(rows)[0]) - len(spelt(rows[index:])[0])
