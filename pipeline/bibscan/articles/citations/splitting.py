"""Cutting a reference list into references, even where neither indents nor blank lines show them.

Each place where one could begin gets a score from the text around it, and from the body's citations.
The best sequence of such places then has a year in each reference and keeps the list's order.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence, Set
from itertools import pairwise

from bibscan.articles.citations.layout import Place, layout_scores, places_in
from bibscan.articles.citations.mention import Stretch
from bibscan.articles.citations.numbering import numbered_starts
from bibscan.articles.citations.openings import PERSONAL
from bibscan.articles.citations.words import YEAR, key_of, keys_in, year_key
from bibscan.articles.settings import ArticleSettings, phrases

Cited = Set[tuple[str, str]]  # names and the years that follow them in the body

_YEAR = re.compile(rf"{YEAR}(?<![/=_-]....)")
_FIRST_WORD = re.compile(r"[^\W\d_]{2,}")
# Habits that a list has or has not, and what it counts if a place shows the habit or lacks it.
_HABITS = (
    (
        re.compile(rf"(?:[^\W\d_a-z][^\s\d:]*+|[a-z]{{1,3}}\b|[\s&,;./_–—()\[-])++{YEAR}"),
        2.0,
        -1.0,
    ),  # names, year
    (re.compile(r"(?:[AO] )?[A-ZÀ-Þ]{2,}\b|[-–—_]"), 2.0, -1.5),  # capitals
)
_FARTHEST = 25  # places that one reference can pass over
_HOPELESS = -5.0
_SHORTEST = 30  # characters


class ListSplitter:
    def __init__(self, settings: ArticleSettings) -> None:
        self._access = re.compile(rf"{phrases(settings.lists.access)}|In\s?:|In\s(?=[A-Z]\.)|https?:|www\.")
        self._undated = re.compile(rf"[(\[.,] ?{phrases(settings.citations.undated)}")

    def references(self, text: str, section: Stretch, cited: Cited) -> list[Stretch]:
        start, end = section
        listing = text[start:end]
        starts = numbered_starts(listing) or self._starts(listing, cited)
        return [
            (
                start + first,
                start + first + len(listing[first:last].rstrip()),
            )
            for first, last in pairwise([*starts, len(listing)])
        ]

    def _starts(self, text: str, cited: Cited) -> list[int]:
        places = places_in(text)
        likely = _likely(text, places)
        usual = {place.form for place in likely}
        habits = [
            habit for habit in _HABITS if 2 * sum(_shows(habit[0], text, p) for p in likely) > len(likely)
        ]
        scored: list[tuple[Place, float]] = []
        for place, layout in zip(places, layout_scores(text, places, likely), strict=True):
            score = layout + place.ending + self._opening(text, place, usual)
            if score > _HOPELESS or not scored:
                score += sum(plus if _shows(habit, text, place) else minus for habit, plus, minus in habits)
                scored.append((place, score + 2.0 * _is_cited(text, place.at, cited)))
        years = sorted(
            match.start() for pattern in (_YEAR, self._undated) for match in pattern.finditer(text)
        )
        return _best_sequence(text, scored, years, _is_alphabetical(text, likely))

    def _opening(self, text: str, place: Place, usual: Set[str]) -> float:
        if self._access.match(text, place.at):
            return -9.0
        if not place.form:
            return -6.0
        return (
            2.0 if place.form in usual or place.form == "ditto" else -1.0 if place.form in PERSONAL else -2.0
        )


def _likely(text: str, places: Sequence[Place]) -> list[Place]:
    """The places that follow a stop and open as this list's references mostly do."""
    first, *others = places
    named = [place for place in others if place.ending > 0 and place.form in PERSONAL]
    if first.form in PERSONAL and not any("\n" in place.space for place in others):
        # Within a line, titles and journals can outnumber the names, so the first reference is the model.
        shown = [habit for habit, _, _ in _HABITS if _shows(habit, text, first)]
        return [p for p in (first, *named) if p.form == first.form and all(_shows(h, text, p) for h in shown)]
    forms = Counter(place.form for place in (first, first, *named))
    return [place for place in (first, *named) if 2 * forms[place.form] >= max(forms.values())]


def _shows(habit: re.Pattern[str], text: str, place: Place) -> bool:
    return habit.match(text, place.at, place.at + 200) is not None


def _is_cited(text: str, at: int, cited: Cited) -> bool:
    first = _FIRST_WORD.search(text, at, at + 40)
    years = _YEAR.findall(text, at, at + 400)[:2]
    return first is not None and any((key_of(first[0]), year_key(year)) in cited for year in years)


def _sort_key(text: str, place: Place) -> str:
    if place.form == "ditto":
        return ""
    keys = keys_in(text[place.at : place.at + 24])
    return "".join(key for key in keys if len(key) > 1 or place.form != "J. Doe")[:4]


def _is_alphabetical(text: str, places: Sequence[Place]) -> bool:
    keys = [_sort_key(text, place) for place in places]
    return len(keys) > 3 and sum(first <= second for first, second in pairwise(keys)) >= 0.75 * (
        len(keys) - 1
    )


def _best_sequence(
    text: str, scored: list[tuple[Place, float]], years: list[int], ordered: bool
) -> list[int]:
    offsets = [place.at for place, _ in scored] + [len(text)]
    keys = [_sort_key(text, place) if ordered else "" for place, _ in scored] + [""]
    gains = [score for _, score in scored] + [0.0]
    years_before = [bisect_left(years, at) for at in offsets]
    best, previous = [0.0], [0]
    for stop in range(1, len(offsets)):
        options = []
        for start in range(stop - 1, max(stop - _FARTHEST, 0) - 1, -1):
            value = best[start] - 4.0 * (years_before[start] == years_before[stop])
            value -= 3.0 * (offsets[stop] - offsets[start] < _SHORTEST)
            if keys[start] and keys[stop]:
                value += 1.5 if keys[start] <= keys[stop] else -3.0
            options.append((value, start))
        value, start = max(options)
        best.append(value + gains[stop])
        previous.append(start)
    starts = [previous[-1]]
    while starts[-1]:
        starts.append(previous[starts[-1]])
    return [offsets[index] for index in reversed(starts)]
