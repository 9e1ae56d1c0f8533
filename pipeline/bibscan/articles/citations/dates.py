"""The years on which citations are anchored, and the lists that they form: "1990a, b, 1993: 12"."""

import re
from collections.abc import Iterator
from heapq import merge
from typing import NamedTuple

from bibscan.articles.citations.mention import Stretch
from bibscan.articles.citations.words import YEAR, year_key
from bibscan.articles.settings import CitationSettings, phrases

_NOT_A_YEAR = re.compile(r"(?!apud)[^\W\d_]{2}|\s?%|[.,]\d{1,3}(?!\d)\s?[^\W\d]*%|[-/.]\d\d?[-/.]\d")
_PART_OF_A_DATE = re.compile(r"(?:\d[-–/.]|[IVX]-|[=$€£§]\s?|\b(?:pp?|S|[Nn][or]?)\.\s?)$")
_BRACKETS = re.compile(r"[()\[\]]")
_LONGEST_BRACKET = 600  # characters


class Year(NamedTuple):
    key: str
    span: Stretch


class Date(NamedTuple):
    """One cited work: its year, and after it any other that it also bears, as in "1976 [1867]"."""

    years: tuple[Year, ...]
    end: int


class DateReader:
    def __init__(self, settings: CitationSettings) -> None:
        year = rf"{YEAR}(?:[a-z](?![^\W\d_])|[a-e](?=[a-f]{{1,3}}\b)| [a-d](?=\s?[);]))?"
        one = rf"(?:{year}|{phrases(settings.undated)})"
        pages = r"\d{1,4}(?:\s?[-–]\s?\d{1,4})?(?:\s?(?:ff?|sq+|ss)\b\.?)?"
        place = rf"(?:\s?:\s*|,?\s*\b[^\W\d_]{{1,4}}\.\s*|,\s*(?!\d{{4}})){pages}(?!\d)"
        separator = rf"(?:\s*[,;]\s*|,?\s+(?:&|{phrases(settings.conjunctions)})\.?\s+)"
        self._year = re.compile(f"({year})")
        self._undated = re.compile(rf"[(\[,]\s*({phrases(settings.undated)})")
        self._twin = re.compile(
            rf"\s*\[[^\d\]]{{0,12}}({year})(?:[-–/]\d+)?\]|(?:\s?/\s?|\]\s*)({year})|[-–/]\d{{1,4}}\b"
        )
        self._further = re.compile(rf"(?:{place})*{separator}\[?({one})")
        self._letter = re.compile(
            rf"(?:{place})*(?:{separator}|/)?([a-z])(?=[a-z]?\s*[,;:)\]]|\s+(?:and|und|et|e|y)\s)"
        )

    def lists(self, text: str, start: int, end: int) -> Iterator[list[Date]]:
        position = start
        anchors = (pattern.finditer(text, start, end) for pattern in (self._year, self._undated))
        for match in merge(*anchors, key=re.Match.start):
            at, after = match.span(1)
            if at < position:
                continue
            if _PART_OF_A_DATE.search(text, max(at - 5, 0), at) or (
                after - at == 4 and _NOT_A_YEAR.match(text, after)
            ):
                continue
            dates = [self._date(text, match)]
            while following := self._next(text, dates[-1], end):
                dates.append(following)
            position = dates[-1].end
            yield dates

    def _date(self, text: str, match: re.Match[str]) -> Date:
        years, end = [Year(year_key(match[1]), match.span(1))], match.end()
        if twin := self._twin.match(text, end):
            end = twin.end()
            if twin.lastindex:
                years.append(Year(year_key(twin[twin.lastindex]), twin.span(twin.lastindex)))
        return Date(tuple(years), end)

    def _next(self, text: str, last: Date, end: int) -> Date | None:
        key = last.years[0].key
        if len(key) == 5 and (letter := self._letter.match(text, last.end, end)) and letter[1] > key[4]:
            return Date((Year(key[:4] + letter[1], letter.span(1)),), letter.end())
        further = self._further.match(text, last.end, end)
        return self._date(text, further) if further else None


def open_bracket(text: str, at: int) -> int | None:
    """Where the bracket opens inside which this offset lies."""
    depth = 0
    for bracket in reversed(list(_BRACKETS.finditer(text, max(at - _LONGEST_BRACKET, 0), at))):
        depth += 1 if bracket[0] in ")]" else -1
        if depth < 0:
            return bracket.start()
    return None
