"""What a notes model holds, and how it is learned."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from bibscan.articles.notes.classifier import Classifier, train_classifier, weighted
from bibscan.articles.notes.excerpts import excerpt
from bibscan.articles.notes.features import features_of
from bibscan.records.base import Record
from bibscan.records.entry import Entry, Span
from bibscan.segment.crf.model import CrfModel
from bibscan.segment.learning.modelfile import unpack
from bibscan.segment.learning.vocabulary import MODELS
from bibscan.segment.tokens import tokenize

KIND = "notes"
DEFAULT_MODEL = MODELS / "notes.model"


class NotesModel(Record, frozen=True):
    classifier: Classifier  # which notes are bibliographic
    extents: CrfModel  # where their references begin and end
    fields: CrfModel


class LabelledNote(Record, frozen=True):
    entry: Entry
    references: tuple[tuple[int, int], ...] = ()  # none unless it is bibliographic

    def with_extents(self) -> Entry:
        return replace(
            self.entry, type=None, spans=tuple(Span(*each, "reference") for each in self.references)
        )

    def excerpts(self) -> list[Entry]:
        return [excerpt(self.entry, start, end) for start, end in self.references]


def read_model(path: Path | None) -> NotesModel:
    return unpack(path or DEFAULT_MODEL, (KIND,), NotesModel)


def classifier_for(notes: Sequence[LabelledNote]) -> Classifier:
    features = map(weighted, features_of(tokenize([note.entry for note in notes])))
    return train_classifier(list(features), [bool(note.references) for note in notes])
