"""Viterbi and forward-backward over many entries at once, a position at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.tokens import Ints

_BATCH = 192  # entries; more would push Viterbi's table out of the processor's cache
_LOWEST = -300.0  # scores are cut off here, so that some path always keeps a probability above zero


@dataclass(frozen=True)
class Posterior:
    marginals: Floats  # tokens by states
    log_partition: Floats  # for each entry
    moves: Floats  # states by states: how often each transition is expected


@dataclass(frozen=True)
class Chain:
    offsets: Ints  # of the entries, among the tokens
    emissions: Floats  # log scores, tokens by states
    transitions: Floats  # log scores, states by states; or one such table for each kind of delimiter
    kinds: Ints | None = None  # the table that leads into each token

    def best(self) -> tuple[Ints, Floats]:
        """The state of each token on the best path, and each entry's score for that path."""
        states = np.zeros(len(self.emissions), np.int64)
        scores = np.zeros(len(self.offsets) - 1)
        tables = self.transitions.astype(np.float32)
        for entries, steps in self._batches():
            reached = [self.emissions[steps[0]].astype(np.float32)]
            for rows in steps[1:]:
                ways = reached[-1][: len(rows), :, None] + self._into(tables, rows)
                reached.append(ways.max(axis=1) + self.emissions[rows].astype(np.float32))
            onward = steps[0][:0]
            for rows, table in zip(reversed(steps), reversed(reached), strict=True):
                going_on = len(onward)
                scores[entries[going_on : len(rows)]] = table[going_on:].max(axis=1)
                table[:going_on] += self._towards(tables, onward, states[onward])
                states[rows] = table.argmax(axis=1)
                onward = rows
        return states, scores

    def posterior(self, count_moves: bool = False) -> Posterior:
        marginals = np.empty(self.emissions.shape)
        log_partition = np.zeros(len(self.offsets) - 1)
        moves = np.zeros(self.transitions.shape[-2:])
        tables = np.exp(np.maximum(self.transitions, _LOWEST))
        backwards = np.ascontiguousarray(tables.swapaxes(-1, -2))
        for entries, steps in self._batches():
            forward: list[Floats] = []
            weights: list[Floats] = []
            for rows in steps:
                scores = self.emissions[rows]
                peak = scores.max(axis=1, keepdims=True)
                weight = np.exp(np.maximum(scores - peak, _LOWEST), dtype=np.float64)
                mass = weight * self._carry(forward[-1][: len(rows)], tables, rows) if forward else weight
                scale = mass.sum(axis=1, keepdims=True)
                forward.append(mass / scale)
                weights.append(weight / scale)
                log_partition[entries[: len(rows)]] += (np.log(scale) + peak)[:, 0]
            onward, ahead = steps[0][:0], weights[0][:0]
            for rows, mass, weight in zip(reversed(steps), reversed(forward), reversed(weights), strict=True):
                backward = np.ones_like(mass)
                backward[: len(onward)] = self._carry(ahead, backwards, onward)
                marginals[rows] = mass * backward
                if count_moves:
                    moves += mass[: len(onward)].T @ ahead * tables
                onward, ahead = rows, weight * backward
        return Posterior(marginals, log_partition, moves)

    @cached_property
    def _lengths(self) -> Ints:
        return np.diff(self.offsets)

    def _batches(self) -> Iterator[tuple[Ints, list[Ints]]]:
        """Entries, longest first, and for each position the tokens of those that reach it."""
        order = np.argsort(-self._lengths, kind="stable")[: np.count_nonzero(self._lengths)]
        for start in range(0, len(order), _BATCH):
            entries = order[start : start + _BATCH]
            lengths, firsts = self._lengths[entries], self.offsets[entries]
            reaching = np.searchsorted(-lengths, -np.arange(lengths[0]))
            yield entries, [firsts[:count] + position for position, count in enumerate(reaching.tolist())]

    def _into(self, tables: Floats, rows: Ints) -> Floats:
        return tables if self.kinds is None else tables[self.kinds[rows]]

    def _towards(self, tables: Floats, rows: Ints, states: Ints) -> Floats:
        return tables.T[states] if self.kinds is None else tables[self.kinds[rows], :, states]

    def _carry(self, mass: Floats, tables: Floats, rows: Ints) -> Floats:
        return mass @ tables if self.kinds is None else (mass[:, None, :] @ self._into(tables, rows))[:, 0]
