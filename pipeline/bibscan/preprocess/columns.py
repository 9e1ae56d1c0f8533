"""Divides a page's text into columns and the bands across them. Lengths are in x-heights."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bibscan.preprocess.gutters import Gutter, find_gutters
from bibscan.preprocess.marks import Marks, Mask
from bibscan.preprocess.slabs import CELL, SPACE, Slabs, count_lines, stretches

_NEW_SECTION = 11  # about three blank lines, in all columns at once
_FEW_LINES = 5
_CENTRED = 7  # further from its column's edge than any indent


class Part(NamedTuple):
    marks: Marks
    column: int | None


def find_parts(marks: Marks, columns: int | None) -> list[Part]:
    """In reading order. `columns` is their number, if the user gave it."""
    parts = _divide(marks, columns) if columns != 1 else []
    return parts if len(parts) > 1 else [Part(marks, 0)]


def _divide(marks: Marks, columns: int | None) -> list[Part]:
    slabs = Slabs(marks)
    gutters = find_gutters(slabs, columns)
    if not gutters:
        return [Part(marks, None)]
    across = np.any([_crossing(slabs, gutter) for gutter in gutters], axis=0)
    if across.all():
        return [Part(marks, None)]
    cuts = [_cut(slabs, gutter, ~across) for gutter in gutters]
    across |= _beside_no_column(slabs, cuts, across)
    breaks = np.flatnonzero((across[1:] != across[:-1]) | (slabs.gaps[1:-1] > _NEW_SECTION) & ~across[1:]) + 1
    parts = []
    for first, end in pairwise([0, *breaks.tolist(), len(slabs)]):
        section = slabs.holding(first, end)
        if across[first]:
            parts += _divide(section, columns) if len(section) < len(marks) else [Part(section, None)]
        else:
            column = np.searchsorted(slabs.origin + np.array(cuts) * CELL, section.x)
            parts += [Part(section[column == each], each) for each in np.unique(column).tolist()]
    return parts


def _crossing(slabs: Slabs, gutter: Gutter) -> Mask:
    """Headings and paragraphs that run over the gutter. A blot in it, or an overlong line, parts nothing."""
    room = slabs.room[:, gutter.start : gutter.stop]
    enough = min(0.7 * gutter.width, 2.5)
    touched = room[:, room.shape[1] // 2] < enough
    two_sided = np.logical_or.reduceat(slabs.inked, [0, gutter.middle], axis=1).sum(axis=1) == 2
    crossing = touched.copy()
    for first, end in stretches(touched):
        above, below = slabs.spaced[first], slabs.spaced[end]
        inked = np.flatnonzero(slabs.inked[first:end].any(axis=0))
        centred = inked[0] > gutter.start / 4 and inked[-1] - gutter.stop < 0.75 * (
            len(slabs.inked[0]) - gutter.stop
        )
        around = np.r_[max(first - 3, 0) : first, end : min(end + 3, len(slabs))]
        amid_columns = end - first <= 2 and not touched[around].any() and not (above or below)
        passable = (room[first:end].max(axis=1) >= enough).all() and not (above and below)
        crossing[first:end] = centred or not (amid_columns or passable)
    # Between lines that cross it, a few that do not are no columns, unless they stand apart.
    for first, end in stretches(~crossing):
        apart = slabs.spaced[first] and slabs.spaced[end] and np.any(two_sided[first:end])
        lines = count_lines(_left_of(slabs.holding(first, end), slabs, gutter.middle))
        crossing[first:end] = lines < (2 if apart else _FEW_LINES)
    return crossing


def _left_of(marks: Marks, slabs: Slabs, cell: int) -> Marks:
    return marks[marks.x < slabs.origin + cell * CELL]


def _cut(slabs: Slabs, gutter: Gutter, rows: Mask) -> int:
    """Where the fewest lines reach into the gutter."""
    reached = slabs.inked[rows, gutter.start : gutter.stop].sum(axis=0)
    start, stop = max(
        stretches(reached == reached.min()), key=lambda each: min(each[1] - each[0], 1.5 / CELL)
    )
    return gutter.start + (start + stop) // 2


def _beside_no_column(slabs: Slabs, cuts: list[int], across: Mask) -> Mask:
    """Lines that leave the gutters free and yet belong to no column."""
    found = np.zeros(len(slabs), bool)
    filled = np.logical_or.reduceat(slabs.inked, [0, *cuts], axis=1)
    later = filled[:, 1:].sum(axis=1) > 0
    for first, end in stretches(~across):
        # The short last lines of a paragraph above.
        while 0 < first < end and not later[first] and not slabs.spaced[first]:
            found[first] = True
            first += 1
        # A heading at the left, over the band below.
        if first < end - 1 < len(slabs) - 1:
            found[end - 1] = (
                not later[end - 1] and slabs.spaced[end - 1] and slabs.gaps[end] < slabs.gaps[end - 1]
            )
        # A heading in line with one column, for which the others break off too.
        for slab in range(first + 1, end - 2):
            others = ~filled[slab]
            resumed = filled[first:slab, others].any(axis=0).all() and filled[slab + 1, others].all()
            alone = filled[slab].sum() == 1 and slabs.spaced[slab] and slabs.spaced[slab + 1]
            found[slab] |= alone and resumed
    if len(slabs) > 2:
        found[0] |= _is_furniture(slabs, cuts, 0, 1)
        found[-1] |= _is_furniture(slabs, cuts, len(slabs) - 1, len(slabs) - 1)
    return found


def _is_furniture(slabs: Slabs, cuts: list[int], slab: int, gap: int) -> bool:
    """Whether the first or last line is a running head or page number. `gap` parts it from the rest."""
    if not slabs.spaced[gap] or slabs.bottom[slab] - slabs.top[slab] > 1.5:
        return False
    line, rest = slabs.inked[slab], np.delete(slabs.inked, slab, axis=0).any(axis=0)
    pieces = [np.flatnonzero(each) for each in np.split(line, cuts)]
    edges = [int(each.argmax()) for each in np.split(rest, cuts)]
    if (
        sum(np.ptp(piece) for piece in pieces if len(piece)) > 0.9 * rest.sum()
        and line.sum() > 0.5 * rest.sum()
    ):
        return False
    gaps = Slabs(_left_of(slabs.marks, slabs, cuts[0])).gaps[1:-1]
    between_entries = np.percentile(gaps, 85, method="lower") if len(gaps) else 0
    inset = any(
        (piece[0] - edge) * CELL > _CENTRED for piece, edge in zip(pieces, edges, strict=True) if len(piece)
    )
    one_sided = slab == 0 and not all(map(len, pieces))
    return bool(
        slabs.gaps[gap] > between_entries + SPACE
        or one_sided
        or (inset and line.sum() < 0.4 * rest.sum())
        or line.sum() * CELL < 4
    )
