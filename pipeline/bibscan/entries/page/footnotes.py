"""Notes: small type at the foot of a column, or paragraphs under a heading such as "Notes"."""

import re
from itertools import groupby
from statistics import median

from msgspec.structs import replace

from bibscan.entries.rows import Paragraph, Row
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import ends_sentence
from bibscan.entries.splitting.titles import role_of
from bibscan.records.page import StyleSpan
from bibscan.text.superscripts import RAISED_DIGITS, lower_digits

_SMALL = 0.93  # of the size of the text above
_MARK = re.compile(rf"[\[(]?(?P<mark>[{RAISED_DIGITS}]{{1,3}}|\d{{1,3}}(?!\d)|[*†‡]{{1,3}})[.)\]]?(?![\d,-])")
_GARBLED_MARK = re.compile(r"[!?'’‘\"”“°®©>|]{1,2}")


def find_footnotes(pages: list[list[Row]], settings: EntrySettings) -> list[Paragraph]:
    """Takes them out of `pages`."""
    notes: list[Paragraph] = []
    for at, rows in enumerate(pages):
        for _, group in groupby(rows, lambda row: row.column):
            column = list(group)
            open_note = (
                notes and notes[-1].rows[-1].page >= at - 1 and not ends_sentence(notes[-1].rows[-1].text)
            )
            if foot := _foot(column, settings, continues=bool(open_note)):
                add_notes(foot, notes)
                pages[at] = [row for row in pages[at] if row not in foot]
    return notes


def add_notes(rows: list[Row], notes: list[Paragraph]) -> None:
    """Rows without a mark go on with the last of `notes`."""
    before: Row | None = None
    edge = max(row.right for row in rows)
    for row in rows:
        last = next((int(note.label) for note in reversed(notes) if note.label.isdigit()), 0)
        if label := _label(row, before, last):
            _drop_mark(row)
        # OCR may have lost the mark.
        if (
            label
            or not notes
            or (before and ends_sentence(before.text) and before.right < edge - 5 and row.text[0].isupper())
        ):
            notes.append(Paragraph("note", [], label))
        notes[-1].rows.append(row)
        before = row


def _foot(column: list[Row], settings: EntrySettings, *, continues: bool) -> list[Row]:
    for at, row in enumerate(column[1:], 1):
        if not row.measured or row.baseline - column[at - 1].baseline < 3.1:
            continue
        if role_of(column[at - 1].text, settings) or role_of(row.text, settings):
            continue
        marked = _is_raised(row) or row.text[0] in "*†‡"
        if settings.article:
            marked = marked or continues or bool(_MARK.match(row.text) or _GARBLED_MARK.match(row.text))
        if marked and _is_smaller(column[at:], column[:at]):
            return column[at:]
    return []


def _is_smaller(foot: list[Row], text: list[Row]) -> bool:
    """Quotations are set small too, but ordinary text follows them."""
    usual = median([row.size for row in text[-12:] if row.width > 12] or [1.0])
    sizes = [row.size / usual for row in foot if row.width > 12] or [foot[0].size / usual]
    return max(sizes[0], median(sizes), median(sizes[-3:])) < _SMALL


def _is_raised(row: Row) -> bool:
    return row.words[0].superscript or row.text[0] in RAISED_DIGITS


def _label(row: Row, before: Row | None, last: int) -> str:
    """A line of a note may begin with a number too, so a mark has to be raised or the next in turn."""
    opens = before is None or ends_sentence(before.text) or before.right < row.right - 5
    if found := _MARK.match(row.text):
        mark = lower_digits(found["mark"])
        if not mark.isdigit():
            return mark
        if _is_raised(row):
            return str(last + 1) if 1 < int(mark) <= last and len(mark) == len(str(last + 1)) else mark
        if int(mark) == last + 1 and (opens or row.text[found.end() :].lstrip()[:1].isupper()):
            return mark
        if before is None and (not last or int(mark) == 1 or last < int(mark) < last + 6):
            return mark
        return mark if opens and before and last < int(mark) < last + 3 else ""
    garbled = _GARBLED_MARK.fullmatch(row.words[0].text) or row.words[0].superscript
    return str(last + 1) if garbled and opens and len(row.words) > 1 else ""


def _drop_mark(row: Row) -> None:
    first = row.words[0]
    found = _MARK.match(first.text)
    if found and (rest := first.text[found.end() :]):
        cut = found.end()
        styles = tuple(StyleSpan(max(a - cut, 0), b - cut, style) for a, b, style in first.styles if b > cut)
        row.use((replace(first, text=rest, styles=styles), *row.words[1:]))
    elif len(row.words) > 1:
        row.use(row.words[1:])
