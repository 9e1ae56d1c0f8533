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
    right, wrong = _dots(marks, letters, x_height)
    # Dots have the last word where they are clear, since Greek and Cyrillic have many descenders.
    if abs(wrong - right) > _SURE * np.sqrt(right + wrong):
        return wrong > right
    return bool(
        inverted - upright + 3 * (wrong - right) > _SURE * np.sqrt(upright + inverted + 9 * (right + wrong))
    )


def _dots(marks: Marks, letters: Marks, x_height: float) -> tuple[int, int]:
    """How many are where stops and accents belong, and how many where they are on an inverted page."""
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
    offset = (dots.y - letters.y[near[each, nearest]]) / x_height
    close = distance[each, nearest] < 0.7 * x_height
    stops = offset[close & (beside[each, nearest] > 0)]
    accents = offset[close & (beside[each, nearest] < 0) & (above[each, nearest] > 0.1 * x_height)]
    return int(np.sum(stops > 0.25) + np.sum(accents < 0)), int(np.sum(stops < -0.25) + np.sum(accents > 0))
