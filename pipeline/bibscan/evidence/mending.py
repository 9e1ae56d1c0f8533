"""Mends a misread surname by the other occurrences of the same person. What was read is kept beside it."""

import re
import unicodedata
from collections import Counter, defaultdict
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

    def __init__(self) -> None:
        self._votes: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self._surnames = NearKeys()

    def add(self, names: Iterable[Name], *, checked: bool = False) -> None:
        for word, given, vote in filter(None, map(_ballot, names)):
            spelling = word if checked else restored(word, given)
            self._votes[key_of(word), key_of(given)][spelling] += _CHECKED_VOTE if checked else vote
            self._surnames.add(key_of(word))

    def mendings(self, names: Iterable[Name]) -> dict[str, str]:
        """The better spelling of each name that has one, by `reading`."""
        found = {}
        for word, given, _ in filter(None, map(_ballot, set(names))):
            spelling = restored(word, given)
            if better := self._better(spelling, key_of(word), key_of(given)):
                found[reading(spelling, given)] = better
        return dict(sorted(found.items()))

    def _better(self, spelling: str, key: str, given: str) -> str | None:
        rivals = Counter(self._votes.get((key, given), ()))
        own = rivals[spelling]
        # Another letter may well mean another person. So it takes a full given name, and a reading that is
        # the only one of its kind, and either visibly damaged or outvoted over a usual confusion.
        if rivals.total() <= _VOTE and len(given) > 2:
            for other in self._surnames.near(key):
                if other != key and (own < _VOTE or _is_confusion(key, other)):
                    rivals.update(self._votes.get((other, given), ()))
        best = max(sorted(rivals), key=rivals.__getitem__, default=spelling)
        return best if rivals[best] > own and own < _CHECKED_VOTE else None


def reading(word: str, given: str) -> str:
    return f"{unicodedata.normalize('NFC', word)} {key_of(given)}"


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
    family, given = words_in(person.family), words_in(person.given)
    if not (family and given and (better := surnames.get(reading(family[-1], given[0])))):
        return person
    before, _, after = unicodedata.normalize("NFC", person.family).rpartition(family[-1])
    printed = person.printed or f"{person.family}, {person.given}"
    return replace(person, family=before + better + after, printed=printed)


def _ballot(name: Name) -> tuple[str, str, int] | None:
    family, given = words_in(name.family), words_in(name.given)
    if not (family and given):
        return None
    word = family[-1]
    return word, given[0], _DAMAGED_VOTE if is_ragged(word) or _FOREIGN.search(word) else _VOTE


def _is_confusion(key: str, other: str) -> bool:
    """Of two keys that are one letter apart."""
    if len(key) != len(other):
        return key.replace("ii", "i") == other  # a doubtful stroke, read twice
    return any(frozenset(pair) in _CONFUSED for pair in zip(key, other, strict=True))
