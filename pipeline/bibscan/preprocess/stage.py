"""The preprocess stage's entry point."""

from dataclasses import replace

import numpy as np

from bibscan.preprocess.cleaning import choose_text
from bibscan.preprocess.columns import find_parts
from bibscan.preprocess.marks import Floats, Marks
from bibscan.preprocess.rendering import X_HEIGHTS, Frame
from bibscan.preprocess.settings import PreprocessSettings
from bibscan.preprocess.spreads import split_spread
from bibscan.preprocess.straightening import Straightening, find_skew, find_warp
from bibscan.preprocess.upright import Upright, make_upright
from bibscan.records.geometry import Affine
from bibscan.records.page import Block, Layout
from bibscan.records.source import Source
from bibscan.sources.images import Grey, load_scan

__all__ = ["VERSION", "PreprocessSettings", "prepare"]

VERSION = 1


def prepare(source: Source, settings: PreprocessSettings) -> list[tuple[Layout, Grey]]:
    if source.image is None:
        return []
    scan = make_upright(load_scan(source, settings.max_megapixels), settings)
    if scan.x_height is None:
        return [_blank(scan)]
    pages = [scan.ink.marks]
    if settings.spread:
        pages = split_spread(pages[0], scan.x_height, scan.ink.grey.shape, certain=settings.spread is True)
    return [_page(scan, marks, scan.x_height, settings) for marks in pages]


def _page(scan: Upright, marks: Marks, x_height: float, settings: PreprocessSettings) -> tuple[Layout, Grey]:
    straightening = find_skew(marks, x_height) if settings.deskew else Straightening()
    text = marks[choose_text(straightening.apply(marks), x_height, despeckle=settings.despeckle)]
    if not len(text):
        return _blank(scan)
    if settings.dewarp:
        straightening = find_warp(text, x_height, straightening)
    text = straightening.apply(text)
    frame = Frame.around(text, straightening, x_height)
    scaled = replace(text, **{name: getattr(text, name) / x_height for name in ("x", "y", "width", "height")})
    parts = find_parts(scaled, None if settings.columns == "auto" else settings.columns)
    blocks = tuple(Block(frame.box(text[np.isin(text.label, p.marks.label)], 2), p.column) for p in parts)
    layout = Layout(
        *frame.size, round(x_height * frame.zoom, 2), blocks, _affine(scan.to_scan @ frame.matrix())
    )
    return layout, frame.render(scan.ink.only(text, round(x_height / 7) + 1))


def _blank(scan: Upright) -> tuple[Layout, Grey]:
    height, width = scan.ink.grey.shape
    return Layout(width, height, X_HEIGHTS[0], (), _affine(scan.to_scan)), np.full_like(scan.ink.grey, 255)


def _affine(matrix: Floats) -> Affine:
    return Affine(*(matrix[:2].ravel().round(6) + 0.0).tolist())
