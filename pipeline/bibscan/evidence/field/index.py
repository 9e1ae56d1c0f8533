"""All that the field level knows of the corpus."""

from collections.abc import Sequence

from bibscan.evidence.field.echoes import echoed
from bibscan.evidence.field.names import NameIndex
from bibscan.evidence.field.openings import Openings
from bibscan.evidence.field.phrases import EVERYWHERE, PhraseIndex, source_of
from bibscan.evidence.field.sightings import Sightings, Spotter, corrected_sightings
from bibscan.evidence.field.vocabulary import Vocabulary
from bibscan.evidence.keys import Keyed, keys_in
from bibscan.evidence.mending import Spellings
from bibscan.evidence.settings import FieldPatterns
from bibscan.evidence.share import Marks
from bibscan.records.entry import Entry


class FieldIndex:
    def __init__(self, patterns: FieldPatterns) -> None:
        self.spellings = Spellings()
        self._spotter = Spotter(patterns)
        self._translations = patterns.compiled(patterns.translations)
        self._names = NameIndex()
        self._journals = PhraseIndex()
        self._places = PhraseIndex()
        self._vocabulary = Vocabulary()
        self._openings = Openings()

    def add(self, entries: Sequence[Entry]) -> None:
        self._vocabulary.add(entries)
        self._openings.add(entries)
        for entry in entries:
            seen = self._spotter.sightings(entry)
            self._add(seen, source_of(entry))
            self.spellings.add(seen.names)

    def add_corrected(self, entries: Sequence[Entry]) -> None:
        for seen in map(corrected_sightings, entries):
            self._add(seen, EVERYWHERE)
            self.spellings.add_checked(seen.names)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        for index in (self._names, self._vocabulary, self._openings):
            index.mark(batch, marks)
        for fact, phrases in (("KnownJournal", self._journals), ("KnownPlace", self._places)):
            for first, stop in phrases.find(batch, batch.capitalised):
                marks.run(fact, first, stop)
        if self._translations:
            marks.where("Echoed", echoed(batch, self._translations))

    def _add(self, seen: Sightings, source: int) -> None:
        self._names.add(seen.names, source)
        for journal in seen.journals:
            self._journals.add(keys_in(journal), source)
        for place in seen.places:
            self._places.add(keys_in(place), source)
