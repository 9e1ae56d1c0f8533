"""Pages for formats that have no boxes. Indents, centring and blank lines are kept as estimated ones."""

from collections.abc import Sequence
from typing import NamedTuple

from bibscan.ocr.formats.runs import Run, words_of
from bibscan.records.geometry import Box
from bibscan.records.page import Block, Layout, Line, Page

X_HEIGHT = 20  # and the width of a character
_PITCH = 50


class TypedLine(NamedTuple):
    runs: Sequence[Run]
    indent: float = 0  # in characters
    blank_before: float = 0  # in lines
    paragraph_start: bool | None = None
    centred: bool = False
    size: float = 1  # against the main text


def typed_page(typed: Sequence[TypedLine], measure: float) -> Page:
    """`measure` is the length of a full line in characters. Longer ones are squeezed into it."""
    width = round(max(measure, 1) * X_HEIGHT)
    lines, top = [], 0
    for line in typed:
        length = min(sum(len(run.text) for run in line.runs) * X_HEIGHT, width)
        left = (width - length) // 2 if line.centred else round(line.indent * X_HEIGHT)
        top += round((1 + line.blank_before) * _PITCH)
        place = Box(left, top, max(min(left + length, width), left + 1), top + 2 * X_HEIGHT)
        if words := words_of(line.runs, place):
            box = Box.around(word.box for word in words)
            size, indent = X_HEIGHT * line.size, box.left / X_HEIGHT
            lines.append(Line(tuple(words), box, size, indent, paragraph_start=line.paragraph_start))
    blocks = (Block(Box(0, 0, width, top + _PITCH)),) if lines else ()
    return Page(Layout(width, top + _PITCH, X_HEIGHT, blocks), tuple(lines), measured=False)
