"""What every reader gives: lines as the file has them, before columns and indents are known."""

from typing import NamedTuple

from bibscan.records.geometry import Box
from bibscan.records.page import Word


class Fragment(NamedTuple):
    """A line, or a part of one such as a hanging number. It has at least one word."""

    words: list[Word]
    x_height: float | None = None  # where the file tells it


class Sheet(NamedTuple):
    width: float  # 0 where the file does not tell
    height: float
    fragments: list[Fragment]


def box_of(left: float, top: float, right: float, bottom: float) -> Box:
    """Raises ValueError for a place that no page has."""
    if not all(abs(edge) < 1e7 for edge in (left, top, right, bottom)):
        raise ValueError("a coordinate is out of range")
    (left, right), (top, bottom) = sorted((left, right)), sorted((top, bottom))
    return Box(round(left), round(top), round(right), round(bottom))


def stand_in(row: int, text: str) -> Box:
    """The place of a line for which the file gives none."""
    return Box(0, 50 * row, 20 * len(text), 50 * row + 40)
