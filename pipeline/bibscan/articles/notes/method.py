"""`bibscan train --method notes`."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from bibscan.articles.notes.model import KIND, LabelledNote, NotesModel, classifier_for
from bibscan.errors import UsageError
from bibscan.files.decoding import read_text
from bibscan.files.jsonl import numbered_records
from bibscan.records.base import Record
from bibscan.segment.crf.training import train_crf
from bibscan.segment.learning.examples import read_examples
from bibscan.segment.learning.modelfile import pack


class _Labels(Record, frozen=True):
    bibliographic: bool | None = None
    references: tuple[tuple[int, int], ...] = ()


def train(files: Sequence[Path]) -> bytes:
    notes = [note for path in files for note in _read(path)]
    names = ", ".join(map(str, files))
    if len({bool(note.references) for note in notes}) < 2:
        raise UsageError(f"{names}: training needs both notes that are bibliographic and notes that are not")
    references = [entry for note in notes for entry in note.excerpts() if entry.spans]
    if not references:
        raise UsageError(f'{names}: no reference has "spans", so there are no fields to learn')
    extents = train_crf([note.with_extents() for note in notes])
    return pack(KIND, NotesModel(classifier_for(notes), extents, train_crf(references)))


def _read(path: Path) -> Iterator[LabelledNote]:
    """A bibliographic note that lists no references is one, from its first field to its last."""
    entries = read_examples(path)
    for entry, (line, labels) in zip(
        entries, numbered_records(read_text(path), _Labels, str(path)), strict=True
    ):
        references = sorted(labels.references)
        if not all(0 <= start < end <= len(entry.text) for start, end in references):
            raise UsageError(f"{path}, line {line}: a reference is empty, or lies outside the text")
        if any(later[0] < earlier[1] for earlier, later in pairwise(references)):
            raise UsageError(f"{path}, line {line}: two references overlap")
        if not references and entry.spans:
            references = [(entry.spans[0].start, entry.spans[-1].end)]
        elif not references and labels.bibliographic:
            references = [(0, len(entry.text))]
        yield LabelledNote(entry, () if labels.bibliographic is False else tuple(references))
