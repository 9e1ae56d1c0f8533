"""Finds the lines of a block from the letters' own shapes.

Tesseract's layout analysis drops hanging numbers and short lines, and takes a third of its time. Here
every letter belongs to some line, however far from the others it stands, and a line may bend.
"""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

# In x-heights of the page's main text.
_SMALLEST_LETTER = 0.55
_TALLEST_LETTER = 2.4  # anything taller is a display letter, or letters of two lines that touch
_TALLEST_DISPLAY = 8.0
_WIDEST_SPACE = 2.5


class Marks:
    """The connected patches of ink in a picture. Mark `i` has the label `i + 1`."""

    def __init__(self, grey: Grey, threshold: float) -> None:
        _, labels, stats, _ = cv2.connectedComponentsWithStats((grey < threshold).view(np.uint8))
        self.grey = grey
        self.labels = np.asarray(labels, np.int32)
        self.left, self.top, self.width, self.height, self.area = np.asarray(stats[1:], np.intp).T
        self.right, self.bottom = self.left + self.width, self.top + self.height
        self.x, self.y = self.left + self.width / 2, self.top + self.height / 2


@dataclass
class Row:
    """Letters that stand on one baseline."""

    marks: Marks
    letters: Indices

    @cached_property
    def extent(self) -> tuple[int, int]:
        return int(self.marks.left[self.letters].min()), int(self.marks.right[self.letters].max())

    @cached_property
    def size(self) -> float:
        """The height of a middling letter."""
        return float(np.median(self.marks.height[self.letters]))

    @cached_property
    def _knots(self) -> tuple[Floats, Floats]:
        x, y = self.marks.x[self.letters], self.marks.bottom[self.letters].astype(float)
        left, right = self.extent
        knots = np.linspace(left, right, 24)
        degree = int(np.searchsorted([8, 25, 40], min(len(x), (right - left) / self.size), side="right"))
        terms, at_knots = (np.vander((each - left) / (right - left), degree + 1) for each in (x, knots))
        # Descenders only ever lie below the baseline, so a flat start is taken from above the median.
        fitted = np.full(len(x), np.percentile(y, 40, method="lower"))
        if degree:
            fitted = np.polyval(np.polyfit(x, y, 1), x)
            fitted += np.percentile(y - fitted, 40)
        for tolerance in (0.25, 0.15, 0.08, 0.06) if degree else (0.08,):
            weights = 1 / (1 + ((y - fitted) / (tolerance * self.size)) ** 2)
            curve = np.linalg.lstsq(terms * weights[:, None], y * weights)[0]
            fitted = terms @ curve
        return knots, at_knots @ curve

    def baseline(self, x: Floats) -> Floats:
        return np.interp(x, *self._knots)

    def elevation(self, marks: Indices) -> Floats:
        """How far the middle of each mark is above the baseline."""
        return np.asarray(self.baseline(self.marks.x[marks]) - self.marks.y[marks])

    def distance(self, marks: Indices) -> Indices:
        """How far each mark lies beyond either end."""
        left, right = self.extent
        return np.asarray(np.maximum(left - self.marks.right[marks], self.marks.left[marks] - right).clip(0))

    @cached_property
    def heights(self) -> Floats:
        """How far each letter rises above the baseline."""
        return np.asarray(self.baseline(self.marks.x[self.letters]) - self.marks.top[self.letters])

    @cached_property
    def ascent(self) -> float:
        """The height of its tall letters. The very tallest may be brackets, or touch an accent."""
        tall = np.sort(self.heights)[::-1][min(len(self.heights) // 10, 3)]
        return max(float(np.median(self.heights[self.heights >= tall - 0.12 * abs(tall)])), 0.5 * self.size)


def find_rows(marks: Marks, x_height: float) -> list[Row]:
    """From top to bottom."""
    height = marks.height / x_height
    solid = marks.area > 0.05 * x_height**2
    ordinary = np.flatnonzero(solid & (height >= _SMALLEST_LETTER) & (height <= _TALLEST_LETTER))
    tall = np.flatnonzero((height > _TALLEST_LETTER) & (height <= _TALLEST_DISPLAY))
    runs = _runs(marks, ordinary, x_height)
    if len(display := _display_letters(marks, tall, runs)):
        runs = _runs(marks, np.concatenate([ordinary, display]), x_height)
    rows = _joined(runs)
    middle = np.array([marks.grey.shape[1] / 2])
    return sorted(rows, key=lambda row: row.baseline(middle)[0])


def _runs(marks: Marks, letters: Indices, x_height: float) -> list[Row]:
    """Letters whose middle bands meet when they are drawn out sideways."""
    if not len(letters):
        return []
    step = max(x_height / 2, 1)
    reach = np.maximum(marks.height[letters], _WIDEST_SPACE * x_height) / 2
    lefts = (np.maximum(marks.left[letters] - reach, 0) / step).astype(int)
    rights = ((marks.right[letters] + reach) / step).astype(int) + 1
    half = 0.17 * marks.height[letters]
    tops, bottoms = (marks.y[letters] - half).astype(int), (marks.y[letters] + half).astype(int) + 1
    bands = np.zeros((bottoms.max(), rights.max()), np.uint8)
    for left, top, right, bottom in np.column_stack([lefts, tops, rights, bottoms]).tolist():
        bands[top:bottom, left:right] = 1
    run = cv2.connectedComponents(bands, connectivity=4)[1][tops, lefts]
    order = np.argsort(run, kind="stable")
    return [Row(marks, part) for part in np.split(letters[order], np.flatnonzero(np.diff(run[order])) + 1)]


def _display_letters(marks: Marks, tall: Indices, runs: list[Row]) -> Indices:
    """The tall marks that are neither rules nor reach into two lines of text."""
    crossed = np.zeros(len(tall), int)
    for run in runs:
        if len(tall) and len(run.letters) >= 3:
            inside = np.abs(run.elevation(tall) - run.size / 2) < marks.height[tall] / 2
            crossed += inside & (run.distance(tall) < 3 * run.size) & (marks.height[tall] > 1.9 * run.size)
    return np.asarray(tall[(crossed == 0) & (marks.width[tall] > marks.height[tall] / 8)])


def _joined(runs: list[Row]) -> list[Row]:
    """The longest runs found the rows. Shorter ones join the row that they continue or are marks of."""
    rows: list[Row] = []
    spans = np.empty((len(runs), 2))  # top and bottom of each row, to look at near ones only
    for run in sorted(runs, key=lambda run: -run.marks.area[run.letters].sum()):
        top, bottom = run.marks.top[run.letters].min(), run.marks.bottom[run.letters].max()
        known = spans[: len(rows)]
        near = np.flatnonzero((known[:, 0] - run.size < bottom) & (known[:, 1] + run.size > top))
        offset, index = min(((_offset(run, rows[index]), index) for index in near), default=(np.inf, 0))
        if offset < 0.55:
            rows[index] = Row(run.marks, np.concatenate([rows[index].letters, run.letters]))
            spans[index] = min(top, spans[index, 0]), max(bottom, spans[index, 1])
        elif offset > 1.3 or (len(run.letters) > 3 and run.size > 0.8 * rows[index].size):
            spans[len(rows)] = top, bottom
            rows.append(run)
    return rows


def _offset(run: Row, row: Row) -> float:
    """From the middle of the row's letters to that of the run's nearest ones, in heights of a letter."""
    nearest = run.letters[np.argsort(row.distance(run.letters), kind="stable")[:6]]
    return abs(float(np.median(row.elevation(nearest))) / row.size - 0.5)
