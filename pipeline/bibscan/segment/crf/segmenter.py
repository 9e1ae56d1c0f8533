"""Labelling with a trained CRF."""

import dataclasses

from bibscan.segment.crf.entry_types import TypeClassifier
from bibscan.segment.crf.model import CrfModel
from bibscan.segment.crf.states import States
from bibscan.segment.labelling import Facts, Labelling
from bibscan.segment.learning.batches import in_order, label_in_batches
from bibscan.segment.learning.chain import Chain
from bibscan.segment.learning.features import Features
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.weights import Matrix, Weights
from bibscan.segment.tokens import Tokens


class CrfSegmenter:
    def __init__(self, model: CrfModel) -> None:
        self.states = States(model.labels)
        self._lexicon = model.lexicon
        self._features = Features(model.lexicon)
        self._weights = Weights.restored(model.weights)
        self._transitions = model.transition_matrix
        self._classifier = TypeClassifier(model.types) if model.types else None

    def label(self, tokens: Tokens, facts: Facts) -> Labelling:
        return label_in_batches(tokens, in_order(len(tokens.entries)), self.states.labels, self._label_batch)

    def spelling(self, tokens: Tokens) -> Spelling:
        return Spelling(tokens, self._lexicon)

    def scores(self, spelling: Spelling) -> Matrix:
        """Tokens by roles."""
        return self._weights.scores(self._features.columns(spelling), len(spelling.tokens))

    def chain(self, tokens: Tokens, scores: Matrix) -> Chain:
        return self.states.chain(tokens.offsets, scores, self._transitions)

    def beliefs(self, tokens: Tokens, scores: Matrix) -> Matrix:
        """How probably each token lies in, starts and ends each field."""
        return self.chain(tokens, scores).posterior().marginals @ self.states.roles.T

    def labelling(self, spelling: Spelling, chain: Chain) -> Labelling:
        labelling = self.states.labelling(chain)
        if self._classifier is None:
            return labelling
        return dataclasses.replace(labelling, types=self._classifier.types(spelling, labelling))

    def _label_batch(self, tokens: Tokens) -> Labelling:
        spelling = self.spelling(tokens)
        return self.labelling(spelling, self.chain(tokens, self.scores(spelling)))
