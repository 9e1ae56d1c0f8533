"""A reference list, indexed by the words with which a citation of each work can begin."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bibscan.articles.citations.words import Word, keys_in
from bibscan.articles.citations.works import Work

ACRONYM = -1

_LONGEST_NAME = 5  # words; a longer opening is cited by its first word only
_MISREADINGS = {
    "rn": "m",
    "cl": "d",
    "ii": "u",
    "ue": "u",
    "oe": "o",
    "ae": "a",
    "1": "i",
    "l": "i",
    "0": "o",
}
_MISREAD = re.compile("|".join(_MISREADINGS))


class Hit(NamedTuple):
    work: int
    position: int  # in the work's opening, or ACRONYM
    near: bool = False


class WorkIndex:
    def __init__(self, works: Sequence[Work]) -> None:
        self.works = works
        self.given_first = 2 * sum(map(_opens_with_given_name, works)) > len(works)
        self.latest_year = str(
            max((int(w.year[:4]) for w in works if w.year[:4].isdecimal()), default=2100) + 5
        )
        self._hits: dict[str, list[Hit]] = defaultdict(list)
        self._by_year: dict[str, dict[str, list[Hit]]] = defaultdict(lambda: defaultdict(list))
        for number, work in enumerate(works):
            for key, position in _entry_words(work):
                self._hits[key].append(Hit(number, position))
                for year in {year[:4] for year in work.other_years}:
                    self._by_year[year][key].append(Hit(number, position))
        self.near = cache(self._near)

    def knows(self, key: str) -> bool:
        return key in self._hits

    def of_any_year(self, key: str) -> list[Hit]:
        return self._hits.get(key, [])[:_LONGEST_NAME]

    def exact(self, key: str, year: str) -> list[Hit]:
        return self._by_year[year[:4]].get(key, [])

    def abbreviated(self, key: str, year: str) -> list[Hit]:
        """As botanists cite: "Mart. (1841)"."""
        names = self._by_year[year[:4]]
        return [hit._replace(near=True) for name in names if name.startswith(key) for hit in names[name]]

    def _near(self, key: str, year: str) -> list[Hit]:
        """For a word that is no name in the list: the works of that year whose name it may misspell."""
        if self.knows(key):
            return []
        names = self._by_year[year[:4]]
        close = process.extract(key, list(names), scorer=OSA.distance, score_cutoff=3, limit=None)
        return [hit._replace(near=True) for name, _, _ in close if is_near(key, name) for hit in names[name]]


def is_near(cited: str, listed: str) -> bool:
    """Short names differ by one letter too often to be taken for each other: Wang and Yang."""
    if cited in (listed, listed + "s") or _skeleton(cited) == _skeleton(listed):
        return True
    shorter = min(len(cited), len(listed))
    allowed = 2 if shorter >= 8 else 1 if shorter >= 5 else 0
    return OSA.distance(cited, listed, score_cutoff=allowed) <= allowed


def _skeleton(key: str) -> str:
    return _MISREAD.sub(lambda match: _MISREADINGS[match[0]], key)


def _entry_words(work: Work) -> list[tuple[str, int]]:
    opening = work.opening
    family = work.families[0] if work.persons and not work.persons[0].institution else ()
    found = [
        (word.key, position)
        for position, word in enumerate(opening)
        if position == 0
        or (word.capitalised and len(word.key) > 1 and (len(opening) <= _LONGEST_NAME or word.key in family))
    ]
    initials = "".join(word.key[0] for word in opening if word.capitalised and len(word.key) > 3)
    spelt = ["".join(word.key for word in opening)] if len(opening) == 2 else []  # "DeLuca" for "De Luca"
    acronyms = {*work.acronyms, *spelt, *([initials] if len(initials) > 2 else [])}
    return found + [(key, ACRONYM) for key in sorted(acronyms)]


def _opens_with_given_name(work: Work) -> bool:
    first: Word | None = work.opening[0] if work.opening else None
    return first is not None and bool(work.persons) and first.key in keys_in(work.persons[0].given)
