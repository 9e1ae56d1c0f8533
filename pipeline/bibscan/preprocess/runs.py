"""Finds print among the marks: letters of a size that stand side by side."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bibscan.preprocess.marks import Floats, Indices, Marks

_SIZES = 6 * 1.5 ** np.arange(8)  # x-heights to try, in pixels
_WIDEST_SPACE = 1.6  # in heights of a letter
_WORD = 3  # so many letters in a row are seldom dirt


@dataclass(frozen=True)
class Runs:
    """Letters, sorted by run and then from left to right. A run ends at a wide gap."""

    letters: Marks
    run: Indices  # for each letter, counted from 0

    @cached_property
    def first(self) -> Indices:
        return np.flatnonzero(np.diff(self.run, prepend=-1))

    @cached_property
    def last(self) -> Indices:
        return np.flatnonzero(np.diff(self.run, append=-1))

    @cached_property
    def length(self) -> Indices:
        return self.last - self.first + 1

    def mean(self, values: Floats, weights: Floats) -> Floats:
        """For each letter, the weighted mean over its run of one or more columns of values."""
        sums = np.add.reduceat(values.T * weights, self.first, axis=-1)
        return np.asarray((sums / np.add.reduceat(weights, self.first)).T[self.run])


@dataclass(frozen=True)
class Print:
    x_height: float
    sideways: bool


def find_print(marks: Marks) -> Print | None:
    """Letters stand closer than lines do. Screens and dithering are as close one way as the other."""
    best, found = 0.0, None
    for size in _likely_sizes(marks):
        across, down = (find_runs(each, size, widest=0.6) for each in (marks, marks.transposed()))
        lead = len(across.letters) - len(down.letters)
        if abs(lead) * size**0.5 > best:
            best, found = abs(lead) * size**0.5, (across if lead > 0 else down, lead < 0)
    return Print(x_height(found[0].letters), found[1]) if found else None


def _likely_sizes(marks: Marks) -> Floats:
    """The few that could account for most letters."""
    extent = np.sqrt(marks.width * marks.height)[:, None]
    fitting = np.sum((extent > 0.75 * _SIZES) & (extent < 1.5 * _SIZES), axis=0)
    return np.asarray(_SIZES[np.argsort(-fitting * _SIZES, kind="stable")[:3]])


def x_height(letters: Marks) -> float:
    """The commonest height, or a lower one that is common too: figures and capitals may be the most."""
    heights = np.arange(1, letters.height.max() + 1)
    counts = np.bincount(letters.height.astype(int), minlength=len(heights) + 1)[1:]
    alike = np.exp(-(((heights[:, None] - heights) / (0.5 + 0.05 * heights[:, None])) ** 2))
    support = alike @ counts
    peak = int(support.argmax())
    lower = support * (heights > 0.58 * heights[peak]) * (heights < 0.82 * heights[peak])
    if lower.max() > 0.3 * support[peak]:
        peak = int(lower.argmax())
    return float(np.average(heights, weights=alike[peak] * counts))


def find_runs(marks: Marks, size: float, widest: float = _WIDEST_SPACE, shortest: int = _WORD) -> Runs:
    """Of the letters whose x-height is about `size`. Lines may slope or bend."""
    letters = marks[
        (marks.height > 0.7 * size)
        & (marks.height < 2.4 * size)
        & (marks.width > 0.12 * marks.height)
        & (marks.width < 25 * size)
    ]
    head = _predecessors(letters, size, widest)
    while not np.array_equal(head, further := head[head]):
        head = further
    order = np.argsort(head * 1e6 + letters.x)
    order = order[np.bincount(head)[head[order]] >= shortest]
    return Runs(letters[order], np.unique(head[order], return_inverse=True)[1])


def _predecessors(letters: Marks, size: float, widest: float) -> Indices:
    """For each letter the one that it follows, or else itself."""
    left, right, top, bottom = letters.left, letters.right, letters.top, letters.bottom
    before, cost = np.arange(len(letters)), np.full(len(letters), np.inf)
    # Two neighbours share a band in at least one of three staggered sets of bands.
    for stagger in (0, 1 / 3, 2 / 3):
        order = np.argsort(np.floor(letters.y / (1.5 * size) + stagger) * 1e6 + letters.x)
        for step in (1, 2):
            a, b = order[:-step], order[step:]
            gap = left[b] - right[a]
            low = np.minimum(letters.height[a], letters.height[b])
            shared = np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
            better = (letters.x[b] > letters.x[a]) & (shared > 0.6 * low) & (gap < cost[b])
            better &= (gap < widest * np.maximum(low, size)) & (gap > -0.5 * size)
            before[b[better]], cost[b[better]] = a[better], gap[better]
    return before
