"""Brings a whole scan into working order: upright, black on white, and no larger than its print needs."""

from dataclasses import dataclass

import cv2
import numpy as np

from bibscan.preprocess.freeing import free_letters
from bibscan.preprocess.ink import Ink
from bibscan.preprocess.marks import Floats
from bibscan.preprocess.orientation import is_upside_down
from bibscan.preprocess.runs import Print, find_print
from bibscan.preprocess.settings import PreprocessSettings
from bibscan.preprocess.tones import evened, is_negative, shrunk, stretched
from bibscan.sources.images import Grey

_MOST_PIXELS = 15e6  # a larger scan is first tried at half its size: A4 at 400 ppi has 15.5 million
_SMALLEST_PRINT = 14  # the x-height in pixels under which halving a scan loses detail
_TURNS = {90: cv2.ROTATE_90_CLOCKWISE, 180: cv2.ROTATE_180, 270: cv2.ROTATE_90_COUNTERCLOCKWISE}


@dataclass(frozen=True)
class Upright:
    ink: Ink
    x_height: float | None  # None where there is no print
    to_scan: Floats  # a 3 x 3 matrix


def make_upright(scan: Grey, settings: PreprocessSettings) -> Upright:
    factor = 1
    while scan.size / factor**2 > _MOST_PIXELS:
        factor *= 2
    ink, found = _survey(scan, factor, settings)
    while factor > 1 and found and found.x_height < _SMALLEST_PRINT and ink.grey.size < _MOST_PIXELS * 0.7:
        factor //= 2
        ink, found = _survey(scan, factor, settings)
    turn = _turn(ink, found) if settings.rotate == "auto" else settings.rotate
    height, width = ink.grey.shape
    back = {
        0: [[1, 0, 0], [0, 1, 0]],
        90: [[0, 1, 0], [-1, 0, height]],
        180: [[-1, 0, width], [0, -1, height]],
        270: [[0, -1, width], [1, 0, 0]],
    }[turn]
    if turn:
        ink = Ink(np.asarray(cv2.rotate(ink.grey, _TURNS[turn])))
    if found:
        ink = free_letters(ink, found.x_height)
    return Upright(ink, found.x_height if found else None, np.vstack([factor * np.array(back), [0, 0, 1]]))


def _survey(scan: Grey, factor: int, settings: PreprocessSettings) -> tuple[Ink, Print | None]:
    grey = shrunk(scan, factor)
    if is_negative(grey) if settings.invert == "auto" else settings.invert:
        grey = ~grey
    if settings.even_background:
        grey = evened(grey)
    ink = Ink(stretched(grey, keep_faint=not settings.skip_blank))
    return ink, find_print(ink.marks)


def _turn(ink: Ink, found: Print | None) -> int:
    """Degrees clockwise."""
    if found is None:
        return 0
    marks = ink.marks
    if found.sideways:
        marks = marks.transposed().moved(-marks.y, marks.x)
    return 90 * found.sideways + 180 * is_upside_down(marks, found.x_height)
