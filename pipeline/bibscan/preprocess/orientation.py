"""Tells an upright page from one that is upside down, without reading it."""

import numpy as np

from bibscan.preprocess.marks import Marks
from bibscan.preprocess.runs import find_runs

_SURE = 2.5  # standard deviations; a page in doubt stays as it is


def is_upside_down(marks: Marks, x_height: float) -> bool:
    """More letters rise above their neighbours than hang below them, and stops lie on the baseline."""
    runs = find_runs(marks, x_height)
    letters, joined = runs.letters, np.diff(runs.run) == 0
    if not joined.any():
        return False
    step = np.diff(letters.x)
    slope = np.median(np.diff(letters.y)[joined] / np.maximum(step[joined], 1))
    rise, fall = (np.abs(np.diff(edge) - slope * step) / x_height for edge in (letters.top, letters.bottom))
    upright = np.sum(joined & (rise > 0.25) & (fall < 0.15))
    inverted = np.sum(joined & (fall > 0.25) & (rise < 0.15))
    low, high = _stops(marks, letters, x_height)
    # A stop tells more than a letter does: Greek and Cyrillic have many descenders.
    lead = inverted - upright + 3 * (high - low)
    return bool(lead > _SURE * np.sqrt(upright + inverted + 9 * (low + high)))


def _stops(marks: Marks, letters: Marks, x_height: float) -> tuple[int, int]:
    """How many dots stand beside the foot of a letter, and how many beside its head."""
    size = np.maximum(marks.width, marks.height) / x_height
    dots = marks[(size > 0.15) & (size < 0.65) & (marks.width < 1.5 * marks.height)]
    dots = dots[np.arange(0, len(dots), len(dots) // 400 + 1)]
    if not len(dots):
        return 0, 0
    letters = letters[np.argsort(letters.y)]
    reach = np.searchsorted(letters.y, [dots.y - 1.5 * x_height, dots.y + 1.5 * x_height])
    near = np.minimum(reach[0][:, None] + np.arange(max(1, np.ptp(reach, axis=0).max())), len(letters) - 1)
    beside = np.abs(dots.x[:, None] - letters.x[near]) - letters.width[near] / 2
    above = np.abs(dots.y[:, None] - letters.y[near]) - letters.height[near] / 2
    distance = np.maximum(beside, 0) + np.maximum(above, 0)
    each, nearest = np.arange(len(dots)), distance.argmin(axis=1)
    # Accents and the dot of an i are over their letter, not beside it.
    stop = (beside[each, nearest] > 0) & (distance[each, nearest] < 0.7 * x_height)
    offset = (dots.y - letters.y[near[each, nearest]]) / x_height
    return int(np.sum(stop & (offset > 0.25))), int(np.sum(stop & (offset < -0.25)))
