"""Cuts letters free from the rules and borders that they touch, with which they would be dropped."""

import cv2
import numpy as np

from bibscan.preprocess.ink import Ink
from bibscan.preprocess.runs import find_runs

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
    upright, level = (
        cv2.morphologyEx(caught, cv2.MORPH_OPEN, np.ones(shape, np.uint8))
        for shape in ((length, 1), (1, length))
    )
    straight = np.bitwise_or(upright, level)
    seam = cv2.dilate(straight, np.ones((3, 3), np.uint8)) - straight
    return Ink(np.asarray(cv2.max(ink.grey, cv2.min(seam, caught)), np.uint8))
