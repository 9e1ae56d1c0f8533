"""What a method is to learn from labelled entries."""

import logging
import re
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from msgspec.structs import replace

from bibscan.errors import UsageError
from bibscan.records.entry import Entry
from bibscan.segment.labelling import NO_FIELD, token_labels
from bibscan.segment.tokens import Bools, Ints, Tokens, is_gap

log = logging.getLogger(__name__)

MOST_LABELS = 60  # time and memory grow with their square

_WORD = re.compile(r"[^\W_]")


class NoLabelsError(UsageError):
    def __init__(self, files: str = "the training files") -> None:
        super().__init__(f'{files}: no entry has "spans" that hold words, so there is nothing to learn from')


def labels_of(examples: Sequence[Entry], known: Sequence[str] = ()) -> tuple[str, ...]:
    """The known labels, and then the others of the examples."""
    found = {span.label for entry in examples for span in entry.spans}
    labels = (*known, *sorted(found.difference(known)))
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
    return rewritten(replace(entry, styles=()), characters)


def rewritten(entry: Entry, characters: Sequence[str]) -> Entry:
    """With each character replaced by any number of others, and the spans and styles moved along."""
    moved = [0, *accumulate(map(len, characters))]
    return replace(
        entry,
        text="".join(characters),
        spans=tuple(it._replace(start=moved[it.start], end=moved[it.end]) for it in entry.spans),
        styles=tuple(it._replace(start=moved[it.start], end=moved[it.end]) for it in entry.styles),
    )


def labelled(examples: Sequence[Entry]) -> list[Entry]:
    """An entry without spans has not been labelled yet. It does not say that its words lie in no field."""
    kept = [entry for entry in examples if any(_WORD.search(entry.text, a, b) for a, b, _ in entry.spans)]
    if not kept:
        raise NoLabelsError
    if len(kept) < len(examples):
        log.warning(
            "%d of the %d entries have no spans, and are left out", len(examples) - len(kept), len(examples)
        )
    return kept
