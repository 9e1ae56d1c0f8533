"""Learning how far each kind of skip edge is to be trusted.

A CRF makes no mistakes on its own examples, so the edges learn from CRFs that have not seen the entries.
"""

from collections.abc import Sequence
from dataclasses import replace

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
_SHARPNESS = 1.5
_NUDGE = 0.3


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
    """Entries that the CRF has not seen."""

    def __init__(self, crf: CrfSegmenter, held_out: Sequence[Entry]) -> None:
        self._crf, self._tokens = crf, tokenize(held_out)
        spelling = crf.spelling(self._tokens)
        self._scores = crf.scores(spelling)
        self.messages = list(messages(spelling, crf.beliefs(self._tokens, self._scores)))
        right = crf.states.field[crf.states.of(self._tokens)]
        self._nudge = np.float32(_NUDGE) * (right[:, None] == crf.states.field)

    def loss(self, weights: Floats) -> tuple[float, Floats]:
        """The expected number of wrong tokens but for a constant, and its gradient, by central differences.

        The likelihood would be ruled by the few entries whose labels are themselves wrong.
        """
        scores = self._scores.copy()
        for weight, (_, role, values) in zip(weights.tolist(), self.messages, strict=True):
            scores[:, role::ROLES] += weight * values
        chain = self._crf.chain(self._tokens, scores).scaled(_SHARPNESS)
        worse, better = (
            replace(chain, emissions=chain.emissions + nudge).posterior()
            for nudge in (-self._nudge, self._nudge)
        )
        surplus = (worse.marginals - better.marginals) @ self._crf.states.roles.T * _SHARPNESS
        by_role = [np.ascontiguousarray(surplus[:, role::ROLES]) for role in range(ROLES)]
        gradient = np.array([np.vdot(by_role[role], values) for _, role, values in self.messages], np.float64)
        return (worse.log_partition - better.log_partition).sum() / (2 * _NUDGE), gradient / (2 * _NUDGE)


def _fitted(folds: Sequence[_Fold]) -> dict[str, float]:
    def loss(weights: Floats) -> tuple[float, Floats]:
        losses, gradients = zip(*(fold.loss(weights) for fold in folds), strict=True)
        return float(sum(losses) + _PRIOR * weights @ weights), sum(gradients) + 2 * _PRIOR * weights

    names = [name for name, _, _ in folds[0].messages]
    found = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B", options={"maxiter": 25})
    return dict(zip(names, found.x.round(3).tolist(), strict=True))
