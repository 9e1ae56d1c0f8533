"""The log-scores of moves under one set of weights."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.moves import Moves, all_hold
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.routing import Factor
from bibscan.segment.mln.grounding.network import Situations
from bibscan.segment.mln.inference.automaton import HARD, Automaton, types_of
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Bools, Ints


@dataclass(frozen=True)
class Bias:
    """Log-scores from outside the rules."""

    fields: Floats | None = None  # tokens by fields
    types: Floats | None = None  # entries by types

    def of(self, tokens: Ints, entries: Ints) -> "Bias":
        return Bias(
            None if self.fields is None else self.fields[tokens],
            None if self.types is None else self.types[entries],
        )


class Scores:
    """A breach scores minus its rule's weight. `changed` replaces weights as written."""

    def __init__(self, program: Program, changed: Mapping[Rule, float] | None = None) -> None:
        self.program = program
        self.weights = {rule: HARD if rule.weight is None else rule.weight for rule in program.rules}
        self.weights.update(changed or {})
        self.automaton = Automaton(program, self.weights)
        types, labels = len(program.types), len(program.fields) + 1
        self._emissions = self._stacked(program.routes.emissions, (types, labels))
        self._transitions = self._stacked(program.routes.transitions, (types, labels, labels))
        closings = program.routes.closings
        self._closing_weights = np.array([self.weights[clause.rule] for clause in closings])
        applies = np.array([types_of(clause.literals, program) for clause in closings]).reshape(-1, types)
        self._closing_rewards = np.maximum(-self._closing_weights, 0)[:, None] * applies

    def emissions(self, situations: Situations, steps: Ints) -> tuple[Floats, Ints]:
        """A table of situations by types by labels, and each step's row in it."""
        return _summed(self._emissions, situations, steps)

    def transitions(self, situations: Situations, steps: Ints) -> tuple[Floats, Ints]:
        """A table of situations by types by previous labels by labels, and each step's row in it."""
        table, rows = _summed(self._transitions, situations, steps)
        table -= self.automaton.least_cost
        return table, rows

    def best_closing(self, counts: NDArray[np.float32]) -> Floats:
        """The most that closing clauses can give, as entries by types."""
        return np.asarray(counts @ self._closing_rewards)

    def closing_shortfall(self, counts: NDArray[np.float32], states: Ints) -> Floats:
        """How far below `best_closing` it is to end in these states. `counts` has a row for each."""
        distinct, which = np.unique(states, return_inverse=True)
        moves = self.automaton.moves(distinct, np.full_like(distinct, self.automaton.outside))
        shortfall = self.closing_breaches(moves) * self._closing_weights + self._closing_rewards.T[moves.type]
        return np.asarray(np.einsum("ij,ij->i", shortfall[which], counts))

    def closing_breaches(self, moves: Moves) -> Bools:
        """Last moves by closing clauses."""
        broken = [all_hold(clause.literals, moves) for clause in self.program.routes.closings]
        return np.array(broken, np.bool_).reshape(len(broken), len(moves.type)).T

    def _stacked(self, factors: Sequence[Factor], shape: tuple[int, ...]) -> Floats:
        return np.array([-self.weights[factor.rule] * factor.breaches for factor in factors]).reshape(
            -1, *shape
        )


def _summed(factors: Floats, situations: Situations, steps: Ints) -> tuple[Floats, Ints]:
    distinct, rows = np.unique(situations.of_step[steps], return_inverse=True)
    return np.tensordot(situations.counts[distinct].astype(np.float64), factors, 1), rows
