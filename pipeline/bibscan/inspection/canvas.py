"""A picture to draw on in the coordinates of a prepared page, whatever lies underneath."""

from collections.abc import Callable
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from bibscan.preprocess.tracing import on_scan
from bibscan.records.geometry import Box
from bibscan.records.page import Layout, Page

Colour = tuple[int, int, int]
Point = tuple[float, float]

UNIT = 18  # pixels to an x-height
_MARGIN = 12 * UNIT  # room for labels
_LONGEST_SIDE = 6000


@cache
def font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    try:
        return ImageFont.truetype("DejaVuSans.ttf", size)
    except OSError:
        return ImageFont.load_default(size)


class Canvas:
    def __init__(self, ground: Image.Image, x_height: float, place: Callable[[float, float], Point]) -> None:
        """`place` leads from the prepared page to `ground`, on which the print has this x-height."""
        self._zoom = min(UNIT / max(x_height, 1), _LONGEST_SIDE / max(ground.size))
        self._place = place
        width, height = (max(1, round(side * self._zoom)) for side in ground.size)
        self.image = Image.new("RGB", (width + 2 * _MARGIN, height + 2 * UNIT), "white")
        self.image.paste(ground.resize((width, height), reducing_gap=2), (_MARGIN, UNIT))
        self._pen = ImageDraw.Draw(self.image, "RGBA")

    @staticmethod
    def over_scan(scan: Image.Image, layout: Layout) -> "Canvas":
        """The scan is turned upright, but not otherwise straightened."""
        along = complex(layout.to_scan.a, layout.to_scan.d)
        turns = round(np.angle(along) / (np.pi / 2)) % 4
        width, height = scan.size

        def place(x: float, y: float) -> Point:
            x, y = on_scan(layout, x, y)
            return [(x, y), (y, width - x), (width - x, height - y), (height - y, x)][turns]

        return Canvas(scan.rotate(90 * turns, expand=True), layout.x_height * abs(along), place)

    @staticmethod
    def over_prepared(image: Image.Image, layout: Layout) -> "Canvas":
        return Canvas(image, layout.x_height, lambda x, y: (x, y))

    @staticmethod
    def over_text(page: Page) -> "Canvas":
        """For an OCR file without a scan: its words, each where the file puts it."""
        layout = page.layout
        shrink = max(layout.x_height / UNIT, layout.width / _LONGEST_SIDE, layout.height / _LONGEST_SIDE)
        paper = Image.new("L", (int(layout.width / shrink) + 1, int(layout.height / shrink) + 1), 255)
        canvas = Canvas(paper, layout.x_height / shrink, lambda x, y: (x / shrink, y / shrink))
        for line in page.lines:
            for word in line.words:
                left, right = (canvas._at(x, line.box.bottom) for x in (word.box.left, word.box.right))
                fitting = UNIT * (right[0] - left[0]) / max(font(UNIT).getlength(word.text), 1)
                size = int(np.clip(fitting, 8, 1.6 * UNIT))
                canvas._pen.text(left, word.text, "black", font(size), anchor="ld")
        return canvas

    def shade(self, box: Box, colour: Colour) -> None:
        self._pen.polygon(self._around(box), (*colour, 85))

    def outline(self, box: Box, colour: Colour, width: int = 2) -> None:
        points = self._around(box)
        self._pen.line([*points, points[0]], colour, width)

    def line(self, points: list[Point], colour: Colour, width: int) -> None:
        self._pen.line([self._at(*point) for point in points], colour, width)

    def label(self, point: Point, text: str, colour: Colour, anchor: str) -> None:
        at = self._at(*point)
        left, top, right, bottom = self._pen.textbbox(at, text, font(UNIT), anchor)
        self._pen.rectangle((left - 2, top - 2, right + 2, bottom + 2), (255, 255, 255, 215))
        self._pen.text(at, text, colour, font(UNIT), anchor)

    def _at(self, x: float, y: float) -> Point:
        x, y = self._place(x, y)
        return _MARGIN + x * self._zoom, UNIT + y * self._zoom

    def _around(self, box: Box) -> list[Point]:
        """With points along each side, since a warped page bends them."""
        corners = [(box.left, box.top), (box.right, box.top), (box.right, box.bottom), (box.left, box.bottom)]
        sides = zip(corners, [*corners[1:], corners[0]], strict=True)
        return [
            self._at(x0 + (x1 - x0) * step / 4, y0 + (y1 - y0) * step / 4)
            for (x0, y0), (x1, y1) in sides
            for step in range(4)
        ]
