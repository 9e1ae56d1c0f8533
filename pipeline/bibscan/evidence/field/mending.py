"""Mends a misread surname by the other occurrences of the same person. What was read is kept beside it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from bibscan.evidence.field.sightings import Name
from bibscan.evidence.keys import NearKeys, key_of, words_in
from bibscan.records.entry import Entry
from bibscan.records.parts import Person
from bibscan.segment.fields.persons.case import is_ragged, restored

NAME_MENDED = "name_mended"

_DAMAGED_VOTE, _VOTE, _CHECKED_VOTE = 1, 2, 1000
# Letters that OCR takes for one another, in small capitals or in ordinary type.
_CONFUSED = set(
    map(frozenset, ("ce", "cg", "do", "ef", "fp", "ft", "hb", "hn", "ij", "it", "nu", "rt", "uv"))
)
_FOREIGN = re.compile(r"\d|[A-Za-z].*[\u0370-\u04ff]|[\u0370-\u04ff].*[A-Za-z]")


class Spellings:
    """Votes on the last word of a surname, among the persons of one first given name or initial."""

    def __init__(self, read: Mapping[Name, int], checked: Iterable[Name], surnames: NearKeys) -> None:
        self._surnames = surnames
        self._votes: dict[tuple[str, str], dict[str, int]] = {}  # by the keys of surname and given name
        for name, count in read.items():
            for word, given in _ends(name.family, name.given):
                damaged = _FOREIGN.search(word) or (not word.istitle() and is_ragged(word))
                spelling = word if word.istitle() else restored(word, given)
                self._vote(spelling, given, count * (_DAMAGED_VOTE if damaged else _VOTE))
        for name in checked:
            for word, given in _ends(name.family, name.given):
                self._vote(word, given, _CHECKED_VOTE)
        self._mendings: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for (key, given), votes in self._votes.items():
            if len(rivals := self._rivals(key, given)) > 1:
                best = max(sorted(rivals), key=rivals.__getitem__)
                outvoted = (it for it in votes if votes[it] < min(rivals[best], _CHECKED_VOTE))
                self._mendings[key].update((reading(spelling, given), best) for spelling in outvoted)

    def mendings(self, keys: Iterable[str]) -> dict[str, str]:
        """The better spellings, by `reading`, of the surnames that have these keys."""
        found = (self._mendings[key].items() for key in self._mendings.keys() & keys)
        return dict(sorted(pair for pairs in found for pair in pairs))

    def _vote(self, spelling: str, given: str, weight: int) -> None:
        votes = self._votes.setdefault((key_of(spelling), key_of(given)), {})
        votes[spelling] = votes.get(spelling, 0) + weight

    def _rivals(self, key: str, given: str) -> dict[str, int]:
        """Another letter may well mean another person. So a name has rivals of other letters only if it has a
        full given name, was read just once, and is visibly damaged or differs by a usual confusion."""
        rivals = self._votes[key, given]
        weight = sum(rivals.values())
        if weight <= _VOTE and len(given) > 2:
            for other in self._surnames.near(key):
                if (other, given) in self._votes and (weight < _VOTE or _is_confusion(key, other)):
                    rivals = rivals | self._votes[other, given]
        return rivals


def reading(word: str, given_key: str) -> str:
    return f"{word} {given_key}"


def mended(entry: Entry, surnames: Mapping[str, str]) -> Entry:
    """`surnames` comes from `Spellings.mendings`. The entry's text stays as it was read."""
    if not surnames:
        return entry
    persons = tuple(_mended(person, surnames) for person in entry.persons)
    details = entry.details
    if details and details.reviews:
        reviews = (
            replace(it, persons=tuple(_mended(p, surnames) for p in it.persons)) for it in details.reviews
        )
        details = replace(details, reviews=tuple(reviews))
    if (persons, details) == (entry.persons, entry.details):
        return entry
    return replace(entry, persons=persons, details=details, flags=(*entry.flags, NAME_MENDED))


def _mended(person: Person, surnames: Mapping[str, str]) -> Person:
    for word, given in _ends(person.family, person.given):
        if better := surnames.get(reading(word, key_of(given))):
            before, _, after = unicodedata.normalize("NFC", person.family).rpartition(word)
            printed = person.printed or f"{person.family}, {person.given}"
            return replace(person, family=before + better + after, printed=printed)
    return person


def _ends(family: str, given: str) -> Iterable[tuple[str, str]]:
    """The surname's last word and the first given name, if there are both."""
    return zip(words_in(family)[-1:], words_in(given), strict=False)


def _is_confusion(key: str, other: str) -> bool:
    """Of two keys that are one letter apart."""
    if len(key) != len(other):
        return key.replace("ii", "i") == other  # a doubtful stroke, read twice
    return any(frozenset(pair) in _CONFUSED for pair in zip(key, other, strict=True))
