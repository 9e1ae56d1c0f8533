"""Confidence by page, as the coordinates of an SVG drawing."""

from collections.abc import Sequence
from typing import NamedTuple

from bibscan.records.report import PageConfidence

WIDTH, HEIGHT = 640, 120


class Point(NamedTuple):
    x: float
    y: float
    page: str
    value: float


def series(pages: Sequence[PageConfidence]) -> dict[str, list[Point]]:
    step = WIDTH / max(1, len(pages))
    return {
        measure: [
            Point(round((index + 0.5) * step, 1), round(HEIGHT * (1 - value), 1), page.page, value)
            for index, page in enumerate(pages)
            if (value := getattr(page, measure)) is not None
        ]
        for measure in ("reading", "segmentation")
    }
