"""The automaton that remembers as much of a labelling's past as order, contiguity and HasField need.

Twenty fields in free order have millions of states, so only those that a search reaches are ever made.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.clauses import Literal
from bibscan.segment.mln.compiler.moves import Moves, all_hold
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Bools, Ints

HARD = 1e7  # what breaking a hard rule costs: more than all soft rules of an entry together

_UNKNOWN = -1


class Automaton:
    """A state is a type, the last label, the fields seen and the fields barred. State t starts type t."""

    def __init__(self, program: Program, weights: Mapping[Rule, float]) -> None:
        types, self.outside = len(program.types), len(program.fields)
        self._bits = np.arange(self.outside + 1)
        hard, self._soft = _succession_costs(program, weights)
        self._bars = ((hard > 0) << self._bits).sum(axis=2)
        self._remembered = _remembered(program)
        changes = self._bits[:, None] != self._bits
        rewards = np.maximum(-self._soft, 0)
        # Without memory only the last field is known to have been seen. Any other may have been.
        self.least_cost: Floats = changes * (
            HARD * hard + self._soft + rewards - rewards.sum(axis=1, keepdims=True)
        )
        self._numbers: dict[tuple[int, ...], int] = {}
        self._states = np.empty((4, 0), np.int64)
        self._successors = np.empty((0, self.outside + 1), np.int64)
        self.further_cost: Floats = np.empty((0, self.outside + 1))  # of each move, beyond `least_cost`
        self._number(np.array([[kind, self.outside, 0, 0] for kind in range(types)]).T)

    def __len__(self) -> int:
        return len(self._numbers)

    def moves(self, states: Ints, labels: Ints) -> Moves:
        return Moves(self._states[0][states], self._states[1][states], labels, self._states[2][states])

    def after(self, states: Ints, labels: Ints) -> Ints:
        moves = states * (self.outside + 1) + labels
        successors = self._successors.take(moves)
        if (unknown := successors == _UNKNOWN).any():
            state, label = np.divmod(np.unique(moves[unknown]), self.outside + 1)
            kind, _, seen, barred = self._states[:, state]
            seen |= 1 << label & self._remembered[kind]
            numbers = self._number(np.array([kind, label, seen, barred | self._bars[kind, label]]))
            self._successors[state, label] = numbers
            successors = self._successors.take(moves)
        return successors

    def _number(self, states: Ints) -> Ints:
        known = len(self)
        numbers = np.array(
            [self._numbers.setdefault(key, len(self._numbers)) for key in zip(*states.tolist(), strict=True)]
        )
        if (spare := len(self) - len(self._successors)) > 0:
            more = (0, spare + len(self))
            self._states = np.pad(self._states, ((0, 0), more))
            self._successors = np.pad(self._successors, (more, (0, 0)), constant_values=_UNKNOWN)
            self.further_cost = np.pad(self.further_cost, (more, (0, 0)))
        self._states[:, numbers] = states
        self.further_cost[known : len(self)] = self._further_cost(*self._states[:, known : len(self)])
        return numbers

    def _further_cost(self, kind: Ints, previous: Ints, seen: Ints, barred: Ints) -> Floats:
        soft = ((seen[:, None] >> self._bits & 1) @ self._soft)[kind, np.arange(len(kind))]
        cost = (soft + HARD * (barred[:, None] >> self._bits & 1)) * (previous[:, None] != self._bits)
        return np.asarray(cost - self.least_cost[kind, previous])


def types_of(literals: Iterable[Literal], program: Program) -> Bools:
    """The types to which a clause applies."""
    grid = Moves.grid(len(program.types), 0)
    return all_hold((literal for literal in literals if literal.name == "Type"), grid).ravel()


def _succession_costs(program: Program, weights: Mapping[Rule, float]) -> tuple[Floats, Floats]:
    """Hard and soft, each as types by fields seen by fields started."""
    hard, soft = np.zeros((2, len(program.types), len(program.fields) + 1, len(program.fields) + 1))
    for succession in program.routes.successions:
        at = types_of(succession.types, program), succession.seen, succession.started
        if succession.rule.weight is None:
            hard[at] = 1
        else:
            soft[at] += weights[succession.rule]
    return hard, soft


def _remembered(program: Program) -> Ints:
    """For each type, the fields of which some clause asks whether they have been seen."""
    routes = program.routes
    remembered = np.zeros(len(program.types), np.int64)
    for succession in routes.successions:
        if succession.rule.weight is not None:
            remembered[types_of(succession.types, program)] |= 1 << succession.seen
    for clause in routes.closings + routes.general:
        for literal in clause.literals:
            if literal.name in ("Seen", "HasField"):
                own = (other for other in clause.literals if other.entry == literal.entry)
                remembered[types_of(own, program)] |= 1 << literal.value
    return remembered
