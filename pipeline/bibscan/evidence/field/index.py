"""All that the field level knows of the corpus."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from bibscan.evidence.field.echoes import echoed
from bibscan.evidence.field.mending import Spellings
from bibscan.evidence.field.names import NameIndex
from bibscan.evidence.field.openings import Openings
from bibscan.evidence.field.phrases import EVERYWHERE, PhraseIndex, note, source_of
from bibscan.evidence.field.sightings import Name, Sightings, Spotter, corrected_sightings
from bibscan.evidence.field.vocabulary import Vocabulary
from bibscan.evidence.keys import Keyed, keys_in
from bibscan.evidence.settings import FieldPatterns
from bibscan.evidence.share import Marks
from bibscan.records.entry import Entry


class FieldIndex:
    """All entries are added before the first is looked up."""

    def __init__(self, patterns: FieldPatterns) -> None:
        self._spotter = Spotter(patterns)
        self._translations = patterns.compiled(patterns.translations)
        self._vocabulary = Vocabulary()
        self._openings = Openings()
        self._names: dict[Name, int] = {}  # these three with their sources
        self._journals: dict[str, int] = {}
        self._places: dict[str, int] = {}
        self._readings: Counter[Name] = Counter()
        self._checked: set[Name] = set()

    def add(self, entries: Sequence[Entry]) -> None:
        self._vocabulary.add(entries)
        self._openings.add(entries)
        sightings = list(map(self._spotter.sightings, entries))
        self._readings.update(name for seen in sightings for name in seen.names)
        for seen, entry in zip(sightings, entries, strict=True):
            self._note(seen, source_of(entry))

    def add_corrected(self, entries: Sequence[Entry]) -> None:
        for seen in map(corrected_sightings, entries):
            self._note(seen, EVERYWHERE)
            self._checked.update(seen.names)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        for index in (self._name_index, self._vocabulary, self._openings):
            index.mark(batch, marks)
        for fact, phrases in self._phrase_indexes.items():
            for first, stop in phrases.find(batch, batch.capitalised):
                marks.run(fact, first, stop)
        if self._translations:
            marks.where("Echoed", echoed(batch, self._translations))

    def mendings(self, keys: Iterable[str]) -> dict[str, str]:
        return self._spellings.mendings(keys)

    @cached_property
    def _name_index(self) -> NameIndex:
        return NameIndex(self._names)

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(self._readings, self._checked, self._name_index.near_surnames)

    @cached_property
    def _phrase_indexes(self) -> dict[str, PhraseIndex]:
        return {
            fact: PhraseIndex((keys_in(value), source) for value, source in values.items())
            for fact, values in (("KnownJournal", self._journals), ("KnownPlace", self._places))
        }

    def _note(self, seen: Sightings, source: int) -> None:
        for name in seen.names:
            note(self._names, name, source)
        for journal in seen.journals:
            note(self._journals, journal, source)
        for place in seen.places:
            note(self._places, place, source)
