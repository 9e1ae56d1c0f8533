"""Turns any scan into black print on white paper."""

import cv2
import numpy as np

from bibscan.sources.images import Grey

_STEP = 4  # pixels to one of the miniature on which paper and ink are judged
_DARKEST_PAPER = 0.25  # of the usual paper; anything darker is a border and stays black
# Shares of the way from ink to paper: anything lighter becomes white.
_WHITE_IF_CLEAN = 0.92
_WHITE_IF_HAZY = 0.76
_FAINTEST_PRINT = 0.22  # how much darker than the paper; a page with nothing darker has only show-through


def shrunk(grey: Grey, factor: int) -> Grey:
    """Each pixel is the mean of a square. OpenCV is fast at this only for whole squares, and halves."""
    while factor > 1 and min(grey.shape) > 1:
        rows, columns = grey.shape[0] // 2, grey.shape[1] // 2
        even = grey[: 2 * rows, : 2 * columns]
        grey, factor = (
            np.asarray(cv2.resize(even, (columns, rows), interpolation=cv2.INTER_AREA)),
            factor // 2,
        )
    return grey


def is_negative(grey: Grey) -> bool:
    """Wherever there is print, it covers less than its ground. Plain areas such as borders have no say."""
    small = shrunk(grey, 2 if grey.size < 3e6 else 4)
    side = min(max(24, min(small.shape) // 20), *small.shape)
    rows, columns = small.shape[0] // side, small.shape[1] // side
    tiles = small[: rows * side, : columns * side].reshape(rows, side, columns, side).swapaxes(1, 2)
    values = tiles.reshape(rows * columns, side, side).astype(np.float32)
    detail = np.minimum(*((np.diff(values, axis=axis) ** 2).sum(axis=(1, 2)) for axis in (1, 2)))
    centred = values - values.mean(axis=(1, 2), keepdims=True)
    light_on_dark = (centred * centred * centred).sum(axis=(1, 2)) > 0
    return bool(detail[light_on_dark].sum() > 2 * detail[~light_on_dark].sum())


def evened(grey: Grey) -> Grey:
    """Divides by the paper's own brightness, which takes out shadows, stains and yellowing."""
    small = shrunk(grey, _STEP)
    if not cv2.countNonZero(cv2.inRange(grey[::3], np.array(1), np.array(254))):
        return grey
    reach = max(11, min(small.shape) // 40) | 1
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8))
    usual = round(float(np.percentile(paper[::4, ::4], 90)))
    floor = max(1, round(_DARKEST_PAPER * usual))
    # A border must not pass for a shadow, which would bleach the letters beside it.
    paper[cv2.dilate((paper < floor).view(np.uint8), np.ones((3, 3), np.uint8)) > 0] = usual
    # Shadows are widened a little, or else their sharp edges would be left as lines.
    paper = np.maximum(cv2.blur(cv2.erode(paper, np.ones((5, 5), np.uint8)), (3, 3)), floor)
    return np.asarray(cv2.divide(grey, cv2.resize(paper, grey.shape[::-1]), scale=255))


def stretched(grey: Grey, *, keep_faint: bool) -> Grey:
    """The print's usual darkness becomes black, and the paper's grain and show-through white."""
    paper = float(np.percentile(grey[::8, ::8], 75))
    rows = np.ascontiguousarray(grey[:: max(1, grey.shape[0] // 500)])
    ink = _ink(rows, paper)
    if not keep_faint and ink > paper * (1 - _FAINTEST_PRINT):
        ink = 0
    contrast = max(paper - ink, 1)
    white = np.clip((_haze(grey, ink + contrast / 2) - ink) / contrast, _WHITE_IF_HAZY, _WHITE_IF_CLEAN)
    # Hairlines, dashes and the tails of commas are only grey. Where nothing else is, they are darkened.
    gamma = np.interp(white, [_WHITE_IF_HAZY, 0.86], [1, 1.5])
    levels = 255 * np.interp(np.arange(256), [ink, ink + white * contrast], [0, 1]) ** gamma
    return np.asarray(cv2.LUT(grey, levels.round().astype(np.uint8)))


def _haze(grey: Grey, threshold: float) -> float:
    """How dark the paper gets between the lines and words."""
    sample = np.ascontiguousarray(grey[::2, ::2])
    inked = (sample < threshold).view(np.uint8)
    close, around = (cv2.dilate(inked, np.ones((side, side), np.uint8))[::2, ::2] for side in (5, 25))
    between = sample[::2, ::2][around > close]
    return float(np.percentile(between, 1.5)) if len(between) else 0.0


def _ink(rows: Grey, paper: float) -> float:
    """The darkness of thin strokes. Borders are often blacker, and specks fewer."""
    reach = max(15, rows.shape[1] // 80)
    ground = cv2.morphologyEx(rows, cv2.MORPH_CLOSE, np.ones((1, reach), np.uint8))
    cores = (rows == cv2.erode(rows, np.ones((1, 7), np.uint8))) & (ground > 0.8 * paper)
    strokes = rows[cores & (rows < 0.92 * paper)]
    if len(strokes) < 10:
        return 0.0
    darkest = float(np.sort(strokes, kind="stable")[min(len(strokes) // 10, 150)])
    return float(np.percentile(strokes[strokes <= (darkest + paper) / 2], 30))
