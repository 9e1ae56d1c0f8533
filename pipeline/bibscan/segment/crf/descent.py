"""Improving a CRF by stochastic gradient descent (AdaGrad), from whatever weights it has.

CRFsuite cannot start from a trained model. This can, and it hides a share of the features at each step,
so that the weaker ones learn to carry an entry whose words are new or misread.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from bibscan.segment.crf.states import ROLES, States
from bibscan.segment.learning.batches import token_indices
from bibscan.segment.learning.chain import Chain
from bibscan.segment.learning.weights import UNKNOWN, Matrix, Rows
from bibscan.segment.tokens import Ints, Tokens

_DAMPING = 1.0  # without it, AdaGrad would take a full step for the faintest gradient


@dataclass(frozen=True)
class Schedule:
    passes: int
    batch: int = 16  # entries
    rate: float = 0.12
    dropout: float = 0.4
    margin: float = 4.0  # by which the right state must win at each token
    sharpness: float = 3.0  # the margin inflates all scores; divided by this, they give fair probabilities


class _Parameters:
    """Their mean over the passes is steadier than their last value."""

    def __init__(self, values: Matrix, rate: float) -> None:
        self.values = values.copy()
        self._squares = np.full(values.shape, _DAMPING, np.float32)
        self._lead = np.zeros(values.shape, np.float32)
        self._rate = np.float32(rate)

    def step(self, rows: Ints, gradient: Matrix, progress: float) -> None:
        squares = self._squares[rows] + gradient * gradient
        self._squares[rows] = squares
        change = self._rate * gradient / np.sqrt(squares)
        self.values[rows] -= change
        if progress > 0:
            self._lead[rows] += np.float32(progress) * change

    def mean(self) -> Matrix:
        return self.values + self._lead


def descend(
    states: States, tokens: Tokens, rows: Rows, start: tuple[Matrix, Matrix], schedule: Schedule
) -> tuple[Matrix, Matrix]:
    """`start` and the result are the weights of the features in `rows`, and the transitions."""
    random = np.random.default_rng(0)
    # Two more weights say that any field starts or ends, so that rare fields profit from common ones.
    own = np.eye(states.fields * ROLES, dtype=np.float32)
    shared = np.vstack([own, own[1::ROLES].sum(axis=0), own[2::ROLES].sum(axis=0)])
    weights = _Parameters(np.pad(start[0] * schedule.sharpness, ((0, 0), (0, 2))), schedule.rate)
    transitions = _Parameters(start[1] * schedule.sharpness, schedule.rate)
    gold = states.of(tokens)
    batches = [batch for _ in range(schedule.passes) for batch in _batches(tokens, schedule.batch, random)]
    for number, entries in enumerate(batches):
        chosen = token_indices(tokens, entries)
        active, features = _thinned(rows[chosen], len(weights.values), schedule.dropout, random)
        offsets = np.cumsum([0, *tokens.lengths[entries]])
        chain = states.chain(offsets, features @ weights.values[active] @ shared, transitions.values)
        surplus, moves = _gradient(chain, gold[chosen], schedule.margin)
        progress = 2 * number / len(batches) - 1  # the mean is taken over the second half
        weights.step(active, features.T @ (surplus @ states.roles.T @ shared.T), progress)
        transitions.step(np.arange(len(states)), moves, progress)
    return weights.mean() @ shared / schedule.sharpness, transitions.mean() / schedule.sharpness


def _gradient(chain: Chain, gold: Ints, margin: float) -> tuple[Matrix, Matrix]:
    """How much more often than is right the chain expects each state at each token, and each transition."""
    every = np.arange(len(gold))
    chain.emissions[every, gold] -= margin
    posterior = chain.posterior(count_moves=True)
    surplus, moves = posterior.marginals, posterior.moves.astype(np.float32)
    surplus[every, gold] -= 1
    onward = np.delete(every, chain.offsets[:-1])
    np.subtract.at(moves, (gold[onward - 1], gold[onward]), 1)
    return surplus, moves


def _batches(tokens: Tokens, size: int, random: np.random.Generator) -> list[Ints]:
    """Entries of about one length go together, as the chain takes a step for each token of the longest."""
    filled = np.flatnonzero(tokens.lengths)
    order = filled[np.argsort(tokens.lengths[filled] * random.uniform(1, 1.5, len(filled)))]
    return [order[start : start + size] for start in random.permutation(np.arange(0, len(order), size))]


def _thinned(rows: Rows, count: int, dropout: float, random: np.random.Generator) -> tuple[Ints, csr_array]:
    """Which of the `count` features are left after hiding some, and the matrix of tokens by those."""
    shown = (rows != UNKNOWN) & (random.random(rows.shape, np.float32) >= dropout)
    features = rows[shown]
    occurs = np.zeros(count, np.bool_)
    occurs[features] = True
    active = np.flatnonzero(occurs)
    numbers = np.empty(count, np.int32)
    numbers[active] = np.arange(len(active))
    starts = np.concatenate([[0], np.cumsum(shown.sum(axis=1))]).astype(np.int32)
    values = np.full(len(features), 1 / (1 - dropout), np.float32)
    return active, csr_array((values, numbers[features], starts), shape=(len(rows), len(active)))
