"""The persons who are certain somewhere in the corpus."""

from collections.abc import Mapping

import numpy as np

from bibscan.evidence.field.phrases import PhraseIndex
from bibscan.evidence.field.sightings import Name
from bibscan.evidence.keys import Keyed, NearKeys, keys_in
from bibscan.evidence.share import Marks


class NameIndex:
    def __init__(self, sources: Mapping[Name, int]) -> None:
        self._given: set[str] = set()
        self._surnames: set[str] = set()
        phrases = []
        for name, source in sources.items():
            family, given = keys_in(name.family), keys_in(name.given)
            self._given.update(given)
            self._surnames.update(family)
            if name.whole:
                phrases += [(family + given, source), (given + family, source)]
        self._names = PhraseIndex(phrases)
        self.near_surnames = NearKeys(self._surnames)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        tokens = batch.tokens
        given = batch.among(self._given) & batch.capitalised
        marks.where("KnownGiven", given & tokens.where(lambda word: len(word) > 2))
        part = given | batch.among(self._surnames)
        runs = list(self._names.find(batch, part & np.roll(part, -1)))
        known = np.zeros(len(tokens), np.bool_)
        for first, stop in runs:
            known[first:stop] = True

        # A surname may have a misread letter. It shows by a given name beside it, and by a comma or its type.
        beside = np.roll(given, -1) | np.roll(given, 1)
        doubtful = ~known & ~given & beside & (tokens.followed_by(_has_comma) | tokens.styled("smallcaps"))
        readings = {at: self.near_surnames.near(batch.keys[at]) for at in np.flatnonzero(doubtful).tolist()}
        runs += self._names.find_misread(batch, {at: others for at, others in readings.items() if others})
        for first, stop in runs:
            marks.run("KnownName", first, stop)


def _has_comma(delimiter: str) -> bool:
    return "," in delimiter
