"""Pages: as the preprocess stage lays them out, and as the ocr stage reads them.

Boxes are in the coordinates of the prepared page, which is upright and cropped. `to_scan` leads back
to the scan as an image viewer shows it.
"""

from typing import Literal, NamedTuple

from bibscan.records.base import Record
from bibscan.records.geometry import Affine, Box

Style = Literal["italic", "smallcaps", "bold"]


class StyleSpan(NamedTuple):
    start: int
    end: int
    style: Style


class Block(Record, frozen=True):
    """A stretch of one column, or a band across the columns such as a heading or running head."""

    box: Box
    column: int | None = 0  # from the left; None for a band across several columns


class Layout(Record, frozen=True):
    """One prepared page. A blank page has no blocks."""

    width: int
    height: int
    x_height: float  # of the main text: the unit in which later stages measure
    blocks: tuple[Block, ...] = ()  # in reading order
    to_scan: Affine = Affine()
    # Of a dewarped page: what to add to `to_scan` at the points of an even 9 x 9 grid over it, row by row.
    bends: tuple[tuple[int, int], ...] = ()


class Word(Record, frozen=True):
    """Text between spaces, its punctuation included, with small capitals in mixed case."""

    text: str
    box: Box
    confidence: float = 1.0  # 0 to 1
    styles: tuple[StyleSpan, ...] = ()  # offsets into `text`, as "Ay,M.–Su," mixes styles
    gap_before: bool = False  # a deliberate wide gap, as distinct from a stretched space
    superscript: bool = False  # raised, like the mark of a footnote


class Line(Record, frozen=True):
    words: tuple[Word, ...]  # never empty
    box: Box
    x_height: float
    indent: float = 0.0  # from the left edge of its block, in x-heights of the page's main text
    block: int = 0  # index into the layout's blocks
    paragraph_start: bool | None = None  # only where an OCR file says so

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


class Page(Record, frozen=True):
    layout: Layout
    lines: tuple[Line, ...] = ()  # in reading order
    measured: bool = True  # False where the format has no boxes (WordML, text) and they are estimates
