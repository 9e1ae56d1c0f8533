"""All that the field level knows of the corpus."""

from collections.abc import Iterable

import numpy as np

from bibscan.evidence.field.echoes import echoed
from bibscan.evidence.field.openings import Openings
from bibscan.evidence.field.phrases import PhraseIndex
from bibscan.evidence.field.sightings import Sightings
from bibscan.evidence.field.vocabulary import Vocabulary
from bibscan.evidence.keys import Keyed, keys_in
from bibscan.evidence.settings import FieldPatterns
from bibscan.evidence.share import Marks


class FieldIndex:
    def __init__(self, patterns: FieldPatterns) -> None:
        self._translations = patterns.compiled(patterns.translations)
        self._names = PhraseIndex(tolerant=True)
        self._journals = PhraseIndex(tolerant=False)
        self._places = PhraseIndex(tolerant=False)
        self._given: set[str] = set()
        self._vocabulary = Vocabulary()
        self._openings = Openings()

    def add_words(self, batch: Keyed) -> None:
        self._vocabulary.add(batch)
        self._openings.add(batch)

    def add(self, seen: Sightings, source: int) -> None:
        for name in seen.names:
            family, given = keys_in(name.family), keys_in(name.given)
            self._given.update(key for key in given if len(key) > 2)
            if name.whole:
                self._names.add(family + given, source)
                self._names.add(given + family, source)
        for journal in seen.journals:
            self._journals.add(keys_in(journal), source)
        for place in seen.places:
            self._places.add(keys_in(place), source)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        runs: dict[str, Iterable[tuple[int, int]]] = {
            "KnownName": self._names.find(batch, shortest=2),
            "KnownJournal": self._journals.find(batch),
            "KnownPlace": self._places.find(batch),
        }
        for fact, found in runs.items():
            for first, stop in found:
                marks.run(fact, first, stop)
        given = np.array([key in self._given for key in batch.distinct], np.bool_)
        marks.where("KnownGiven", given[batch.tokens.word] & batch.capitalised)
        marks.where("Echoed", echoed(batch, self._translations))
        self._vocabulary.mark(batch, marks)
        self._openings.mark(batch, marks)
