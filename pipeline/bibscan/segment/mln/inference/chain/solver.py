"""Runs the passes on the entries of a ground network."""

from collections.abc import Iterable, Iterator

import numpy as np

from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.chain.arrays import HARD, Chain, Solution, Workspace
from bibscan.segment.mln.inference.chain.lattice import Lattice
from bibscan.segment.mln.inference.chain.passes import Reach, solve_entries
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.compilation import Patience, compiled
from bibscan.segment.tokens import Ints

_SECONDS_A_MOVE = 3e-6  # uncompiled
_CELLS_AT_ONCE = 8_000_000  # of the table of transitions

_patience = Patience()


class ChainSolver:
    def __init__(self, network: Network, scores: Scores, bias: Bias) -> None:
        self.network, self.scores, self._bias = network, scores, bias
        steps, lengths = int(network.first_step[-1]), network.tokens.lengths
        self.solution = Solution.allocate(steps, len(lengths), scores.types, scores.labels)
        self._work = Workspace.allocate(int(lengths.max()) + 1, scores.types * scores.labels)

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
            # One by one while uncompiled, as loose rules may take far longer than was expected.
            while len(group) > 1 and self._can_wait(scores, group):
                self._run(scores, chain, group[:1], Reach())
                group = group[1:]
            self._run(scores, chain, group, Reach())

    def _run(self, scores: Scores, chain: Chain, entries: Ints, reach: Reach) -> tuple[int, bool]:
        arguments = scores.automaton, chain, self._work, entries, reach, self.solution
        if not self._can_wait(scores, entries):
            return compiled(solve_entries)(*arguments)
        with _patience.spending():
            return solve_entries(*arguments)

    def _can_wait(self, scores: Scores, entries: Ints) -> bool:
        steps = int(self.network.tokens.lengths[entries].sum()) + len(entries)
        return _patience.lasts_for(steps * len(scores.automaton.move_target) * _SECONDS_A_MOVE)

    def _chains(self, scores: Scores, entries: Ints) -> Iterator[tuple[Ints, Chain]]:
        """As many entries at a time as the memory allows."""
        steps = self.network.steps_of(entries)
        situations = np.count_nonzero(np.bincount(self.network.transitions.of_step[steps]))
        if situations * len(scores.automaton.move_target) > _CELLS_AT_ONCE and len(entries) > 1:
            for half in np.array_split(entries, 2):
                yield from self._chains(scores, half)
        elif len(entries):
            yield entries, scores.chain(self.network, steps, self._bias)
