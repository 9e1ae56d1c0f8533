"""Tells a deliberate wide gap, as between author and title, from a space that justification stretched.

Stretching widens all spaces of a line alike, so each is compared with the others of its line.
"""

import re
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

_LABEL = re.compile(r"[\[(]?\d+[a-z]?[.\])]?\.?|\W")  # a hanging number or bullet
_ALWAYS = 6.0  # x-heights


class Space(NamedTuple):
    width: float  # in x-heights
    after: str  # the word before it


def find_gaps(lines: Sequence[Sequence[Space]]) -> list[list[bool]]:
    """For each space of each line of a page."""
    widths = [space.width for line in lines for space in line]
    usual = median(widths) if widths else 0.0
    excess = [[_excess(line, index, usual) for index in range(len(line))] for line in lines]
    plain = sum(
        wide > 1 and space.after[-1].isalpha()
        for line, wides in zip(lines, excess, strict=True)
        for space, wide in zip(line, wides, strict=True)
    )
    # Many printers widen the space after a sentence. There it takes more, unless the page has other gaps.
    after_stop = 1.0 if plain >= 2 else 1.4
    return [
        [
            space.width > _ALWAYS or wide > (after_stop if space.after[-1] in ".:;?!" else 1)
            for space, wide in zip(line, wides, strict=True)
        ]
        for line, wides in zip(lines, excess, strict=True)
    ]


def _excess(line: Sequence[Space], index: int, usual: float) -> float:
    """How much wider the space is than the others, where 1 is just enough for a gap."""
    first = 1 if _LABEL.fullmatch(line[0].after) else 0
    if index < first:
        return 0.0
    others = sorted(space.width for at, space in enumerate(line) if at >= first and at != index)
    normal = others[len(others) // 2] if len(others) > 2 else max([*others[:1], usual])
    return (line[index].width - normal) / (0.55 + 0.25 * normal)
