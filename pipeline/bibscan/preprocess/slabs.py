"""Parts marks wherever white runs right across them. Lengths are in x-heights."""

from functools import cached_property

import numpy as np

from bibscan.preprocess.marks import Floats, Marks, Mask

CELL = 0.25
SPACE = 0.7  # so much more than between other lines is space left on purpose


class Slabs:
    """A slab is one line, or several where those of neighbouring columns are out of step."""

    def __init__(self, marks: Marks) -> None:
        self.marks = marks
        letters = marks[marks.height > 0.7] if (marks.height > 0.7).any() else marks
        # Tails and ascenders of neighbouring lines may overlap, but a display letter keeps its accents.
        reach = np.where(letters.height > 2.6, 0.5, 0.25) * letters.height
        order = np.argsort(letters.y - reach)
        y, tops, bottoms = letters.y[order], (letters.y - reach)[order], (letters.y + reach)[order]
        first = np.flatnonzero(np.append(True, tops[1:] > np.maximum.accumulate(bottoms)[:-1]))
        self.top, self.bottom = np.minimum.reduceat(y, first), np.maximum.reduceat(y, first)
        self.index = np.searchsorted((self.bottom[:-1] + self.top[1:]) / 2, marks.y)
        self.origin = marks.left.min()

    def __len__(self) -> int:
        return len(self.top)

    def holding(self, first: int, end: int) -> Marks:
        return self.marks[(self.index >= first) & (self.index < end)]

    @cached_property
    def gaps(self) -> Floats:
        """Above each slab, and below the last."""
        return np.concatenate([[np.inf], self.top[1:] - self.bottom[:-1], [np.inf]])

    @cached_property
    def spaced(self) -> Mask:
        """Whether each of the gaps is wider than that between the lines of a paragraph."""
        # Measured at the left, where no second column's lines can fall between the first's.
        left = Slabs(self.marks[self.marks.left <= self.origin + 0.25 * np.ptp(self.marks.x)])
        usual = np.percentile(left.gaps[1:-1], 30) if len(left) > 1 else 0
        return np.asarray(self.gaps > np.clip(usual, 1.8, 6) + SPACE)

    @cached_property
    def inked(self) -> Mask:
        """For each slab, in cells from the origin."""
        left, right = (
            ((edge - self.origin) / CELL).round().astype(int) for edge in (self.marks.left, self.marks.right)
        )
        width = right.max() + 2
        begun, ended = (
            np.bincount(self.index * width + edge, minlength=len(self) * width) for edge in (left, right)
        )
        return np.asarray((begun - ended).reshape(-1, width).cumsum(axis=1) > 0)

    @cached_property
    def room(self) -> Floats:
        """Likewise, the width of the white that each cell is part of."""
        cells = np.arange(self.inked.shape[1])
        before = np.maximum.accumulate(np.where(self.inked, cells, -len(cells)), axis=1)
        after = np.minimum.accumulate(np.where(self.inked, cells, 2 * len(cells))[:, ::-1], axis=1)[:, ::-1]
        return np.asarray(np.maximum(after - before - 1, 0) * CELL)


def count_lines(marks: Marks) -> int:
    return len(Slabs(marks)) if len(marks) else 0


def white_between(marks: Marks) -> Floats:
    """From left to right, the start and end of each gap that runs from top to bottom."""
    order = np.argsort(marks.left)
    gaps = np.column_stack([np.maximum.accumulate(marks.right[order])[:-1], marks.left[order][1:]])
    return gaps[gaps[:, 1] > gaps[:, 0]]


def stretches(flags: Mask) -> list[tuple[int, int]]:
    """The start and end of each unbroken row of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
