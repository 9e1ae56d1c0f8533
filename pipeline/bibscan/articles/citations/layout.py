"""The places where a reference could begin, and what the lines of a list say about each."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from bibscan.articles.citations.openings import opening_form

_LINE_START = re.compile(r"\n\s*+(?=\S)")
_SENTENCE_START = re.compile(r"(?:[.?)\]]|\d|/\S+)\s+(?=[^\W\d]|[-–—_]{2})")
_ADDRESS = re.compile(r"(?:https?:|www\.|\b10\.\d{4,5}/)\S*$")
_UNFINISHED = re.compile(
    r"(?:[^\d\s)\]][,;]|[:&(/–-]|\s(?:and|und|et|e|y|[Ii]n|de|of|the|[Ee]ds?\.|[Tt]rad\.))$"
)
_INITIAL = re.compile(r"(?<![^\s.,-])(?<!\d\s)[^\W\d_a-z]\.$")
_LOWER_CASE = re.compile(r"[a-zà-ÿ]{4,}[\s,.]")
_NO_END = -6.0
_CERTAIN = 10.0
_LONGEST_LINE = 500  # characters on average; longer ones are whole paragraphs


class Place(NamedTuple):
    at: int
    line: str  # the text before it, back to the start of its line
    space: str  # between the two
    ending: float  # how much that text looks like the end of a reference
    form: str  # of the words after it


def places_in(text: str) -> list[Place]:
    """The starts of lines; and of sentences, where lines are too few to hold the references."""
    starts = {match.end() for match in _LINE_START.finditer(text)}
    first = len(text) - len(text.lstrip())
    starts = {at for at in starts if at > first}
    if not starts or len(text) > _LONGEST_LINE * (len(starts) + 1):
        starts |= {match.end() for match in _SENTENCE_START.finditer(text, first)}
    places = []
    for at in sorted({first, *starts}):
        near = text[max(at - _LONGEST_LINE, 0) : at]
        before = near.rstrip()
        line = before[before.rfind("\n") + 1 :]
        places.append(Place(at, line, near[len(before) :], _ending(line), opening_form(text, at)))
    return places


def layout_scores(text: str, places: Sequence[Place], opening: Sequence[Place]) -> list[float]:
    """Blank lines, indents and room to spare count as far as they set the likely `opening` places apart."""
    running_on = [
        place for place in places[1:] if place.ending == _NO_END or _LOWER_CASE.match(text, place.at)
    ]
    lengths = sorted(len(place.line) for place in places[1:] if "\n" in place.space)
    if 2 * len(lengths) < len(places) - 1 or not lengths:
        return [2.0 * ("\n" in place.space) for place in places]
    width = lengths[len(lengths) * 9 // 10]
    if len(running_on) <= len(places) // 15 and (
        width > 130 or lengths[len(lengths) * 2 // 3] < 0.88 * width
    ):
        return [_CERTAIN * 0.7] * len(places)  # a reference a line
    reaches = sorted(_reach(text, place) for place in running_on)
    full = max(reaches[len(reaches) // 20] if len(reaches) > 2 else 0.9 * width, 0.8 * width)
    spacing = _shares(opening)
    spacing.subtract(_shares(running_on) if opening and running_on else spacing)
    return [
        spacing[place.space] * _CERTAIN / 100 + _room(min(full, width + 1) - _reach(text, place))
        for place in places
    ]


def _shares(places: Sequence[Place]) -> Counter[str]:
    counts = Counter(place.space for place in places)
    return Counter({space: 100 * count // len(places) for space, count in counts.items()})


def _reach(text: str, place: Place) -> int:
    """How long the line before would be with the next word on it."""
    return len(place.line) + 1 + len(text[place.at : place.at + 200].split(maxsplit=1)[0])


def _room(spare: float) -> float:
    return -0.5 if spare <= 0 else min(2.0 + spare / 2, _CERTAIN)


def _ending(line: str) -> float:
    if _ADDRESS.search(line, line.rfind(" ") + 1):
        return 1.0
    tail = line[-8:]
    if _UNFINISHED.search(tail):
        return _NO_END
    if _INITIAL.search(tail) or tail.endswith(","):
        return -3.0
    return (
        1.0
        if tail.endswith(".")
        else 0.5
        if tail[-1:].isdecimal() or tail.endswith((")", "]", ">"))
        else -2.0
    )
