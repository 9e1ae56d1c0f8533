"""The list of names that stands before a year, by its grammar alone."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from bibscan.articles.citations.mention import Stretch
from bibscan.articles.citations.sentences import sentence_ends
from bibscan.articles.citations.words import Word, key_of, keys_in, words_in
from bibscan.articles.settings import CitationSettings, phrases
from bibscan.segment.fields.persons.vocabulary import PARTICLES

_REACH = 220  # characters before the year
_INSIDE_A_NAME = re.compile(r"\s+|[-‐‑]\s*|['’´]")
_ENDS_IN_LOWER_CASE = re.compile(r"\s[a-zà-ÿ\d]+\W*$")
_BETWEEN_NAMES = re.compile(r"\.?\s*(?:[,;/&–]|,\s*&)\s*")


class Name(NamedTuple):
    start: int  # indices into the words
    end: int
    joined: bool  # to the name before, by more than a comma


@dataclass(frozen=True, slots=True)
class Lead:
    """What stands before a year, without "et al.", genitives and fillers."""

    words: list[Word]
    names: list[Name]  # those that end the words; the first ones may be no names
    abridged: bool
    bracket: int | None  # where the bracket around the year opens
    glue: str  # the punctuation before the year

    def stretch(self, start: int, end: int) -> Stretch:
        return self.words[start].start, self.words[end - 1].end

    def in_bracket(self, index: int) -> bool:
        return self.bracket is not None and self.words[index].start > self.bracket


class LeadReader:
    def __init__(self, settings: CitationSettings) -> None:
        self.conjunctions = frozenset(keys_in(" ".join(settings.conjunctions)))
        self.dates = frozenset(map(key_of, (word.rstrip(".") for word in settings.dates)))
        self._no_names = self.dates | frozenset(keys_in(" ".join(settings.lead_ins)))
        self._silent = re.compile(
            rf"(?:(?P<others>{phrases(settings.others)}(?:\.?\sal\b)?)|['’´]s\b|{phrases(settings.fillers)})"
            r"\W*$"
        )

    def before(self, text: str, year: int, floor: int, bracket: int | None) -> Lead | None:
        start = max(floor, year - _REACH)
        end, abridged = year, False
        while silent := self._silent.search(text, max(start, end - 32), end):
            end, abridged = silent.start(), abridged or silent["others"] is not None
        if bracket is None and _ENDS_IN_LOWER_CASE.search(text, max(start, end - 20), end):
            return None
        # A stop just before the year ends an abbreviation, as in "Mart. (1841)".
        start = max((at for at in sentence_ends(text, start, end) if end - at > 3), default=start)
        words = words_in(text, start, end)
        return (
            Lead(words, self._names(words), abridged, bracket, text[words[-1].end : year]) if words else None
        )

    def _names(self, words: list[Word]) -> list[Name]:
        names: list[Name] = []
        end = len(words)
        while (start := self._name_start(words, end)) < end:
            before = words[start].before
            while start > 0 and words[start - 1].is_initial:
                before = words[start := start - 1].before
            conjunction = start > 1 and words[start - 1].key in self.conjunctions and not before.strip(". \n")
            first = next(
                index for index in range(start, end) if not words[index].is_initial or index == end - 1
            )
            names.append(Name(first, end, conjunction or any(mark in before for mark in "&/;")))
            if not conjunction and not _BETWEEN_NAMES.fullmatch(before):
                break
            end = start - conjunction
        return names[::-1]

    def _name_start(self, words: list[Word], end: int) -> int:
        start = end
        while start > 0 and (start == end or _INSIDE_A_NAME.fullmatch(words[start].before)):
            word = words[start - 1]
            named = word.capitalised and word.key not in self._no_names and word.key not in self.conjunctions
            if not named and not (start < end and (word.key in PARTICLES or word.key == "d")):
                break
            start -= 1
        return start
