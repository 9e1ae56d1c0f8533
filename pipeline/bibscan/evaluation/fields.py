"""Fields as runs of tokens, so that the punctuation at their edges does not count."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bibscan.records.entry import Entry
from bibscan.segment.tokens import tokenize


class Field(NamedTuple):
    first: int  # token of the entry
    stop: int
    label: str

    def overlaps(self, other: "Field") -> bool:
        return self.first < other.stop and other.first < self.stop

    def contains(self, other: "Field") -> bool:
        return self.first <= other.first and other.stop <= self.stop


def fields_in(entries: Sequence[Entry], labels: Collection[str] | None) -> list[frozenset[Field]]:
    """For each entry, its fields with one of the labels, or all of them."""
    tokens = tokenize(entries)
    spans = [[span for span in entry.spans if labels is None or span.label in labels] for entry in entries]
    rows = [(index, start, end) for index, found in enumerate(spans) for start, end, _ in found]
    owners, starts, ends = np.array(rows, np.int64).reshape(-1, 3).T
    firsts, stops = (
        (edge - tokens.offsets[owners]).tolist() for edge in tokens.covering(owners, starts, ends)
    )
    fields = list(map(Field, firsts, stops, (span.label for found in spans for span in found)))
    bounds = np.cumsum([0, *map(len, spans)]).tolist()
    return [
        frozenset(it for it in fields[start:end] if it.first < it.stop) for start, end in pairwise(bounds)
    ]
