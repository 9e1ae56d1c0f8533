"""Divides a page's text into columns and the bands across them. All lengths are in x-heights."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bibscan.preprocess.gutters import Gutter, Slabs, find_gutters
from bibscan.preprocess.marks import Marks

_NARROWEST_COLUMN = 12
_ALIKE = 0.62  # the narrowest column against the widest


class Part(NamedTuple):
    marks: Marks
    column: int | None


def find_parts(marks: Marks, columns: int | None) -> list[Part]:
    """In reading order. `columns` is their number, where the user has given it."""
    parts = _divide(marks, columns)
    return parts if len(parts) > 1 else [Part(marks, 0)]


def _divide(marks: Marks, columns: int | None) -> list[Part]:
    if not len(marks):
        return []
    slabs = Slabs.of(marks)
    for gutter in find_gutters(marks, slabs) if columns != 1 else ():
        if not _is_deliberate(gutter, slabs):
            continue
        gutter = _without_heads(gutter, marks, slabs)
        beside = marks[(slabs.index >= gutter.first) & (slabs.index < gutter.end)]
        if inner := _columns(beside, gutter, columns):
            above, below = marks[slabs.index < gutter.first], marks[slabs.index >= gutter.end]
            return [*_divide(above, columns), *inner, *_divide(below, columns)]
    return [Part(marks, None)]


def _is_deliberate(gutter: Gutter, slabs: Slabs) -> bool:
    """Spaces that happen to fall under each other make a short channel that ends in mid-paragraph."""
    if max(gutter.lines) >= 12:
        return True
    gaps = slabs.gaps
    usual = np.percentile(gaps[1:-1], 30) if len(slabs) > 1 else 0
    set_off = min(gaps[gutter.first], gaps[gutter.end]) > usual + 0.7
    return bool(set_off and max(gutter.lines) >= 2 and gutter.width * max(gutter.lines) >= 6)


def _without_heads(gutter: Gutter, marks: Marks, slabs: Slabs) -> Gutter:
    """A running head or page number need not cross the gutter, yet belongs to neither column."""
    first, end, gaps = gutter.first, gutter.end, slabs.gaps
    if end - first < 2:
        return gutter
    usual = _usual_gap(marks[(slabs.index >= first) & (slabs.index < end) & (marks.x < gutter.x)])

    def is_furniture(slab: int, gap: float) -> bool:
        line = marks[slabs.index == slab]
        sparse = line.width.sum() < 0.5 * np.ptp(marks.x)
        return bool(slabs.bottom[slab] - slabs.top[slab] < 2.5 and sparse and gap > usual + 0.7)

    if is_furniture(first, gaps[first + 1]):
        first += 1
    if end - first > 1 and is_furniture(end - 1, gaps[end - 1]):
        end -= 1
    return replace(gutter, first=first, end=end)


def _usual_gap(marks: Marks) -> float:
    gaps = Slabs.of(marks).gaps[1:-1] if len(marks) else ()
    return float(np.percentile(gaps, 85, method="lower")) if len(gaps) else 0.0


def _columns(marks: Marks, gutter: Gutter, columns: int | None) -> list[Part]:
    sides = marks[marks.x < gutter.x], marks[marks.x >= gutter.x]
    if not all(map(len, sides)):
        return []
    left, right = (find_parts(side, None) for side in sides)
    count = 1 + max(part.column or 0 for part in left)
    parts = [*left, *(Part(each, None if column is None else column + count) for each, column in right)]
    widths: dict[int, float] = {}
    for each, column in parts:
        if column is not None:
            widths[column] = max(widths.get(column, 0), each.right.max() - each.left.min())
    if min(widths.values()) > max(_NARROWEST_COLUMN, _ALIKE * max(widths.values())):
        return parts
    return []
