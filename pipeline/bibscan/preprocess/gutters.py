"""Finds the white channels that part columns. Lengths are in x-heights."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from bibscan.preprocess.marks import Mask
from bibscan.preprocess.slabs import CELL, Slabs, count_lines, stretches

_NARROWEST = 0.9
_NARROWEST_COLUMN = 13  # which is more than any strip of hanging numbers
_ALIKE = 0.66  # the narrowest column against the widest
_MANY_LINES = 12  # more than chance puts spaces under each other
_TRIES = 6


class Gutter(NamedTuple):
    """In the cells of `Slabs`."""

    start: int
    stop: int

    @property
    def width(self) -> float:
        return (self.stop - self.start) * CELL

    @property
    def middle(self) -> int:
        return (self.start + self.stop) // 2


def find_gutters(slabs: Slabs, columns: int | None) -> tuple[Gutter, ...]:
    """Those of the largest part that is set in columns. `columns` is their number, if the user gave it."""
    for first, end in _channelled(slabs):
        core = np.zeros(len(slabs), bool)
        core[first:end] = True
        # A heading, or the nearest line of a paragraph across the page, may have a space at the gutter.
        plain = core & ~(slabs.spaced[:-1] & slabs.spaced[1:])
        plain[[first, end - 1]] &= ~slabs.spaced[[first + 1, end - 1]]
        white = slabs.inked[plain if plain.sum() >= 2 else core].sum(axis=0) == 0
        channels = [each for each in _channels(white) if columns or _is_deliberate(each, slabs, first, end)]
        for count in range(min(len(channels), columns - 1 if columns else 3), 0, -1):
            for gutters in combinations(channels, count):
                if _make_columns(gutters, white, slabs, core, lenient=count + 1 == columns):
                    return gutters
    return ()


def _channelled(slabs: Slabs) -> Iterator[tuple[int, int]]:
    """Ranges of slabs through which a channel runs; first those with most text on both sides of it."""
    inked = slabs.inked
    to_left = np.pad(inked.cumsum(axis=1).cumsum(axis=0), ((1, 0), (0, 0))) * CELL
    edges = np.diff((slabs.room >= _NARROWEST).T.astype(np.int8), prepend=0, append=0)
    (cell, first), end = np.nonzero(edges == 1), np.nonzero(edges == -1)[1]
    left = to_left[end, cell] - to_left[first, cell]
    right = to_left[end, -1] - to_left[first, -1] - left
    worth = left * right * (left > 20) * (right > 3)
    best = np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]
    ranges = dict.fromkeys(zip(first[best].tolist(), end[best].tolist(), strict=True))
    yield from list(ranges)[:_TRIES]


def _channels(white: Mask) -> list[Gutter]:
    """A narrow strip between channels, as of numbers, goes with the text on its right unless far from it."""
    inner = [Gutter(*each) for each in stretches(white) if each[0] > 0 and each[1] < len(white)]
    groups: list[list[Gutter]] = []
    for channel in (each for each in inner if each.width >= _NARROWEST - CELL):
        if groups and (channel.start - groups[-1][-1].stop) * CELL < _NARROWEST_COLUMN:
            groups[-1].append(channel)
        else:
            groups.append([channel])
    return [
        next(each for each in group if each.width >= min(2.0, 0.5 * max(other.width for other in group)))
        for group in groups[:8]
    ]


def _is_deliberate(channel: Gutter, slabs: Slabs, first: int, end: int) -> bool:
    """Spaces may fall under each other, above all in entries that are much alike. Their channel is short,
    no wider than other spaces, and ends in mid-paragraph."""
    marks = slabs.holding(first, end)
    on_left = marks.x < slabs.origin + channel.middle * CELL
    left, right = count_lines(marks[on_left]), count_lines(marks[~on_left])
    if min(left, right) >= 2 * _MANY_LINES:
        return True
    # A column has no holes where the lines beside it are merely short.
    level = on_left & (marks.y > marks.y[~on_left].min() - 1) & (marks.y < marks.y[~on_left].max() + 1)
    if count_lines(marks[level]) > 1.5 * right:
        return False
    inked, room = slabs.inked[first:end], slabs.room[first:end]
    room = room[inked[:, channel.stop :].any(axis=1)]
    spaces = room[:, 1:][(room[:, :-1] == 0) & (room[:, 1:] >= 0.5) & (room[:, 1:] < 5)]
    if len(spaces) and np.percentile(room[:, channel.middle], 25) < 1.4 * np.median(spaces):
        return False
    set_off = slabs.spaced[first] and slabs.spaced[end]
    if set_off and left >= 2 and channel.width >= 1.75 and left * min(channel.width, 3) >= 6:
        return True
    return left >= _MANY_LINES and (channel.width >= 1.75 or right >= _MANY_LINES)


def _make_columns(
    gutters: tuple[Gutter, ...], white: Mask, slabs: Slabs, core: Mask, *, lenient: bool
) -> bool:
    """Columns are about equally wide. Keys beside their entries, as in a list of abbreviations, are not."""
    inked = np.flatnonzero(~white)
    lefts = np.array([inked[0], *(gutter.stop for gutter in gutters)]) * CELL
    pitches, last = np.diff(lefts), inked[-1] * CELL - lefts[-1] + min(gutters[-1].width, 3)
    widest = max(pitches.max(), last)
    if pitches.min() < max(_NARROWEST_COLUMN, (0.4 if lenient else _ALIKE) * widest):
        return False
    if last > max(_NARROWEST_COLUMN, (0.3 if lenient else 0.55) * widest):
        return True
    # The last column may be only begun, with a few short lines. A page's number has space below it.
    rows = np.flatnonzero(core)
    filled = rows[slabs.inked[core, gutters[-1].stop :].any(axis=1)]
    at_top = filled[-1] <= rows[0] + len(filled) + 1 and not slabs.spaced[filled[-1] + 1]
    return bool(at_top and len(rows) >= max(_MANY_LINES, 3 * len(filled)))
