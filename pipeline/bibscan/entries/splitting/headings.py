"""Tells headings from the lines of entries, by the sum of what speaks for and against."""

import re
from itertools import pairwise
from statistics import median

from bibscan.entries.rows import Paragraph, Row
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import (
    YEAR,
    begins_with_ditto,
    begins_with_name,
    ends_sentence,
    is_unfinished,
    start_odds,
)
from bibscan.entries.splitting.titles import code_of, role_of

_ENOUGH = 3.0
_MOST_LINES = 3
_PERIOD = re.compile(r"\d{4} ?[-–—] ?\d{4}\)?$")  # "Literature, 1500-1800" cites nothing


def find_headings(rows: list[Row], settings: EntrySettings) -> list[Paragraph]:
    spacing = _entry_spacing(rows)
    headings: list[Paragraph] = []
    for at, row in enumerate(rows):
        before = rows[at - 1] if at else None
        follows = bool(headings) and headings[-1].rows[-1] is before
        if row.text.startswith((*settings.bullets, *settings.attached)):
            continue
        if follows and _continues(headings[-1], row, settings):
            headings[-1].rows.append(row)
        elif _may_be_heading(row, follows):
            above = 1.0 if follows or before is None else _from_above(before, row, spacing)
            below = _from_below(rows[at + 1 : at + 3], row, spacing)
            if above + below + _from_type(row) + _from_wording(row, settings) >= _ENOUGH:
                headings.append(Paragraph("heading", [row]))
    return headings


def is_centred(row: Row) -> bool:
    return (
        row.beyond > 1.5
        and row.indent > 3
        and abs(row.indent - row.room) < 2 + 0.12 * (row.indent + row.room)
    )


def _entry_spacing(rows: list[Row]) -> float:
    """The usual space above a line that plainly begins an entry."""
    spaces = [
        row.space_above
        for before, row in pairwise(rows[:3000])
        if row.space_above is not None and row.room < 15 and start_odds(before, row) > 2
    ]
    return median(spaces) if len(spaces) > 2 else 0.0


def _may_be_heading(row: Row, follows: bool) -> bool:
    """Spares most lines a closer look."""
    if (
        follows
        or row.space_above is None
        or row.space_above > 0.15
        or row.beyond > 1.5
        or row.paragraph_start
    ):
        return True
    return row.room > 15 and not ends_sentence(row.text)


def _continues(heading: Paragraph, row: Row, settings: EntrySettings) -> bool:
    last = heading.rows[-1]
    if len(heading.rows) == _MOST_LINES or row.space_above is None or role_of(heading.text, settings):
        return False
    if row.space_above > 0.35 * last.size**2 or row.room < 1.5:
        return False
    if last.text.endswith("-"):
        return True
    if abs(row.size - last.size) > 0.35:
        return False
    if code_of(row.text, settings) and not is_unfinished(last.text):
        return False
    alike = _from_type(row, placed=False) >= _from_type(last, placed=False) > 0
    wrapped = last.room + last.indent < row.words[0].box.width / row.unit + 12
    return is_centred(row) if is_centred(last) or not alike else wrapped and not YEAR.search(row.text)


def _from_above(before: Row, row: Row, spacing: float) -> float:
    if row.space_above is None:
        return -2.5 if is_unfinished(before.text) else 0.7
    if row.space_above > spacing + 0.25:
        return 1.5
    if row.paragraph_start and ends_sentence(before.text):
        return 1.0
    closed = ends_sentence(before.text) or before.room > 6
    return (0.0 if closed else -2.0) + (0.0 if row.space_above > 0.15 else -1.0)


def _from_below(after: list[Row], row: Row, spacing: float) -> float:
    """The space may come after a second line of the heading."""
    if not after:
        return -1.0
    if after[0].text[0].islower() and not is_centred(after[0]) and not begins_with_name(after[0].text):
        return -2.0
    two_lines = is_centred(after[0]) and (after[0].space_above or 0) < 0.2
    space = after[-1 if two_lines else 0].space_above or 0
    return (1.0 if space > spacing + 0.2 else 0.0) + (1.0 if two_lines and row.room < 12 else 0.0)


def _from_type(row: Row, *, placed: bool = True) -> float:
    marked = (
        2.0 * (row.size > 1.2)
        + 2.0 * row.is_all("bold")
        + 1.5 * (row.text.isupper() or row.is_all("smallcaps"))
        + 1.0 * row.is_all("italic")
    )
    if not placed:
        return marked
    return min(marked, 3) + (3.0 if is_centred(row) else 1.5 if row.beyond > 4 and row.room > 3 else 0.0)


def _from_wording(row: Row, settings: EntrySettings) -> float:
    text = row.text
    if role_of(text, settings):
        # Such words also end entries, where they are indented like any line and have a full stop.
        placed = row.beyond > 1.5 or (row.indent < 0.8 and len(row.words) < 5)
        return (4.0 if placed else 1.5) - 2.0 * ends_sentence(text) - 4.0 * text[0].islower()
    if sum(map(str.isalpha, text)) < min(3, len(text) - 1) or text[0].islower() or begins_with_ditto(text):
        return -3.0
    full = row.room < 2 and row.beyond < 1.5
    closed = -1.0 * text.endswith(".") - 1.0 * is_unfinished(text)
    if code_of(text, settings):
        return 2.0 + closed - 0.5 * full
    dated = YEAR.search(_PERIOD.sub("", text)) is not None
    cited = dated and (text.count(",") + text.count(".") + text.count(":") > 1)
    named = begins_with_name(text) and ("." in text or dated or "," in text)
    return (
        closed
        - 2.0 * full
        - 3.0 * cited
        - 1.5 * named
        - 1.5 * (len(row.words) > 10)
        + 0.5 * (not closed and not dated)
    )
