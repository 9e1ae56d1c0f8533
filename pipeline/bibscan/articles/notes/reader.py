"""From notes to their references, segmented, parsed and linked."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from bibscan.articles.notes.classifier import weighted
from bibscan.articles.notes.excerpts import excerpt
from bibscan.articles.notes.features import features_of
from bibscan.articles.notes.markers import MarkerFinder
from bibscan.articles.notes.memory import Recall, WorkMemory
from bibscan.articles.notes.model import read_model
from bibscan.articles.settings import ArticleSettings
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.fields.parser import FieldParser, FieldSettings
from bibscan.segment.labelling import Facts, labelled_entries
from bibscan.segment.tokens import tokenize
from bibscan.text.superscripts import RAISED_DIGITS, lower_digits

_MARK = re.compile(rf"\s*(?:[(\[]?(\d{{1,3}})[.)\]]?\s+(?=\D)|([{RAISED_DIGITS}]+)\s*)")
_PAGES = re.compile(r"(?:[,\s]*(?:[^\W\d_]{1,4}\.?\s?)?\d[\d–-]*+)*")
_LEAD_IN = 2  # words that may stand before the ibid. that opens a note
_SEEN = 0.65  # the probability from which the CRF speaks for a reference; by cross-validation
_BATCH = 2000  # notes


class Reference(NamedTuple):
    start: int
    end: int
    entry: Entry
    recall: Recall | None = None  # None where a work is cited for the first time
    work: int | None = None  # the number that it then gets


class Note(NamedTuple):
    entry: Entry
    references: list[Reference]


class NoteReader:
    def __init__(self, profile: Profile, model: Path | None = None) -> None:
        settings = profile.settings("articles", ArticleSettings).notes
        loaded = read_model(model or (profile.path(settings.model) if settings.model else None))
        self._classifier = loaded.classifier
        self._extents, self._fields = CrfSegmenter(loaded.extents), CrfSegmenter(loaded.fields)
        self._parser = FieldParser(profile.settings("fields", FieldSettings))
        self._markers = MarkerFinder(settings)

    def read(self, notes: Sequence[Entry]) -> list[list[Note]]:
        """By document. Works are numbered anew in each."""
        found = self.segmented(notes)
        return [self._linked(list(own)) for _, own in groupby(found, lambda note: note.entry.doc)]

    def segmented(self, notes: Sequence[Entry]) -> list[Note]:
        batches = (notes[start : start + _BATCH] for start in range(0, len(notes), _BATCH))
        return [note for batch in batches for note in self._segmented(batch)]

    def _linked(self, notes: Sequence[Note]) -> list[Note]:
        memory, linked = WorkMemory(), []
        for note in notes:
            memory.open_note(_label(note.entry))
            linked.append(Note(note.entry, [self.resolved(each, memory) for each in note.references]))
        return linked

    def resolved(self, reference: Reference, memory: WorkMemory) -> Reference:
        """As a new work, or as one that the memory holds."""
        markers = self._markers.markers(reference.entry.text)
        entry = memory.with_author(reference.entry, markers)
        recall = memory.recall(entry, markers)
        if recall is None and entry.details and not (entry.details.title or entry.details.appearances):
            recall = Recall(())  # "Smith 1990, 12" describes no work
        work = memory.add(entry) if recall is None else None
        memory.cite(recall.works if recall else () if work is None else (work,))
        return reference._replace(entry=entry, recall=recall, work=work)

    def _segmented(self, notes: Sequence[Entry]) -> list[Note]:
        extents = list(self._extents_of(notes))
        tokens = tokenize(
            [
                replace(excerpt(note, *extent), number="")
                for note, own in zip(notes, extents, strict=True)
                for extent in own
            ]
        )
        parsed = iter(self._parser.parse(labelled_entries(tokens, self._fields.label(tokens, Facts()))))
        return [
            Note(note, [Reference(start, end, next(parsed)) for start, end in own])
            for note, own in zip(notes, extents, strict=True)
        ]

    def _extents_of(self, notes: Sequence[Entry]) -> Iterator[list[tuple[int, int]]]:
        starts = [mark.end() if not note.number and (mark := _MARK.match(note.text)) else 0 for note in notes]
        tokens = tokenize([excerpt(note, at, len(note.text)) for note, at in zip(notes, starts, strict=True)])
        labelling = self._extents.label(tokens, Facts())
        found = zip(labelled_entries(tokens, labelling), features_of(tokens), starts, strict=True)
        for (note, features, at), (first, stop) in zip(found, pairwise(tokens.offsets), strict=True):
            # Near the SVM's boundary, whether the CRF sees a reference tips the scale.
            seen = labelling.marginals[first:stop].max(initial=0.0) - _SEEN
            margin = self._classifier.margin(weighted(features)) + seen
            yield [(at + start, at + end) for start, end in self._references(note, margin)]

    def _references(self, note: Entry, margin: float) -> list[tuple[int, int]]:
        """`note` has the spans that the CRF takes for references. Ibid. at its start is always one."""
        extents = [(start, end) for start, end, _ in note.spans]
        markers = self._markers.markers(note.text)
        opens = bool(markers) and len(note.text[: markers[0].start].split()) <= _LEAD_IN
        if margin <= 0 and not opens:
            return []
        if opens and not any(start <= markers[0].start < end for start, end in extents):
            following = next((start for start, _ in extents if start > markers[0].start), len(note.text))
            extents = sorted(
                [(markers[0].start, _pointer_end(note.text, markers[0].end, following)), *extents]
            )
        return extents or [(0, len(note.text))] * any(map(str.isalnum, note.text))


def _pointer_end(text: str, at: int, limit: int) -> int:
    pages = _PAGES.match(text, at, limit)
    return pages.end() if pages else at


def _label(note: Entry) -> str:
    """Its mark, or else the number with which its id ends."""
    mark = _MARK.match(note.text)
    printed = lower_digits(mark[1] or mark[2]) if mark else note.id[len(note.id.rstrip("0123456789")) :]
    return note.number or printed.lstrip("0")
