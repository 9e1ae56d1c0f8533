"""Cuts each line out of its page: straight, at one size, and without its neighbours' ink or specks."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from bibscan.ocr.lines import Floats, Grey, Indices, Marks, Row, find_rows
from bibscan.records.geometry import Box
from bibscan.records.page import Layout

# A strip's rows. Tesseract's Latin network takes lines 48 pixels high.
HEIGHT = 48
BASELINE = 35
ASCENT = 26  # the height of capitals and tall letters, which is the unit of this module
MARGIN = 12
INK = 160  # darker than this is ink

_FAINT_INK = 200  # hairlines and thin dashes
_LONGEST_BLANK = 27


@dataclass(frozen=True)
class Strip:
    pixels: Grey
    block: int
    size: float  # of its type, relative to the page's main text
    zoom: float  # page pixels to one of its own
    x: Floats  # where on the page each column is
    baseline: Floats  # likewise

    @cached_property
    def inked(self) -> NDArray[np.bool_]:
        """For each column."""
        return np.asarray(self.pixels.min(axis=0) < INK)

    def box(self, left: int, right: int) -> Box:
        """Where on the page the ink of these columns is."""
        left = min(left, len(self.x) - 1)
        right = min(max(right, left + 1), len(self.x))
        if len(inked := np.flatnonzero(self.inked[left:right])):
            left, right = left + inked[0], left + inked[-1] + 1
        rows = np.flatnonzero(self.pixels[:, left:right].min(axis=1) < INK)
        top, bottom = (rows[0], rows[-1] + 1) if len(rows) else (BASELINE - ASCENT, BASELINE)
        baseline = self.baseline[left:right]
        return Box(
            max(round(self.x[left]), 0),
            max(round(baseline.min() + (top - BASELINE) * self.zoom), 0),
            round(self.x[right - 1] + self.zoom),
            round(baseline.max() + (bottom - BASELINE) * self.zoom),
        )


def cut_strips(page: Grey, layout: Layout) -> list[Strip]:
    """In reading order."""
    blocks = []
    for index, block in enumerate(layout.blocks):
        left, top = max(block.box.left, 0), max(block.box.top, 0)
        grey = page[top : block.box.bottom, left : block.box.right]
        if grey.size and (rows := find_rows(Marks(grey, _FAINT_INK), layout.x_height)):
            blocks.append((index, (left, top), rows))
    if not blocks:
        return []
    ascent = _main_ascent([row for *_, rows in blocks for row in rows])
    strips = []
    for index, corner, rows in blocks:
        sizes = [_type_size(row, layout.x_height, ascent) for row in rows]
        owners = _owners(rows, [size * ascent for size in sizes])
        for number, (row, size) in enumerate(zip(rows, sizes, strict=True)):
            if len(own := _without_specks(row, np.flatnonzero(owners[:, number]), size * ascent)):
                strips.append(_cut(row, own, size * ascent / ASCENT, corner, index, size))
    return strips


def _main_ascent(rows: list[Row]) -> float:
    return float(np.median(np.repeat([row.ascent for row in rows], [len(row.letters) for row in rows])))


def _type_size(row: Row, x_height: float, ascent: float) -> float:
    """Relative to the main text, and the same as that if in doubt."""
    size = row.ascent / ascent
    # A line may have few tall letters, or none: small capitals, or the end of a broken word.
    reaches = np.abs(row.heights / ascent - 1).min() < 0.05 and size < 0.88
    short = len(row.letters) < 8 and 0.9 * x_height < row.ascent < ascent
    return 1.0 if abs(size - 1) < 0.08 or reaches or short else size


def _owners(rows: list[Row], ascents: list[float]) -> NDArray[np.bool_]:
    """Whether each mark belongs to each row. Letters of two lines that touch belong to both."""
    marks = rows[0].marks
    every = np.arange(len(marks.x))
    elevation = np.column_stack([row.elevation(every) for row in rows]) / ascents
    beyond = np.column_stack([row.distance(every) for row in rows]) / ascents
    half = marks.height[:, None] / 2 / np.array(ascents)
    # Accents stand up to a third of the ascent over a capital; commas and cedillas hang close to the line.
    outside = np.maximum(elevation - 1.15, 1.3 * (-0.12 - elevation)).clip(0)
    nearest = (outside + 0.01 * np.minimum(beyond, 10)).argmin(axis=1)
    owners = (np.arange(len(rows)) == nearest[:, None]) & (outside < 0.35) & (half < 1)
    owners |= (np.abs(elevation - 0.35) < half) & (half > 0.7) & (half < 2.5) & (beyond < 1)
    for number, row in enumerate(rows):
        owners[row.letters, number] = True
    return np.asarray(owners)


def _without_specks(row: Row, own: Indices, ascent: float) -> Indices:
    """Leaves out dots that are no accent or punctuation of any letter, and rules above or below the line."""
    marks = row.marks
    width, height, elevation = (
        marks.width[own] / ascent,
        marks.height[own] / ascent,
        row.elevation(own) / ascent,
    )
    area = marks.area[own] / ascent**2
    rule = (width > 1.5) & (height < 0.3) & ((elevation > 0.8) | (elevation < -0.25) | (width > 15))
    small = (np.maximum(width, height) < 0.26) & ~rule
    large, dots = own[~small & ~rule], own[small]
    if not len(large):
        return np.asarray(large)
    left, right = marks.left[dots, None], marks.right[dots, None]
    apart = np.maximum(marks.left[large] - right, left - marks.right[large]).min(axis=1) / ascent
    stop = (np.abs(elevation[small] - 0.07) < 0.13) & (area[small] > 0.006)
    over_stop = (np.abs(marks.x[dots, None] - marks.x[dots[stop]]) < 0.25 * ascent).any(axis=1)
    inside = row.distance(dots) == 0
    attached = (apart < 0.08) | ((apart < 0.3) & (area[small] > 0.008))
    punctuation = over_stop & (area[small] > 0.006) & ((apart < 0.8) | inside)
    return np.concatenate([large, dots[attached | punctuation]])


def _cut(row: Row, own: Indices, zoom: float, corner: tuple[int, int], block: int, size: float) -> Strip:
    marks = row.marks
    left, right = int(marks.left[own].min() - MARGIN * zoom), int(marks.right[own].max() + MARGIN * zoom)
    columns = np.arange(left, right, dtype=float)
    baseline = row.baseline(columns)
    top = max(int(baseline.min() - BASELINE * zoom) - 1, 0)
    bottom = max(int(baseline.max() + (HEIGHT - BASELINE) * zoom) + 2, top + 1)
    is_own = np.zeros(len(marks.x) + 1, np.uint8)
    is_own[own + 1] = 255
    # Widened, to keep the grey edges and the hairlines that are too faint to count as ink.
    reach = 2 * round(2.5 * zoom) + 1
    labels = marks.labels[top:bottom]
    mine = is_own.take(labels)
    keep = np.asarray(cv2.dilate(mine, np.ones((reach, reach), np.uint8)), np.uint8) & ~((labels > 0) * ~mine)
    band = marks.grey[top:bottom] | ~keep

    height = max(round(HEIGHT * zoom), 1)
    offsets = (np.arange(height) + 0.5) * HEIGHT * zoom / height - BASELINE * zoom - 0.5
    from_y = (baseline - top).astype(np.float32) + offsets.astype(np.float32)[:, None]
    from_x = np.tile(columns.astype(np.float32), (height, 1))
    straight = cv2.remap(band, from_x, from_y, cv2.INTER_LINEAR, borderValue=(255,))
    width = round(len(columns) / zoom)
    pixels = cv2.resize(
        straight, (width, HEIGHT), interpolation=cv2.INTER_AREA if zoom > 1 else cv2.INTER_CUBIC
    )
    # The network imagines letters in a long blank, such as that before a page number.
    inked = (pixels.min(axis=0) < 220).view(np.uint8)
    kept = np.flatnonzero(cv2.dilate(inked[None], np.ones((1, _LONGEST_BLANK), np.uint8)))
    x = left + kept * len(columns) / width
    return Strip(
        pixels[:, kept].astype(np.uint8), block, size, zoom, x + corner[0], row.baseline(x) + corner[1]
    )
