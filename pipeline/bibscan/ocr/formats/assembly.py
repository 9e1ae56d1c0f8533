"""Makes a page of a sheet's fragments: level, in reading order, with indents and wide gaps."""

import math
import re
from itertools import pairwise
from statistics import median

from msgspec.structs import replace

from bibscan.ocr.formats.columns import arrange
from bibscan.ocr.formats.sheet import Fragment, Sheet
from bibscan.records.geometry import Affine, Box
from bibscan.records.page import Block, Layout, Line, Page, Word

_LEAST_SKEW = 0.003
_TALL = re.compile(r"[^\Wacegm-su-z]")
_DEEP = re.compile(r"[gjpqyQJçş,;()\[\]/]")
# The height of a word in x-heights, by whether it has ascenders and descenders.
_HEIGHTS = {(False, False): 1.0, (False, True): 1.45, (True, False): 1.52, (True, True): 1.97}


def page_alone(sheet: Sheet) -> Page:
    """For an OCR file without a scan. `to_scan` leads back to the file's own coordinates."""
    angle = math.atan(_skew(sheet.fragments))
    cos, sin = math.cos(angle), math.sin(angle)
    fragments, to_scan = sheet.fragments, Affine()
    if abs(angle) > _LEAST_SKEW:
        to_scan = Affine(cos, -sin, 0, sin, cos, 0)
        fragments = [moved(fragment, Affine(cos, sin, 0, -sin, cos, 0)) for fragment in fragments]
    page = assemble(fragments, Layout(round(sheet.width), round(sheet.height), 1, to_scan=to_scan))
    if (sheet.width and sheet.height) or not page.lines:
        return page
    extent = Box.around(line.box for line in page.lines)
    return replace(page, layout=replace(page.layout, width=extent.right, height=extent.bottom))


def moved(fragment: Fragment, by: Affine) -> Fragment:
    """Words keep their shape, since the box around a turned box would grow."""
    across, down = math.hypot(by.a, by.d) / 2, math.hypot(by.b, by.e) / 2
    words = []
    for word in fragment.words:
        left, top, right, bottom = word.box
        x, y = by.point((left + right) / 2, (top + bottom) / 2)
        dx, dy = (right - left) * across, (bottom - top) * down
        words.append(replace(word, box=Box(round(x - dx), round(y - dy), round(x + dx), round(y + dy))))
    return Fragment(words, fragment.x_height and fragment.x_height * 2 * down)


def assemble(fragments: list[Fragment], layout: Layout) -> Page:
    if not fragments:
        return Page(replace(layout, blocks=()))
    sizes = [max(fragment.x_height or _x_height(fragment.words), 1) for fragment in fragments]
    x_height = median([size for size, each in zip(sizes, fragments, strict=True) for _ in each.words])
    fragments = [
        part for each, size in zip(fragments, sizes, strict=True) for part in _parts(each.words, size)
    ]
    boxes = [Box.around([word.box for word in fragment.words]) for fragment in fragments]
    blocks: list[Block] = []
    lines = []
    for column, rows in arrange(boxes, x_height):
        places = [boxes[row[0]] if len(row) == 1 else Box.around(boxes[at] for at in row) for row in rows]
        block = Box.around(places)
        for row, box in zip(rows, places, strict=True):
            size = fragments[max(row, key=lambda at: len(fragments[at].words))].x_height or x_height
            words = _with_gaps([word for at in row for word in fragments[at].words], size)
            indent = round((box.left - block.left) / x_height, 2)
            lines.append(Line(words, box, round(size, 1), indent, len(blocks)))
        blocks.append(Block(block, column))
    return Page(replace(layout, x_height=round(x_height, 1), blocks=tuple(blocks)), tuple(lines))


def _parts(words: list[Word], x_height: float) -> list[Fragment]:
    """Divided at wide spaces, since OCR may have read a line across two columns."""
    wide = (at for at in range(1, len(words)) if words[at].box[0] - words[at - 1].box[2] > 2 * x_height)
    return [Fragment(words[start:end], x_height) for start, end in pairwise([0, *wide, len(words)])]


def _x_height(words: list[Word]) -> float:
    if all(word.box[1::2] == words[0].box[1::2] for word in words[1:]):  # they share the line's box
        measured = [("".join(word.text for word in words), words[0].box)]
    else:
        longest = sorted(words, key=lambda word: -len(word.text))[:5]
        measured = [(word.text, word.box) for word in longest]
    return median(
        (box.bottom - box.top) / _HEIGHTS[bool(_TALL.search(text)), bool(_DEEP.search(text))]
        for text, box in measured
    )


def _skew(fragments: list[Fragment]) -> float:
    sample = [each.words for each in fragments if len(each.words) > 4]
    level = ([w.box for w in words if not _DEEP.search(w.text)] for words in sample[:: len(sample) // 12 + 1])
    ends = [(boxes[0], boxes[-1]) for boxes in level if boxes]
    slopes = [(b.bottom - a.bottom) / (b.right - a.right) for a, b in ends if b.right > a.right]
    return median(slopes) if len(slopes) > 4 else 0


def _with_gaps(words: list[Word], x_height: float) -> tuple[Word, ...]:
    """A justified line stretches all its spaces alike, so a wide gap stands out from the others."""
    spaces = [after.box.left - before.box.right for before, after in pairwise(words)]
    if len(spaces) > 1 and max(spaces) > 1.5 * x_height:
        usual = sorted(spaces)[(len(spaces) - 1) // 2]
        for at, space in enumerate(spaces, 1):
            if space > max(usual + x_height, 1.5 * x_height, 1.25 * usual):
                words[at] = replace(words[at], gap_before=True)
    return tuple(words)
