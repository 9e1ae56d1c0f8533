"""The names, journals and places that an entry shows beyond doubt."""

import re
from typing import NamedTuple

from bibscan.evidence.settings import FieldPatterns
from bibscan.records.entry import Entry
from bibscan.text.folding import for_patterns

_LONGEST_TEXT = 3000  # a profile's patterns are not asked about the rest of a monstrous entry


class Name(NamedTuple):
    family: str
    given: str
    whole: bool  # no further given name can follow


class Sightings(NamedTuple):
    names: list[Name]
    journals: list[str]
    places: list[str]


class Spotter:
    """By the profile's patterns, not by its rules, so that an edited rule leaves this stage alone."""

    def __init__(self, patterns: FieldPatterns) -> None:
        self._names = [(pattern, False) for pattern in patterns.compiled(patterns.surnames)]
        self._names += [(pattern, True) for pattern in patterns.compiled(patterns.names)]
        self._journals = patterns.compiled(patterns.journals)
        self._places = patterns.compiled(patterns.places)

    def sightings(self, entry: Entry) -> Sightings:
        text = for_patterns(entry.text[:_LONGEST_TEXT])
        by_end = {
            match.end("family"): Name(match["family"], match["given"], whole)
            for pattern, whole in self._names
            for match in pattern.finditer(text)
            if match["family"] and match["given"]
        }
        return Sightings(list(by_end.values()), _values(self._journals, text), _values(self._places, text))


def corrected_sightings(entry: Entry) -> Sightings:
    """In an entry that a person has checked, every value is certain."""
    persons = list(entry.persons)
    journals, places = [], []
    if details := entry.details:
        persons += [person for review in details.reviews for person in review.persons]
        appearances = [*details.appearances, *(review.appearance for review in details.reviews)]
        journals = [it.container for it in appearances if it and it.kind == "journal"]
        places = list(details.places)
    return Sightings([Name(it.family, it.given, True) for it in persons if it.given], journals, places)


def _values(patterns: list[re.Pattern[str]], text: str) -> list[str]:
    return [match["this"] for pattern in patterns for match in pattern.finditer(text) if match["this"]]
