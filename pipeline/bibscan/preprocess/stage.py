"""The preprocess stage's entry point."""

import msgspec
import numpy as np

from bibscan.preprocess.cleaning import choose_letters, find_clutter, with_punctuation
from bibscan.preprocess.columns import find_parts
from bibscan.preprocess.marks import Floats, Marks, Mask
from bibscan.preprocess.rendering import X_HEIGHTS, Frame
from bibscan.preprocess.settings import PreprocessSettings
from bibscan.preprocess.spreads import find_fold
from bibscan.preprocess.straightening import Straightening, find_skew, find_warp
from bibscan.preprocess.strips import without_strips
from bibscan.preprocess.tones import shrunk
from bibscan.preprocess.upright import Upright, make_upright
from bibscan.records.geometry import Affine, Box
from bibscan.records.page import Block, Layout
from bibscan.records.source import Source
from bibscan.sources.images import Grey, load_scan

__all__ = ["VERSION", "PreprocessSettings", "prepare"]

VERSION = 1


def prepare(source: Source, settings: PreprocessSettings) -> list[tuple[Layout, Grey]]:
    """The one or two pages that a scan shows. Raises a PageError if it cannot be read."""
    if source.image is None:
        return []
    if source.ocr:
        # Its words' boxes are brought to the prepared page by `to_scan`, which cannot bend.
        settings = msgspec.structs.replace(settings, dewarp=False)
    scan = make_upright(load_scan(source, settings.max_megapixels), settings)
    if scan.x_height is None:
        return [_blank(scan)]
    return [_page(scan, text, scan.x_height, settings) for text in _texts(scan, scan.x_height, settings)]


def _texts(scan: Upright, x_height: float, settings: PreprocessSettings) -> list[Marks]:
    """The marks of each page."""
    marks = scan.ink.marks
    level = find_skew(marks, x_height).apply(marks).in_units_of(x_height)
    cluttered = find_clutter(scan.ink, x_height)
    inside = _untrimmed(scan, settings)
    marks, level, cluttered = marks[inside], level[inside], cluttered[inside]
    letters = choose_letters(level, cluttered, wary=settings.drop_margins)
    if not letters.any():
        return [marks[letters]]
    if settings.drop_margins and settings.spread is not True:
        letters = without_strips(level, letters, cluttered)
    text = with_punctuation(level, letters, despeckle=settings.despeckle)
    height, width = np.divide(scan.ink.grey.shape, x_height)
    middle = width / 2 + np.median(level.x - marks.x / x_height)
    fold = find_fold(level[letters], middle, (width, height), certain=settings.spread is True)
    if fold is None or not settings.spread:
        return [marks[text]]
    return [marks[text & (level.x < fold)], marks[text & (level.x >= fold)]]


def _untrimmed(scan: Upright, settings: PreprocessSettings) -> Mask:
    left, top, right, bottom = settings.trim
    height, width = scan.ink.grey.shape
    x, y = scan.ink.marks.x / width, scan.ink.marks.y / height
    return np.asarray((x > left) & (x < 1 - right) & (y > top) & (y < 1 - bottom))


def _page(scan: Upright, text: Marks, x_height: float, settings: PreprocessSettings) -> tuple[Layout, Grey]:
    if not len(text):
        return _blank(scan)
    straightening = find_skew(text, x_height) if settings.deskew else Straightening()
    if settings.deskew and settings.dewarp:
        straightening = find_warp(text, x_height, straightening)
    text = straightening.apply(text)
    frame = Frame.around(text, straightening, x_height)
    parts = find_parts(text.in_units_of(x_height), None if settings.columns == "auto" else settings.columns)
    blocks = [Block(frame.box(text[text.among(part.marks)]), part.column) for part in parts]
    to_scan = _affine(scan.to_scan @ frame.matrix())
    bends = (
        (scan.to_scan[:2, :2] @ frame.bends()).T.round().astype(int).tolist() if straightening.warps else []
    )
    layout = Layout(
        *frame.size, round(x_height * frame.zoom, 2), _flush(blocks), to_scan, tuple(map(tuple, bends))
    )
    return layout, frame.render(scan.ink.only(text, round(x_height / 10) + 1))


def _flush(blocks: list[Block]) -> tuple[Block, ...]:
    """Indents are measured from a block's edge, so the stretches of one column get the same."""

    def edge(block: Block) -> int:
        alike = (each.box for each in blocks if each.column == block.column)
        return min(box.left for box in alike if abs(box.left - block.box.left) <= box.width / 4)

    return tuple(
        block if block.column is None else Block(Box(edge(block), *block.box[1:]), block.column)
        for block in blocks
    )


def _blank(scan: Upright) -> tuple[Layout, Grey]:
    """A small picture of all that is there, so that a user can see that nothing was missed."""
    factor = 4 if min(scan.ink.grey.shape) >= 400 else 1
    picture = shrunk(scan.ink.grey, factor)
    to_scan = _affine(scan.to_scan @ np.diag([factor, factor, 1]))
    return Layout(picture.shape[1], picture.shape[0], X_HEIGHTS[0], (), to_scan), picture


def _affine(matrix: Floats) -> Affine:
    return Affine(*(matrix[:2].ravel().round(6) + 0.0).tolist())
