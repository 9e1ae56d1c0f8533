"""The topmost or lowest line of a page, which may be a running head or foot."""

import re
from dataclasses import dataclass
from itertools import pairwise

from bibscan.entries.page.margins import line_pitch
from bibscan.entries.page.page_numbers import lone_number, number_in
from bibscan.entries.rows import Row
from bibscan.records.page import Word
from bibscan.text.folding import fold

_NO_LETTER = re.compile(r"[\W\d_]+")
_LIKE_A_NUMBER = re.compile(r"(?=.*\d)\w{1,4}")


@dataclass
class Edge:
    rows: list[Row]  # several, where it is in pieces over the columns
    text: str
    key: str  # its letters
    apart: float  # blank lines between it and the text
    isolated: bool  # more of them than between the page's paragraphs
    aside: bool  # it begins far from the left margin
    numbers: list[str]  # that could be the page's
    numbered: bool  # it has one at an end, though perhaps a garbled one
    set_off: bool  # which stands far from the rest
    divided: bool  # small type in parts that lie far apart
    listed: bool  # it begins with a number that goes on in other lines, like an entry


def edge_of(rows: list[Row], top: bool) -> Edge:
    ordered = sorted(rows, key=lambda row: row.baseline, reverse=not top)
    own = [row for row in ordered[:4] if abs(row.baseline - ordered[0].baseline) < 1.2]
    pitch, rest = line_pitch(rows), ordered[len(own) :]
    apart = abs(rest[0].baseline - ordered[0].baseline) / pitch - 1 if rest else 0
    spaces = sorted((b.baseline - a.baseline) / pitch - 1 for a, b in pairwise(rows[1:-1]))
    spacing = max(spaces[len(spaces) * 5 // 6], 0) if len(spaces) > 5 else 0
    own.sort(key=lambda row: row.left)
    text = " ".join(row.text for row in own)
    ends = _numbers_at_ends([word for row in own for word in row.words], own[0])
    farthest = [token for token, gap in ends if gap and gap == max(gap for _, gap in ends)]
    read = [lone] if (lone := lone_number(text)) else map(number_in, farthest or [token for token, _ in ends])
    first = own[0].words[0].text
    listed = first.isdecimal() and any(
        row.words[0].text == str(int(first[:9]) + (1 if top else -1)) for row in rest
    )
    return Edge(
        own,
        text,
        _NO_LETTER.sub("", fold(text)),
        apart,
        isolated=apart > spacing + 0.3,
        aside=own[0].left - min(row.left for row in rows) > 12,
        numbers=[number for number in read if number],
        numbered=any(gap or number_in(token) for token, gap in ends),
        set_off=any(gap > 1 for _, gap in ends),
        divided=own[0].size < 0.95
        and any(b.box.left - a.box.right > 15 * own[0].unit for a, b in pairwise(own[0].words)),
        listed=listed,
    )


def _numbers_at_ends(words: list[Word], row: Row) -> list[tuple[str, int]]:
    """Each with how it is parted from the rest: 0 by a space, 1 by a wide one, 2 by a blank stretch."""
    ends = []
    for word, (before, after) in ((words[0], words[:2]), (words[-1], words[-2:])) if len(words) > 1 else ():
        if _LIKE_A_NUMBER.fullmatch(word.text) or number_in(word.text) == word.text:
            far = after.box.left - before.box.right > 4 * row.unit if row.measured else after.gap_before
            ends.append((word.text, 2 if far else int(after.gap_before)))
    return ends
