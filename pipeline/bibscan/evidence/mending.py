"""Mends a misread surname by the other occurrences of the same person. What was read is kept beside it."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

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
    """Votes on the last word of a surname, among the persons of one first given name or initial.

    All names are added before the first is looked up.
    """

    def __init__(self) -> None:
        self._read: Counter[Name] = Counter()
        self._checked: set[Name] = set()

    def add(self, names: Iterable[Name]) -> None:
        self._read.update(names)

    def add_checked(self, names: Iterable[Name]) -> None:
        self._checked.update(names)

    def mendings(self, keys: Iterable[str]) -> dict[str, str]:
        """The better spellings, by `reading`, of the surnames that have these keys."""
        found = (self._mendings[key] for key in self._mendings.keys() & keys)
        return dict(sorted(pair for pairs in found for pair in pairs))

    @cached_property
    def _votes(self) -> dict[tuple[str, str], Counter[str]]:
        """By the keys of surname and given name."""
        votes: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for name, count in self._read.items():
            for word, given in _ends(name.family, name.given):
                vote = _DAMAGED_VOTE if is_ragged(word) or _FOREIGN.search(word) else _VOTE
                votes[key_of(word), key_of(given)][restored(word, given)] += count * vote
        for name in self._checked:
            for word, given in _ends(name.family, name.given):
                votes[key_of(word), key_of(given)][word] += _CHECKED_VOTE
        return dict(votes)

    @cached_property
    def _mendings(self) -> dict[str, list[tuple[str, str]]]:
        surnames = NearKeys({key for (key, _), votes in self._votes.items() if votes.total() >= _VOTE})
        found = defaultdict(list)
        for (key, given), votes in self._votes.items():
            rivals = votes
            # Another letter may well mean another person. So it takes a full given name, and a reading that
            # is the only one of its kind, and either visibly damaged or outvoted over a usual confusion.
            if votes.total() <= _VOTE and len(given) > 2:
                for other in surnames.near(key):
                    if (other, given) in self._votes and (votes.total() < _VOTE or _is_confusion(key, other)):
                        rivals = rivals + self._votes[other, given]
            if len(rivals) > 1:
                best = max(sorted(rivals), key=rivals.__getitem__)
                outvoted = (it for it in votes if votes[it] < min(rivals[best], _CHECKED_VOTE))
                found[key] += [(reading(spelling, given), best) for spelling in outvoted]
        return dict(found)


def reading(word: str, given_key: str) -> str:
    return f"{word} {given_key}"


def mended(entry: Entry, surnames: Mapping[str, str]) -> Entry:
    """`surnames` comes from `Spellings.mendings`. The entry's text stays as it was read."""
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
