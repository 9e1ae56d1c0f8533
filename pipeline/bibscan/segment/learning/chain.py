"""Viterbi and forward-backward over many entries at once, a position at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeVar

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.learning.weights import Matrix
from bibscan.segment.tokens import Ints

Table = TypeVar("Table", Floats, Matrix)

_BATCH = 64  # entries; more would push the tables out of the processor's cache
_LOWEST = -80.0  # scores are cut off here, so that some path always keeps a probability above zero


@dataclass(frozen=True)
class Posterior:
    marginals: Matrix  # tokens by states
    log_partition: Floats  # for each entry
    moves: Floats  # states by states: how often each transition is expected


@dataclass(frozen=True)
class Chain:
    offsets: Ints  # of the entries, among the tokens
    emissions: Matrix  # log scores, tokens by states
    transitions: Matrix  # log scores, states by states; or one such table for each kind of delimiter
    kinds: Ints | None = None  # the table that leads into each token

    def scaled(self, factor: float) -> "Chain":
        """The same best paths, with probabilities that are sharper for a factor above one."""
        return Chain(self.offsets, self.emissions * factor, self.transitions * factor, self.kinds)

    def best(self, posterior: Posterior) -> tuple[Ints, Floats]:
        """The state of each token on the best path, and each entry's probability of that path."""
        states = posterior.marginals.argmax(axis=1)
        # A path that holds more than half of the probability is the best, which spares most entries Viterbi.
        self._viterbi(np.flatnonzero(self._score(states) - posterior.log_partition <= np.log(0.5)), states)
        return states, np.exp(np.minimum(self._score(states) - posterior.log_partition, 0))

    def posterior(self, count_moves: bool = False) -> Posterior:
        marginals = np.empty(self.emissions.shape, np.float32)
        log_partition = np.zeros(len(self._lengths))
        moves = np.zeros(self.transitions.shape[-2:])
        tables = np.exp(np.maximum(self.transitions, _LOWEST), dtype=np.float64)
        backwards = np.ascontiguousarray(tables.swapaxes(-1, -2))
        for steps in self._batches(np.arange(len(log_partition))):
            # The tokens in the order of their positions, so that each step works on one block of memory.
            packed = np.concatenate(steps)
            blocks = [slice(*ends) for ends in pairwise([0, *accumulate(map(len, steps))])]
            scores = self.emissions[packed]
            peak = scores.max(axis=1)
            scores -= peak[:, None]
            weight = np.exp(np.maximum(scores, _LOWEST, out=scores), out=scores).astype(np.float64)
            forward, scale = self._forward(weight, tables, packed, blocks)
            log_partition += np.bincount(self._entry[packed], np.log(scale) + peak, len(log_partition))
            weight /= scale[:, None]
            for earlier, block in reversed(list(pairwise(blocks))):
                going_on = slice(earlier.start, earlier.start + block.stop - block.start)
                if count_moves:
                    moves += forward[going_on].T @ weight[block]
                backward = self._carry(weight[block], backwards, packed[block])
                forward[going_on] *= backward
                weight[going_on] *= backward
            marginals[packed] = forward
        return Posterior(marginals, log_partition, moves * tables if count_moves else moves)

    def _forward(
        self, weight: Floats, tables: Floats, packed: Ints, blocks: list[slice]
    ) -> tuple[Floats, Floats]:
        """Each token's share of the paths so far, by state, and what it was divided by to sum to one."""
        forward, scale, ones = weight.copy(), np.empty(len(weight)), np.ones(weight.shape[1])
        earlier = None
        for block in blocks:
            mass = forward[block]
            if earlier is not None:
                mass *= self._carry(earlier[: len(mass)], tables, packed[block])
            scale[block] = mass @ ones
            mass /= scale[block, None]
            earlier = mass
        return forward, scale

    def _score(self, states: Ints) -> Floats:
        move = (
            (np.roll(states, 1), states) if self.kinds is None else (self.kinds, np.roll(states, 1), states)
        )
        onward = np.arange(len(states)) != self.offsets[self._entry]
        scores = self.emissions[np.arange(len(states)), states] + onward * self.transitions[move]
        return np.bincount(self._entry, scores, len(self._lengths)).astype(np.float64)

    def _viterbi(self, chosen: Ints, states: Ints) -> None:
        """Writes the best paths of the chosen entries into `states`."""
        tables = self.transitions
        for steps in self._batches(chosen):
            reached = [self.emissions[steps[0]]]
            for rows in steps[1:]:
                ways = reached[-1][: len(rows), :, None] + self._into(tables, rows)
                reached.append(ways.max(axis=1) + self.emissions[rows])
            onward = steps[0][:0]
            for rows, table in zip(reversed(steps), reversed(reached), strict=True):
                table[: len(onward)] += self._towards(tables, onward, states[onward])
                states[rows] = table.argmax(axis=1)
                onward = rows

    @cached_property
    def _lengths(self) -> Ints:
        return np.diff(self.offsets)

    @cached_property
    def _entry(self) -> Ints:
        return np.repeat(np.arange(len(self._lengths)), self._lengths)

    def _batches(self, chosen: Ints) -> Iterator[list[Ints]]:
        """For some entries at a time, longest first: at each position, the tokens of those that reach it."""
        filled = chosen[self._lengths[chosen] > 0]
        order = filled[np.argsort(-self._lengths[filled], kind="stable")]
        for start in range(0, len(order), _BATCH):
            entries = order[start : start + _BATCH]
            lengths, firsts = self._lengths[entries], self.offsets[entries]
            reaching = np.searchsorted(-lengths, -np.arange(lengths[0]))
            yield [firsts[:count] + position for position, count in enumerate(reaching.tolist())]

    def _into(self, tables: Table, rows: Ints) -> Table:
        return tables if self.kinds is None else tables[self.kinds[rows]]

    def _towards(self, tables: Matrix, rows: Ints, states: Ints) -> Matrix:
        return tables.T[states] if self.kinds is None else tables[self.kinds[rows], :, states]

    def _carry(self, mass: Floats, tables: Floats, rows: Ints) -> Floats:
        return mass @ tables if self.kinds is None else (mass[:, None, :] @ self._into(tables, rows))[:, 0]
