"""Finds the white channels that may part columns. All lengths are in x-heights."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bibscan.preprocess.marks import Floats, Indices, Marks

_STEP = 0.25
_NARROWEST = 0.9
_NUMBERS = 11  # the widest strip of hanging numbers, with the space after it


@dataclass(frozen=True)
class Slabs:
    """Marks, parted wherever white runs right across them. A slab is one line, or several out of step."""

    index: Indices  # for each mark
    top: Floats
    bottom: Floats

    @staticmethod
    def of(marks: Marks) -> "Slabs":
        letters = marks[marks.height > 0.7] if (marks.height > 0.7).any() else marks
        order = np.argsort(letters.y - 0.25 * letters.height)
        tops = (letters.y - 0.25 * letters.height)[order]
        bottoms = np.maximum.accumulate((letters.y + 0.25 * letters.height)[order])
        first = np.flatnonzero(np.r_[True, tops[1:] > bottoms[:-1]])
        top, bottom = tops[first], bottoms[np.r_[first[1:], len(tops)] - 1]
        return Slabs(np.searchsorted((bottom[:-1] + top[1:]) / 2, marks.y), top, bottom)

    def __len__(self) -> int:
        return len(self.top)

    @property
    def gaps(self) -> Floats:
        """Above each slab, and below the last."""
        return np.r_[np.inf, self.top[1:] - self.bottom[:-1], np.inf]


@dataclass(frozen=True)
class Gutter:
    x: float
    width: float  # that all its slabs leave free
    first: int  # slab
    end: int
    lines: tuple[int, int]  # on its left and right


def count_lines(marks: Marks) -> int:
    return len(Slabs.of(marks)) if len(marks) else 0


def find_gutters(marks: Marks, slabs: Slabs) -> Iterator[Gutter]:
    """Those with the most text on both sides come first."""
    origin = marks.left.min()
    left, right = (((edge - origin) / _STEP).round().astype(int) for edge in (marks.left, marks.right))
    steps = np.zeros((len(slabs), right.max() + 2), int)
    np.add.at(steps, (slabs.index, left), 1)
    np.add.at(steps, (slabs.index, right), -1)
    inked = steps.cumsum(axis=1) > 0
    cells = np.arange(inked.shape[1])
    before = np.maximum.accumulate(np.where(inked, cells, -len(cells)), axis=1)
    after = np.minimum.accumulate(np.where(inked, cells, 2 * len(cells))[:, ::-1], axis=1)[:, ::-1]
    free = (after - before - 1) * _STEP >= _NARROWEST
    counts = np.zeros_like(steps)
    np.add.at(counts, (slabs.index, left), marks.height > 0.7)
    on_left = np.vstack([np.zeros(len(cells)), counts.cumsum(axis=1).cumsum(axis=0)])
    edges = np.diff(np.pad(free.T, ((0, 0), (1, 1))).astype(int))
    (cell, first), end = np.nonzero(edges == 1), np.nonzero(edges == -1)[1]
    to_left = on_left[end, cell] - on_left[first, cell]
    to_right = on_left[end, -1] - on_left[first, -1] - to_left
    worth = np.where((to_left >= 25) & (to_right >= 3), np.sqrt(to_left * to_right), 0)
    seen = set()
    for at in np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]:
        rows = slice(first[at], end[at])
        start, stop = before[rows, cell[at]].max() + 1, after[rows, cell[at]].min()
        if (key := (start, first[at], end[at])) in seen or (stop - start) * _STEP < _NARROWEST / 2:
            continue
        seen.add(key)
        if len(seen) > 12:
            return
        start, stop = _before_numbers(~inked[rows].any(axis=0), start, stop)
        x = origin + (start + stop) / 2 * _STEP
        beside = marks[(slabs.index >= first[at]) & (slabs.index < end[at])]
        lines = count_lines(beside[beside.x < x]), count_lines(beside[beside.x >= x])
        yield Gutter(x, (stop - start) * _STEP, first[at], end[at], lines)


def _before_numbers(white: np.ndarray, start: int, stop: int) -> tuple[int, int]:
    """A narrow strip between two channels goes with the column on its right, unless it is far from it."""
    starts, stops = np.flatnonzero(np.diff(np.r_[0, white, 0])).reshape(-1, 2).T
    close = (stops > start - _NUMBERS / _STEP) & (starts < stop + _NUMBERS / _STEP)
    close &= (starts > 0) & (stops < len(white))
    widths = (stops - starts) * close
    chosen = int(np.argmax(widths >= 0.5 * widths.max()))
    return int(starts[chosen]), int(stops[chosen])
