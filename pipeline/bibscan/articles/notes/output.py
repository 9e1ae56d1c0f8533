"""The lines that `bibscan notes` prints."""

from collections.abc import Iterator, Sequence
from typing import Any

from bibscan.articles.notes.excerpts import shifted
from bibscan.articles.notes.reader import Note, Reference

Place = dict[str, str | int]  # of a reference: the note's id, and its index there


def output_lines(documents: Sequence[Sequence[Note]], ids: Sequence[str | int]) -> Iterator[dict[str, Any]]:
    given = iter(ids)
    for notes in documents:
        first_cited: dict[int | None, Place] = {}
        for note, note_id in zip(notes, given, strict=False):
            references = note.references
            first_cited |= {
                each.work: {"note": note_id, "reference": at} for at, each in enumerate(references)
            }
            yield {
                "id": note_id,
                "text": note.entry.text,
                "bibliographic": bool(references),
                "references": [(each.start, each.end) for each in references],
                "spans": [span for each in references for span in shifted(each.entry.spans, each.start)],
                "probabilities": [value for each in references for value in each.entry.probabilities],
                "persons": [person for each in references for person in each.entry.persons],
                "works": [_work(each, first_cited) for each in references],
            }


def _work(reference: Reference, first_cited: dict[int | None, Place]) -> dict[str, Any]:
    entry, recall = reference.entry, reference.recall
    work: dict[str, Any] = {"type": entry.type, "persons": entry.persons, "details": entry.details}
    if recall:
        places = [first_cited[number] for number in recall.works]
        work |= {"marker": recall.marker, "refers_to": places[0] if len(places) == 1 else None}
        work |= {"candidates": places} if len(places) > 1 else {}
    return work
