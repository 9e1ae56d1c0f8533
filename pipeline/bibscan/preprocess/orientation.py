"""Tells an upright page from one that is upside down, without reading it."""

import math

import numpy as np

from bibscan.preprocess.marks import Marks
from bibscan.preprocess.runs import find_runs

_SURE = 2.5  # a page in doubt stays as it is


def is_upside_down(marks: Marks, x_height: float) -> bool:
    """More letters rise above their neighbours than hang below them, and stops lie on the baseline."""
    runs = find_runs(marks, x_height)
    letters, joined = runs.letters, np.diff(runs.run) == 0
    if not joined.any():
        return False
    step = np.diff(letters.x)
    slope = np.median(np.diff(letters.y)[joined] / np.maximum(step[joined], 1))
    rise, fall = (np.abs(np.diff(edge) - slope * step) / x_height for edge in (letters.top, letters.bottom))
    upright = int(np.sum(joined & (rise > 0.25) & (fall < 0.15)))
    inverted = int(np.sum(joined & (fall > 0.25) & (rise < 0.15)))
    right, wrong = _dots(marks, letters, x_height)
    # Dots have the last word, since Greek and Cyrillic have many descenders. But the crumbs of broken
    # letters lie anywhere, so dots must be nearly of one mind.
    if max(right, wrong) > 4 * min(right, wrong) and abs(_lead(wrong, right)) > _SURE:
        return wrong > right
    return _lead(inverted, upright) > _SURE > _lead(right, wrong)


def _lead(votes: int, against: int) -> float:
    """In standard deviations of a toss-up."""
    return (votes - against) / math.sqrt(votes + against + 1)


def _dots(marks: Marks, letters: Marks, x_height: float) -> tuple[int, int]:
    """How many are where stops and accents belong, and how many where they are on an inverted page."""
    size = np.maximum(marks.width, marks.height) / x_height
    dots = marks[
        (size > 0.18)
        & (size < 0.65)
        & (marks.width < 1.5 * marks.height)
        & (marks.area > 0.025 * x_height**2)
    ]
    dots = dots[np.arange(0, len(dots), len(dots) // 400 + 1)]
    if not len(dots):
        return 0, 0
    letters = letters[np.argsort(letters.y)]
    reach = np.searchsorted(letters.y, [dots.y - 1.5 * x_height, dots.y + 1.5 * x_height])
    near = np.minimum(reach[0][:, None] + np.arange(max(1, np.ptp(reach, axis=0).max())), len(letters) - 1)
    beside = np.abs(dots.x[:, None] - letters.x[near]) - letters.width[near] / 2
    above = np.abs(dots.y[:, None] - letters.y[near]) - letters.height[near] / 2
    distance = np.maximum(beside, 0) + np.maximum(above, 0)
    # The dot of an i belongs to the stem under it, however near a tall neighbour is.
    stacked = (beside < 0.2 * x_height) & (above > 0.1 * x_height) & (above < 0.5 * x_height)
    each, nearest = np.arange(len(dots)), (distance - x_height * stacked).argmin(axis=1)
    offset = (dots.y - letters.y[near[each, nearest]]) / x_height
    accent = stacked[each, nearest]
    stop = ~accent & (beside[each, nearest] > 0) & (distance[each, nearest] < 0.7 * x_height)
    right, wrong = (
        (stop & (offset > 0.25)) | (accent & (offset < 0)),
        (stop & (offset < -0.25)) | (accent & (offset > 0)),
    )
    return int(right.sum()), int(wrong.sum())
