"""Tells two facing pages from two columns. Lengths are in x-heights."""

import numpy as np

from bibscan.preprocess.marks import Marks
from bibscan.preprocess.slabs import white_between

_TIGHT_FOLD = 3.0  # both inner margins together
_USUAL_FOLD = 7.0
_WIDER_THAN_COLUMNS = 45.0
_WIDER_THAN_GUTTERS = 12.0
_NARROWEST_PAGE = 25.0
_LOWEST_PAGE = 72.0  # a lower picture is a cutting from a page


def find_fold(text: Marks, middle: float, size: tuple[float, float], *, certain: bool) -> float | None:
    """Where the pages meet. `middle` and `size` are the scan's."""
    width, height = size
    ends, starts = white_between(text).T
    left, right = text.left.min(), text.right.max()
    leeway = 0.06 * width
    # The book may lie anywhere on the glass, or one of its pages be half empty.
    central = np.any(
        [(ends < x + leeway) & (starts > x - leeway) for x in (middle, (left + right) / 2)], axis=0
    )
    gaps = (starts - ends) * central
    if certain:
        gaps *= np.abs(np.clip(middle, ends, starts) - middle) < 3 * leeway
    if not len(gaps) or gaps.max() < 1:
        return middle if certain else None
    at = int(gaps.argmax())
    narrower, wider = sorted([ends[at] - left, right - starts[at]])
    open_book = width > 1.1 * height
    alike = narrower > max(_NARROWEST_PAGE, 0.8 * wider)
    if gaps[at] > _WIDER_THAN_GUTTERS:
        found = (open_book and wider > _NARROWEST_PAGE) or (alike and width > 0.95 * height)
    else:
        whole_pages = min(height / 2, narrower) > _WIDER_THAN_COLUMNS
        found = open_book and alike and gaps[at] > (_TIGHT_FOLD if whole_pages else _USUAL_FOLD)
    return float(ends[at] + starts[at]) / 2 if (found and height > _LOWEST_PAGE) or certain else None
