"""The interface behind which all methods stand, and the way from their labels to spans and back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Protocol

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from bibscan.records.entry import Entry, Span
from bibscan.segment.tokens import Bools, Ints, Tokens

Floats = NDArray[np.float64]

NO_FIELD = -1

_OPENING = re.compile(r"""(?:[(\[{„‚¿¡]|(?<=\s)[“"‘'«»‹›<*])[(\[{„‚“"‘'«»‹›<¿¡.…]*$|[(\[«„]\s+$""")


@dataclass(frozen=True)
class Facts:
    """What is known about a batch of tokens from outside their own entries, by predicate name."""

    cues: Mapping[str, Bools] = field(default_factory=dict)  # Name(c, i): one value a token
    relations: Mapping[str, Ints] = field(default_factory=dict)  # one row a true atom


@dataclass(frozen=True)
class Labelling:
    labels: Sequence[str]
    best: Ints  # for each token an index into `labels`, or NO_FIELD
    marginals: Floats  # tokens by labels
    confidence: Floats  # for each entry, the probability of its whole labelling
    types: Sequence[str | None]  # for each entry
    begins: Bools | None = None  # tokens that open a new field although their label stays the same
    flags: Mapping[int, tuple[str, ...]] = field(default_factory=dict)  # by the entry's index


class Segmenter(Protocol):
    def label(self, tokens: Tokens, facts: Facts) -> Labelling: ...


def labelled_entries(tokens: Tokens, labelling: Labelling) -> list[Entry]:
    """The entries with their type and spans. A field is as probable as its least probable token."""
    best = labelling.best
    opens = (tokens.position == 0) | (best != np.roll(best, 1))
    if labelling.begins is not None:
        opens |= labelling.begins
    first = np.flatnonzero(opens)
    last = np.append(first[1:], len(tokens))[: len(first)] - 1
    probability = np.minimum.reduceat(labelling.marginals[np.arange(len(tokens)), best], first)
    closing, opening = np.array([_shares(text) for text in tokens.delimiters], np.int64).reshape(-1, 2).T
    whole = np.array([len(text.lstrip()) for text in tokens.delimiters], np.int64)
    to_end = np.array([len(text.rstrip()) for text in tokens.delimiters], np.int64)
    at_start = tokens.position[first] == 0
    at_end = last + 1 == tokens.offsets[tokens.entry[last] + 1]
    starts = tokens.start[first] - np.where(
        at_start, whole[tokens.before[first]], opening[tokens.before[first]]
    )
    ends = tokens.end[last] + np.where(at_end, to_end[tokens.after[last]], closing[tokens.after[last]])

    kept = best[first] != NO_FIELD
    labels = [labelling.labels[index] for index in best[first][kept].tolist()]
    spans = tuple(map(Span, starts[kept].tolist(), ends[kept].tolist(), labels))
    probabilities = tuple(probability[kept].round(4).tolist())
    bounds = np.searchsorted(first[kept], tokens.offsets).tolist()
    confidence = labelling.confidence.round(4).tolist()
    return [
        replace(
            entry,
            type=labelling.types[index],
            spans=spans[bounds[index] : bounds[index + 1]],
            probabilities=probabilities[bounds[index] : bounds[index + 1]],
            confidence=confidence[index],
            flags=entry.flags + labelling.flags.get(index, ()),
        )
        for index, entry in enumerate(tokens.entries)
    ]


def token_labels(tokens: Tokens, labels: Sequence[str]) -> tuple[Ints, Bools]:
    """From the entries' own spans: each token's label or NO_FIELD, and whether it opens a field."""
    number = {label: index for index, label in enumerate(labels)}
    rows = [
        (index, start, end, number[label])
        for index, entry in enumerate(tokens.entries)
        for start, end, label in entry.spans
        if label in number
    ]
    entries, starts, ends, found = np.array(rows, np.int64).reshape(-1, 4).T
    gold = np.full(len(tokens), NO_FIELD, np.int64)
    begins = np.zeros(len(tokens), np.bool_)
    for first, stop, label in zip(*tokens.covering(entries, starts, ends), found, strict=True):
        if first < stop:
            gold[first:stop] = label
            begins[first] = True
    return gold, begins


@lru_cache(maxsize=4096)
def _shares(delimiter: str) -> tuple[int, int]:
    """How many of its characters close the field before it, and how many open the one after."""
    opening = _OPENING.search(delimiter)
    cut = opening.start() if opening else len(delimiter)
    return len(delimiter[:cut].rstrip()), len(delimiter) - cut
