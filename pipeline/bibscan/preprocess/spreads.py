"""Divides a scan of two facing pages."""

import numpy as np

from bibscan.preprocess.marks import Marks
from bibscan.preprocess.runs import find_runs
from bibscan.preprocess.straightening import find_skew

# In x-heights.
_NARROWEST_FOLD = 3.0  # both inner margins together
_WIDER_THAN_GUTTERS = 12.0
_NARROWEST_PAGE = 25.0


def split_spread(marks: Marks, x_height: float, shape: tuple[int, ...], *, certain: bool) -> list[Marks]:
    """The marks of the left and the right page, or all together if the scan shows only one."""
    height, width = shape
    level = find_skew(marks, x_height).apply(marks)
    letters = find_runs(level, x_height, shortest=5).letters
    halves = [marks[marks.x < width / 2], marks[marks.x >= width / 2]] if certain else [marks]
    if len(letters) < 2:
        return halves
    order = np.argsort(letters.left)
    ends, starts = np.maximum.accumulate(letters.right[order])[:-1], letters.left[order][1:]
    left, right = letters.left.min(), letters.right.max()
    centre = level.x[np.abs(marks.x - width / 2).argmin()] if certain else (left + right) / 2
    leeway = 0.1 * (right - left)
    gaps = (starts - ends) * (ends < centre + leeway) * (starts > centre - leeway)
    fold = int(gaps.argmax())
    first = level.x < (ends[fold] + starts[fold]) / 2
    if certain:
        return [marks[first], marks[~first]] if gaps[fold] > x_height else halves
    wide = width > 1.1 * height and height > 50 * x_height
    open_book = gaps[fold] > x_height * (_NARROWEST_FOLD if wide else _WIDER_THAN_GUTTERS)
    narrower, wider = sorted([ends[fold] - left, right - starts[fold]])
    if open_book and width > 0.95 * height and narrower > max(_NARROWEST_PAGE * x_height, 0.7 * wider):
        return [marks[first], marks[~first]]
    return halves
