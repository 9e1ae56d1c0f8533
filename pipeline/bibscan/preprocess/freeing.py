"""Cuts letters free from the rules and borders that they touch, with which they would be dropped."""

import cv2
import numpy as np

from bibscan.preprocess.ink import Ink
from bibscan.preprocess.runs import find_runs
from bibscan.sources.images import Grey

# In x-heights.
_TALLER_THAN_TYPE = 8
_LONGER_THAN_STROKES = 3


def free_letters(ink: Ink, x_height: float) -> Ink:
    large = ink.marks.height > _TALLER_THAN_TYPE * x_height
    if not large.any():
        return ink
    # The letters that are caught cannot be seen, but their neighbours can.
    beside = ink.marks[ink.beside(large, 0.6 * x_height)]
    if not find_runs(ink.marks, x_height, shortest=6).letters.among(beside).any():
        return ink
    caught = ink.stencil(large)
    length = round(_LONGER_THAN_STROKES * x_height) | 1
    # A stroke that runs into a broad border would be as long as that is broad.
    solid = _fitting(caught, round(x_height) | 1, round(x_height) | 1)
    thin = caught - solid
    straight = solid | _fitting(thin, length, 1) | _fitting(thin, 1, length)
    seam = cv2.dilate(straight, np.ones((3, 3), np.uint8)) - straight
    return Ink(np.asarray(cv2.max(ink.grey, cv2.min(seam, caught)), np.uint8))


def _fitting(stencil: Grey, height: int, width: int) -> Grey:
    """The parts in which such a rectangle has room."""
    return np.asarray(cv2.morphologyEx(stencil, cv2.MORPH_OPEN, np.ones((height, width), np.uint8)))
