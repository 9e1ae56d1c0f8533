"""What a method is to learn from labelled entries."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from bibscan.errors import UsageError
from bibscan.records.entry import Entry
from bibscan.segment.labelling import NO_FIELD, token_labels
from bibscan.segment.tokens import Bools, Ints, Tokens, is_gap

MOST_LABELS = 60  # time and memory grow with their square


def labels_of(examples: Sequence[Entry], known: Sequence[str] = ()) -> tuple[str, ...]:
    """The known labels, and then the others of the examples."""
    found = {span.label for entry in examples for span in entry.spans}
    labels = (*known, *sorted(found.difference(known)))
    if not labels:
        raise UsageError('no entry has "spans", so there is nothing to learn from')
    if len(labels) > MOST_LABELS:
        raise UsageError(f"the entries have {len(labels)} different labels, and a model holds {MOST_LABELS}")
    return labels


def fields_of(tokens: Tokens, labels: Sequence[str]) -> tuple[Ints, Bools]:
    """Each token's label, and whether it opens a field. Text outside all fields has one more label."""
    gold, begins = token_labels(tokens, labels)
    begins |= (tokens.position == 0) | (gold != np.roll(gold, 1))
    return np.where(gold == NO_FIELD, len(labels), gold), begins


def with_and_without_cues(examples: Sequence[Entry]) -> list[Entry]:
    """The examples, and those with type styles or gaps once more as plain text."""
    return [*examples, *(without_cues(entry) for entry in examples if entry.styles or is_gap(entry.text))]


def without_cues(entry: Entry) -> Entry:
    characters = list(entry.text)
    for index, character in enumerate(entry.text):
        if character.isspace():
            characters[index] = "" if entry.text[index - 1 : index].isspace() else " "
    moved = np.cumsum([0, *map(len, characters)]).tolist()
    spans = tuple(span._replace(start=moved[span.start], end=moved[span.end]) for span in entry.spans)
    return replace(entry, text="".join(characters), spans=spans, styles=())
