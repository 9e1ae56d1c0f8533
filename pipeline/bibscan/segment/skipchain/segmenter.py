"""Labelling the references of a `doc` together, by one step of mean-field inference."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.crf.states import ROLES
from bibscan.segment.labelling import Facts, Labelling
from bibscan.segment.learning.batches import BATCH, label_in_batches
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.weights import Matrix
from bibscan.segment.skipchain.edges import messages
from bibscan.segment.tokens import Ints, Tokens

_TEMPER = 0.7  # edges repeat much of what the CRF knew, which would leave it too sure


class SkipChainSegmenter:
    def __init__(self, crf: CrfSegmenter, weights: Mapping[str, float]) -> None:
        self._crf = crf
        self._weights = weights

    def label(self, tokens: Tokens, facts: Facts) -> Labelling:
        return label_in_batches(tokens, batches_of_docs(tokens), self._crf.states.labels, self._label_batch)

    def _label_batch(self, tokens: Tokens) -> Labelling:
        spelling = self._crf.spelling(tokens)
        scores = self._crf.scores(spelling)
        scores += self._support(spelling, self._crf.beliefs(tokens, scores))
        return self._crf.labelling(spelling, self._crf.chain(tokens, scores).scaled(_TEMPER))

    def _support(self, spelling: Spelling, beliefs: Matrix) -> Matrix:
        support = np.zeros((ROLES, len(beliefs), self._crf.states.fields), np.float32)
        for name, role, values in messages(spelling, beliefs):
            support[role] += np.float32(self._weights.get(name, 0)) * values
        return support.transpose(1, 2, 0).reshape(beliefs.shape)


def batches_of_docs(tokens: Tokens) -> Iterator[Ints]:
    """Short docs stay whole. A long one is cut into equal parts, each still long enough to show its style."""
    docs = defaultdict(list)
    for index, entry in enumerate(tokens.entries):
        docs[entry.doc].append(index)
    waiting: list[int] = []
    for entries in docs.values():
        for part in np.array_split(entries, -(-len(entries) // BATCH)):
            if len(waiting) + len(part) > BATCH:
                yield np.array(waiting, np.int64)
                waiting = []
            waiting += part.tolist()
    yield np.array(waiting, np.int64)
