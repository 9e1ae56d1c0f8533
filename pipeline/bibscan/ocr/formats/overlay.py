"""Lays existing OCR over the pages that were prepared from its scan."""

import math
from collections.abc import Sequence

from bibscan.ocr.formats.assembly import assemble, moved
from bibscan.ocr.formats.sheet import Fragment, Sheet
from bibscan.records.geometry import Affine, Box
from bibscan.records.page import Layout, Page


def pages_over(sheet: Sheet, layouts: Sequence[Layout], scan_size: tuple[int, int]) -> list[Page]:
    """The sheet shows the whole scan, upright and in any unit. Facing pages share its lines."""
    maps = [_then(_onto_scan(sheet, layout, *scan_size), _inverse(layout.to_scan)) for layout in layouts]
    shares: list[list[Fragment]] = [[] for _ in layouts]
    for fragment in sheet.fragments:
        parts: dict[int, Fragment] = {}
        for word in fragment.words:
            nearest = min(range(len(maps)), key=lambda at: _distance(word.box, maps[at], layouts[at]))
            parts.setdefault(nearest, Fragment([], fragment.x_height)).words.append(word)
        for at, part in parts.items():
            shares[at].append(moved(part, maps[at]))
    return [assemble(share, layout) for share, layout in zip(shares, layouts, strict=True)]


def _onto_scan(sheet: Sheet, layout: Layout, width: int, height: int) -> Affine:
    quarters = round(math.atan2(layout.to_scan.d, layout.to_scan.a) / (math.pi / 2)) % 4
    upright = (height, width) if quarters % 2 else (width, height)
    x, y = (upright[0] / sheet.width, upright[1] / sheet.height) if sheet.width and sheet.height else (1, 1)
    return (
        Affine(x, 0, 0, 0, y, 0),
        Affine(0, -y, width, x, 0, 0),
        Affine(-x, 0, width, 0, -y, height),
        Affine(0, y, 0, -x, 0, height),
    )[quarters]


def _distance(box: Box, onto: Affine, layout: Layout) -> float:
    x, y = onto.point((box.left + box.right) / 2, (box.top + box.bottom) / 2)
    return max(-x, x - layout.width, 0) + max(-y, y - layout.height, 0)


def _inverse(map_: Affine) -> Affine:
    a, b, c, d, e, f = map_
    scale = a * e - b * d
    return Affine(*(value / scale for value in (e, -b, b * f - c * e, -d, a, c * d - a * f)))


def _then(first: Affine, second: Affine) -> Affine:
    (a, d), (b, e) = (second._replace(c=0, f=0).point(*each) for each in (first[::3], first[1::3]))
    c, f = second.point(first.c, first.f)
    return Affine(a, b, c, d, e, f)
