"""The log-scores of moves under one set of weights."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.routing import Factor
from bibscan.segment.mln.grounding.network import Network, Situations, sites_of
from bibscan.segment.mln.inference.chain.arrays import HARD, Chain
from bibscan.segment.mln.inference.chain.automaton import barred_moves, build_automaton, lawful_moves
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Ints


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
    """A breach scores minus its rule's weight."""

    def __init__(
        self, program: Program, changed: Mapping[Rule, float] | None = None, lawful: bool = True
    ) -> None:
        """`changed` replaces weights as written. `lawful` leaves out moves that always break a hard rule."""
        self.program = program
        self.weights = {rule: HARD if rule.weight is None else rule.weight for rule in program.rules}
        self.weights.update(changed or {})
        self.types, self.labels = len(program.types), len(program.fields) + 1
        routes = program.routes
        moves = lawful_moves(program) if lawful else np.ones((self.types, self.labels, self.labels), np.bool_)
        self._emissions = self._by_site(routes.emissions, 1).reshape(-1, self.types * self.labels)
        self._transitions = self._by_site(routes.transitions, self.labels)[:, moves]
        self._barred = HARD * barred_moves(program)[moves]
        recalling = [factor for factor in routes.transitions if factor.memory.asked]
        sites = sites_of(routes.transitions)
        self._recalling_sites = [sites[factor.site] for factor in recalling]
        self.automaton = build_automaton(program, moves, recalling, self.weights)

    @cached_property
    def lawless(self) -> "Scores":
        """With all moves, for the entries that cannot keep the hard rules."""
        return Scores(self.program, self.weights, lawful=False)

    def chain(self, network: Network, steps: Ints, bias: Bias) -> Chain:
        """With the tables that these steps need."""
        emission_of, emission_counts = _needed(network.emissions, steps)
        transition_of, counts = _needed(network.transitions, steps)
        transitions = counts.T @ self._transitions
        transitions -= self._barred
        return Chain(
            network.first_step,
            emission_of,
            emission_counts.T @ self._emissions,
            transition_of,
            transitions,
            np.ascontiguousarray(counts[self._recalling_sites].T),
            np.empty((0, self.labels - 1)) if bias.fields is None else bias.fields,
            np.zeros((len(network.tokens.entries), self.types)) if bias.types is None else bias.types,
        )

    def _by_site(self, factors: Sequence[Factor], previous_labels: int) -> Floats:
        sites = sites_of(factors)
        scores = np.zeros((len(sites), self.types, previous_labels, self.labels))
        for factor in factors:
            gain = -self.weights[factor.rule]
            scores[sites[factor.site]] += (max(gain, 0) if factor.memory.asked else gain) * factor.breaches
        return scores


def _needed(situations: Situations, steps: Ints) -> tuple[Ints, Floats]:
    """A new number for each step's situation, and the counts of those that occur among `steps`."""
    occurs = np.bincount(situations.of_step[steps], minlength=situations.counts.shape[1]) > 0
    return (np.cumsum(occurs) - 1)[situations.of_step], situations.counts[:, occurs].astype(np.float64)
