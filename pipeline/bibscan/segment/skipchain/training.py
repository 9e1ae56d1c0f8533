"""Learning how far each kind of skip edge is to be trusted.

A CRF makes no mistakes on its own examples, so the edges learn from CRFs that have not seen the entries.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from bibscan.records.entry import Entry
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.crf.states import ROLES
from bibscan.segment.crf.training import blank_model, continued
from bibscan.segment.labelling import Floats
from bibscan.segment.learning.targets import labels_of
from bibscan.segment.skipchain.edges import messages
from bibscan.segment.tokens import tokenize

_FOLDS = 3
_MOST_ENTRIES = 700  # of a fold; three dozen weights need no more
_PRIOR = 1.0
_MARGIN = 0.0


def train_edges(examples: Sequence[Entry]) -> dict[str, float]:
    """No weights come of fewer docs than there are folds."""
    docs = {doc: number for number, doc in enumerate(dict.fromkeys(entry.doc for entry in examples))}
    if len(docs) < _FOLDS:
        return {}
    blank = blank_model(labels_of(examples))
    folds = []
    for fold in range(_FOLDS):
        crf = CrfSegmenter(
            continued(blank, [entry for entry in examples if docs[entry.doc] % _FOLDS != fold])
        )
        folds.append(
            _Fold(crf, [entry for entry in examples if docs[entry.doc] % _FOLDS == fold][:_MOST_ENTRIES])
        )
    return _fitted(folds)


class _Fold:
    def __init__(self, crf: CrfSegmenter, held_out: Sequence[Entry]) -> None:
        self._crf, self._tokens = crf, tokenize(held_out)
        spelling = crf.spelling(self._tokens)
        self._scores = crf.scores(spelling)
        self.messages = list(messages(spelling, crf.beliefs(self._tokens, self._scores)))
        self._gold = crf.states.of(self._tokens)

    def loss(self, weights: Floats) -> tuple[float, Floats]:
        """The negative log-likelihood but for a constant, and its gradient."""
        scores = self._scores.copy()
        for weight, (_, role, values) in zip(weights.tolist(), self.messages, strict=True):
            scores[:, role::ROLES] += weight * values
        chain = self._crf.chain(self._tokens, scores)
        right = np.arange(len(scores)), self._gold
        chain.emissions[right] -= _MARGIN
        posterior = chain.posterior()
        posterior.marginals[right] -= 1
        surplus = posterior.marginals @ self._crf.states.roles.T
        gradient = [(surplus[:, role::ROLES] * values).sum() for _, role, values in self.messages]
        return posterior.log_partition.sum() - chain.emissions[right].sum(dtype=np.float64), np.array(
            gradient
        )


def _fitted(folds: Sequence[_Fold]) -> dict[str, float]:
    def loss(weights: Floats) -> tuple[float, Floats]:
        losses, gradients = zip(*(fold.loss(weights) for fold in folds), strict=True)
        return sum(losses) + _PRIOR * weights @ weights, sum(gradients) + 2 * _PRIOR * weights

    names = [name for name, _, _ in folds[0].messages]
    found = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B", options={"maxiter": 25})
    return dict(zip(names, found.x.round(3).tolist(), strict=True))
