"""Printed page numbers: read from the edge of a page, and checked against those of its neighbours."""

import re
from collections import Counter
from collections.abc import Sequence

from bibscan.text.roman import ROMAN

_DECORATION = "-–—[]()·•*|_ "
_ALONE = re.compile(r"(?:(?:page|seite|p\.|s\.) ?)?(\w{1,7})(?: (?:of|von|/) \d+)?", re.IGNORECASE)
_REACH = 4  # pages


def number_in(token: str) -> str:
    token = token.strip(_DECORATION)
    if token.isascii() and token.isdigit():
        return token if len(token) < 5 else ""
    return token if ROMAN.fullmatch(token.upper()) and set(token) <= set("ivxl") else ""


def lone_number(text: str) -> str:
    """The number of a line that holds nothing else: "— 8 —", "Page 24", "xii"."""
    found = _ALONE.fullmatch(text.strip(_DECORATION))
    return number_in(found[1]) if found else ""


def offsets_near(readings: Sequence[Sequence[str]], page: int) -> Counter[int]:
    """How far the numbers on other pages nearby are from those pages' positions."""
    near = range(max(page - _REACH, 0), min(page + _REACH + 1, len(readings)))
    return Counter(
        int(read) - at for at in near if at != page for read in set(readings[at]) if read.isdigit()
    )


def settle(readings: Sequence[Sequence[str]]) -> list[str]:
    """One number for each page, from the candidates on each. Neighbours mend a misread or unprinted one."""
    numbers = []
    for page, candidates in enumerate(readings):
        offsets = offsets_near(readings, page)
        fitting = [read for read in candidates if read.isdigit() and int(read) - page in offsets]
        agreed = [
            page + offset for offset, votes in offsets.most_common(1) if votes > 1 and page + offset > 0
        ]
        roman = [read for read in candidates if not read.isdigit()]
        numbers.append(next(iter([*fitting, *roman, *map(str, agreed), *candidates]), ""))
    return numbers
