"""Runs the passes on the entries of a ground network."""

from collections.abc import Iterable, Iterator

import numpy as np

from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.chain.arrays import HARD, Chain, Solution, Workspace
from bibscan.segment.mln.inference.chain.lattice import Lattice
from bibscan.segment.mln.inference.chain.passes import Reach, solve_entries
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.compilation import compiled, is_compiled
from bibscan.segment.tokens import Ints

_MOVES_UNCOMPILED = 300_000  # about as long as it takes to load the compiled code
_CELLS_AT_ONCE = 8_000_000  # of the table of transitions


class ChainSolver:
    def __init__(self, network: Network, scores: Scores, bias: Bias) -> None:
        self.network, self.scores, self._bias = network, scores, bias
        steps, lengths = int(network.first_step[-1]), network.tokens.lengths
        self.solution = Solution.allocate(steps, len(lengths), scores.types, scores.labels)
        self._work = Workspace.allocate(int(lengths.max()) + 1, scores.types * scores.labels)
        is_small = steps * len(scores.automaton.move_target) <= _MOVES_UNCOMPILED
        self._passes = (
            solve_entries if is_small and not is_compiled(solve_entries) else compiled(solve_entries)
        )

    def solve(self, entries: Ints) -> None:
        self._solve(self.scores, entries)
        if len(broken := entries[self.solution.breaks_hard_rule[entries]]):
            self._solve(self.scores.lawless, broken)

    def lattices(self, entries: Ints, reaches: Iterable[Reach]) -> Iterator[Lattice]:
        """Solves the entries again, and gives the lattice of each."""
        reach_of = dict(zip(entries.tolist(), reaches, strict=False))
        deepest = max((reach.depth for reach in reach_of.values()), default=0)
        lawful = deepest < HARD / 2 and not self.solution.breaks_hard_rule[entries].any()
        scores, work = self.scores if lawful else self.scores.lawless, self._work
        for group, chain in self._chains(scores, entries):
            for entry in group.tolist():
                size, complete = self._run(scores, chain, np.array([entry]), reach_of[entry])
                yield Lattice.of(
                    work.nodes, work.arcs[:size], chain.first_step[entry], scores.labels, complete
                )

    def _solve(self, scores: Scores, entries: Ints) -> None:
        for group, chain in self._chains(scores, entries):
            self._run(scores, chain, group, Reach())

    def _run(self, scores: Scores, chain: Chain, entries: Ints, reach: Reach) -> tuple[int, bool]:
        return self._passes(scores.automaton, chain, self._work, entries, reach, self.solution)

    def _chains(self, scores: Scores, entries: Ints) -> Iterator[tuple[Ints, Chain]]:
        """As many entries at a time as the memory allows."""
        steps = self.network.steps_of(entries)
        situations = np.count_nonzero(np.bincount(self.network.transitions.of_step[steps]))
        if situations * len(scores.automaton.move_target) > _CELLS_AT_ONCE and len(entries) > 1:
            for half in np.array_split(entries, 2):
                yield from self._chains(scores, half)
        elif len(entries):
            yield entries, scores.chain(self.network, steps, self._bias)
