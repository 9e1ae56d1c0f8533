"""Finds what a scan shows of the facing page. Lengths are in x-heights."""

import numpy as np

from bibscan.preprocess.marks import Marks, Mask
from bibscan.preprocess.slabs import CELL, Slabs, count_lines, stretches, white_between

_NARROWEST_FOLD = 3.0
_NARROWER_THAN_COLUMNS = 20.0
_WIDER_THAN_TABS = 9.0  # no number hangs so far from its entry


def without_strips(marks: Marks, letters: Mask, cluttered: Mask) -> Mask:
    for side in (marks, marks.moved(-marks.x, marks.y)):
        letters = letters & ~_left_strip(side, letters, cluttered)
    return letters


def _left_strip(marks: Marks, letters: Mask, cluttered: Mask) -> Mask:
    """Text beyond a wide gap is foreign if it is narrower than a column, and cut off, out of step or far."""
    found = np.zeros(len(marks), bool)
    for start, stop in white_between(marks[letters]):
        if stop - start < _NARROWEST_FOLD:
            continue
        outer = letters & (marks.x < stop)
        strip, page = marks[outer], marks[letters & ~outer]
        width = start - strip.left.min()
        share = width / _widest_column(page)
        if share > 0.8 or len(strip) > 3 * len(page):
            break
        lines = count_lines(strip)
        outermost = marks.left < strip.left.min() + 3
        cut_off = count_lines(marks[outer & cluttered & outermost]) >= max(2, 0.3 * lines)
        wordy = lines >= 5 and len(strip) > 4 * lines
        adrift = wordy and share < 0.6 and width < _NARROWER_THAN_COLUMNS and _out_of_step(strip, page)
        far = stop - start > _WIDER_THAN_TABS and share < 0.4 and wordy
        if cut_off or adrift or far:
            found = outer
    return found


def _widest_column(text: Marks) -> float:
    lines = Slabs(text).inked.sum(axis=0)
    return max(stop - start for start, stop in stretches(lines > 0.1 * lines.max())) * CELL


def _out_of_step(strip: Marks, page: Marks) -> bool:
    """Numbers and keys stand on the lines that they belong to, and a last short column ends early."""
    feet = np.sort(page.bottom[page.x < page.left.min() + 30])
    own = strip.bottom[(strip.x > strip.x.max() - 8) & (strip.y > feet[0]) & (strip.y < feet[-1])]
    if not len(own) or own.max() < page.y.mean():
        return False
    level = np.searchsorted(feet, own + 0.4) - np.searchsorted(feet, own - 0.4) >= 2
    return bool(level.mean() < 0.6)
