"""The stage's working units: a printed line with what has been learnt of it, and a run of such lines."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from bibscan.records.geometry import Box
from bibscan.records.page import Page, Style, Word
from bibscan.records.volume import PassageKind


@dataclass(slots=True, eq=False)
class Row:
    """Lengths are in x-heights of the page's main text."""

    page: int
    line: int
    block: int
    column: int | None
    measured: bool
    unit: float  # the x-height in pixels
    size: float  # its own x-height
    paragraph_start: bool | None
    words: tuple[Word, ...]
    text: str = ""
    left: float = 0
    right: float = 0
    baseline: float = 0

    # From `margins`.
    indent: float = 0
    room: float = 0  # to the right margin
    level: int | None = None  # 0 at the margin, 1 at the next stop, 2 beyond; None if its column has but one
    beyond: float = 0  # how far right of its column's innermost usual indent it begins
    space_above: float | None = None  # in lines, beyond the usual; None at the top of a column
    after_break: bool = False  # the page before it is missing

    def __post_init__(self) -> None:
        self.use(self.words)

    def use(self, words: tuple[Word, ...]) -> None:
        self.words = words
        self.text = " ".join([word.text for word in words])
        speck = len(words) > 1 and words[0].text in _SPECKS
        self.left, self.right = words[speck].box.left / self.unit, words[-1].box.right / self.unit
        # From the line's start, where skew does not count, and from words that stay above it.
        level = [word.box.bottom for word in words[:5] if word.text.isalpha() and _DEEP.isdisjoint(word.text)]
        lowest = min([word.box.bottom for word in words[:5] if len(word.text) > 1] or [words[0].box.bottom])
        deep = not level and any(
            not _DEEP.isdisjoint(word.text) for word in words if word.box.bottom == lowest
        )
        self.baseline = (min(level) if level else lowest) / self.unit - 0.4 * (deep and self.measured)

    @property
    def box(self) -> Box:
        return Box.around([word.box for word in self.words])

    @property
    def width(self) -> float:
        return self.right - self.left

    def is_all(self, style: Style) -> bool:
        styled = [any(span.style == style for span in w.styles) for w in self.words if len(w.text) > 2]
        return sum(styled) > 0.7 * len(styled)


_DEEP = frozenset("gjpqyQçşğąęÇŞ()[],;")
_SPECKS = frozenset(".,:;'`‘’|¦!\\")


@dataclass(slots=True, eq=False)
class Paragraph:
    kind: Literal["entry", "heading"] | PassageKind
    rows: list[Row]
    label: str = ""  # an entry's number, a note's mark, or a heading's code
    flags: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join([row.text for row in self.rows])


def rows_of(page: Page, index: int) -> list[Row]:
    unit, blocks = max(page.layout.x_height, 1), page.layout.blocks
    return [
        Row(
            index,
            at,
            line.block,
            blocks[line.block].column if line.block < len(blocks) else 0,
            page.measured,
            unit,
            line.x_height / unit,
            line.paragraph_start,
            line.words,
        )
        for at, line in enumerate(page.lines)
    ]


def without(rows: Iterable[Row], taken: Iterable[Paragraph]) -> list[Row]:
    gone = {row for paragraph in taken for row in paragraph.rows}
    return [row for row in rows if row not in gone]
