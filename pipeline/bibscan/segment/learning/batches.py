"""Labelling a few hundred entries at a time, so that memory does not grow with the corpus."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from bibscan.segment.labelling import Labelling
from bibscan.segment.tokens import Ints, Tokens, tokenize

BATCH = 600  # entries


def in_order(count: int) -> Iterator[Ints]:
    return (np.arange(start, min(start + BATCH, count)) for start in range(0, count, BATCH))


def token_indices(tokens: Tokens, entries: Ints) -> Ints:
    lengths = tokens.lengths[entries]
    moved: Ints = np.repeat(tokens.offsets[entries] - (np.cumsum(lengths) - lengths), lengths)
    return moved + np.arange(len(moved))


def label_in_batches(
    tokens: Tokens, batches: Iterable[Ints], labels: Sequence[str], label: Callable[[Tokens], Labelling]
) -> Labelling:
    """Each batch lists entries by their indices."""
    best = np.zeros(len(tokens), np.int64)
    begins = np.zeros(len(tokens), np.bool_)
    marginals = np.zeros((len(tokens), len(labels)))
    confidence = np.ones(len(tokens.entries))
    types = np.full(len(tokens.entries), None, object)
    for entries in batches:
        rows = token_indices(tokens, entries)
        if len(rows):
            part = label(tokenize([tokens.entries[entry] for entry in entries.tolist()]))
            best[rows], begins[rows], marginals[rows] = part.best, part.begins, part.marginals
            confidence[entries], types[entries] = part.confidence, part.types
    return Labelling(labels, best, marginals, confidence, types.tolist(), begins)
