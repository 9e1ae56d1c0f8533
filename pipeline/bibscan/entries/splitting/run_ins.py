"""Divides a line within which an entry begins, as where OCR has made one paragraph of two."""

from dataclasses import replace

from bibscan.entries.rows import Row
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import ends_sentence
from bibscan.entries.splitting.numbers import read_number

_MOST_IN_A_ROW = 8


def divide_run_ins(rows: list[Row], settings: EntrySettings) -> list[Row]:
    """A number within a line counts only if the lines' own numbers have a gap just there."""
    numbers = [number if (number := read_number(row.text)) and number.shape[1] else None for row in rows]
    upcoming, value = [], 0
    for number in reversed(numbers):
        upcoming.append(value)
        value = number.value if number else value
    result, last = [], None
    for row, number, following in zip(rows, numbers, reversed(upcoming), strict=True):
        last = number or last
        wanted = {bullet for bullet in settings.bullets if f" {bullet} " in row.text}
        if last and 1 < following - last.value <= _MOST_IN_A_ROW:
            wanted |= {str(value).join(last.shape) for value in range(last.value + 1, following)}
        result += _divided(row, wanted) if wanted else [row]
    return result


def _divided(row: Row, marks: set[str]) -> list[Row]:
    words = row.words
    for at in range(2, len(words) - 1):
        if words[at].text in marks and ends_sentence(words[at - 1].text) and words[at + 1].text[0].isupper():
            rest = replace(row, words=words[at:], paragraph_start=True, space_above=0.0, level=None)
            row.use(words[:at])
            return [row, *_divided(rest, marks)]
    return [row]
