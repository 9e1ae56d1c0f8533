"""An entry's text in its printed styles, with its fields marked."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

Stretch = tuple[int, int, str]


class Run(NamedTuple):
    text: str
    styles: str  # CSS classes


class Piece(NamedTuple):
    label: str  # empty between fields
    runs: list[Run]


def marked(text: str, fields: Sequence[Stretch], styles: Sequence[Stretch]) -> list[Piece]:
    return [Piece(label, _runs(text, start, end, styles)) for start, end, label in covering(text, fields)]


def covering(text: str, fields: Sequence[Stretch]) -> Iterator[Stretch]:
    """The fields, and what lies between them with an empty label."""
    done = 0
    for start, end, label in (*fields, (len(text), len(text), "")):
        if done < start:
            yield done, start, ""
        if start < end:
            yield start, end, label
        done = end


def _runs(text: str, start: int, end: int, styles: Sequence[Stretch]) -> list[Run]:
    edges = (edge for first, stop, _ in styles for edge in (first, stop))
    cuts = sorted({start, end, *(edge for edge in edges if start < edge < end)})
    return [
        Run(text[left:right], " ".join(style for first, stop, style in styles if first <= left < stop))
        for left, right in pairwise(cuts)
    ]
