"""Finds what a scan shows of the facing page. Lengths are in x-heights."""

import numpy as np

from bibscan.preprocess.marks import Marks, Mask
from bibscan.preprocess.slabs import count_lines

_NARROWEST_FOLD = 3.0
_WIDER_THAN_TABS = 9.0  # no number hangs so far from its entry


def without_strips(marks: Marks, letters: Mask, cluttered: Mask) -> Mask:
    for side in (marks, marks.moved(-marks.x, marks.y)):
        letters = letters & ~_left_strip(side, letters, cluttered)
    return letters


def _left_strip(marks: Marks, letters: Mask, cluttered: Mask) -> Mask:
    """Text beyond a wide gap is not the page's own if it is narrow, and cut off or far away."""
    found = np.zeros(len(marks), bool)
    text = marks[letters]
    order = np.argsort(text.left)
    ends, starts = np.maximum.accumulate(text.right[order])[:-1], text.left[order][1:]
    for at in np.flatnonzero(starts - ends > _NARROWEST_FOLD):
        outer = letters & (marks.x < starts[at])
        strip, page = marks[outer], marks[letters & ~outer]
        share = (ends[at] - strip.left.min()) / (page.right.max() - starts[at])
        if share > 0.85 or len(strip) > 3 * len(page):
            break
        lines = count_lines(strip)
        outermost = marks.left < strip.left.min() + 2
        cut_off = count_lines(marks[outer & cluttered & outermost]) >= max(2, 0.3 * lines)
        far = starts[at] - ends[at] > _WIDER_THAN_TABS and share < 0.3
        dense = len(strip) > 4 * lines and lines >= max(8, 0.7 * count_lines(page))
        if cut_off or (far and dense):
            found = outer
    return found
