"""The persons who are certain somewhere in the corpus."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from bibscan.evidence.field.phrases import PhraseIndex
from bibscan.evidence.field.sightings import Name
from bibscan.evidence.keys import Keyed, NearKeys, keys_in
from bibscan.evidence.share import Marks


class NameIndex:
    """All names are added before the first is looked up."""

    def __init__(self) -> None:
        self._names = PhraseIndex()
        self._given: set[str] = set()
        self._surnames: set[str] = set()

    def add(self, names: Iterable[Name], source: int) -> None:
        for name in names:
            given = keys_in(name.given)
            self._given.update(given)
            if name.whole:
                family = keys_in(name.family)
                self._surnames.update(family)
                self._names.add(family + given, source)
                self._names.add(given + family, source)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        given = batch.among(self._given) & batch.capitalised
        marks.where("KnownGiven", given & batch.tokens.where(lambda word: len(word) > 2))
        part = given | batch.among(self._surnames)
        known = np.zeros(len(batch.tokens), np.bool_)
        for first, stop in self._names.find(batch, part & np.roll(part, -1)):
            marks.run("KnownName", first, stop)
            known[first:stop] = True

        # A surname with a misread letter stands between a given name and a comma or period.
        stopped = batch.tokens.followed_by(lambda delimiter: "," in delimiter or "." in delimiter)
        doubtful = (
            ~known & ~given & ((stopped & np.roll(given, -1)) | (batch.capitalised & np.roll(given, 1)))
        )
        readings = {at: self._near.near(batch.keys[at]) for at in np.flatnonzero(doubtful).tolist()}
        for first, stop in self._names.find_misread(batch, {at: it for at, it in readings.items() if it}):
            marks.run("KnownName", first, stop)

    @cached_property
    def _near(self) -> NearKeys:
        return NearKeys(self._surnames)
