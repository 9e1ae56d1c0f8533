"""Carrying fields, styles and boxes over from one text to another that is much like it."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from rapidfuzz.distance import Levenshtein

from bibscan.records.entry import Entry, Region, Span
from bibscan.records.page import StyleSpan

Stretch = TypeVar("Stretch", Span, StyleSpan, Region)


class Alignment:
    """What is typed at the edge of a stretch joins it, as far as no space comes between."""

    def __init__(self, old: str, new: str) -> None:
        self._new = new
        self._starts = [len(new)] * (len(old) + 1)
        self._ends = [0] * (len(old) + 1)
        inserted: set[int] = set()
        for step in Levenshtein.opcodes(old, new):
            for offset in range(step.src_start, step.src_end):
                self._starts[offset] = min(step.dest_start + offset - step.src_start, step.dest_end)
                self._ends[offset + 1] = min(self._starts[offset] + 1, step.dest_end)
            if step.tag == "insert":
                inserted.update(range(step.dest_start, step.dest_end))
        self._typed = {offset for offset in inserted if not new[offset].isspace()}

    def carry(self, stretches: Iterable[Stretch]) -> tuple[Stretch, ...]:
        """Those that lose all their text are left out."""
        carried: list[Stretch] = []
        for stretch in stretches:
            start, end = self._starts[stretch.start], self._ends[stretch.end]
            taken = carried[-1].end if carried else 0
            while start - 1 in self._typed and start != taken:
                start -= 1
            while end in self._typed:
                end += 1
            carried += clipped([stretch._replace(start=start, end=end)], self._new, 0)
        return tuple(carried)


def clipped(stretches: Iterable[Stretch], part: str, offset: int) -> tuple[Stretch, ...]:
    """As far as they lie in the part of a text that starts at `offset`, without spaces at their edges."""
    inside = []
    for stretch in stretches:
        start, end = max(stretch.start - offset, 0), min(max(stretch.end - offset, 0), len(part))
        text = part[start:end]
        if text.strip():
            start += len(text) - len(text.lstrip())
            inside.append(stretch._replace(start=start, end=start + len(text.strip())))
    return tuple(inside)


def joined(entries: Sequence[Entry]) -> Entry:
    """One text with the fields, styles and boxes of them all."""
    whole = " ".join(entry.text for entry in entries)
    spans: list[Span] = []
    styles: list[StyleSpan] = []
    regions: list[Region] = []
    offset = 0
    for entry in entries:
        spans += clipped(entry.spans, whole, -offset)
        styles += clipped(entry.styles, whole, -offset)
        regions += clipped(entry.regions, whole, -offset)
        offset += len(entry.text) + 1
    return Entry(whole, spans=tuple(spans), styles=tuple(styles), regions=tuple(regions))
