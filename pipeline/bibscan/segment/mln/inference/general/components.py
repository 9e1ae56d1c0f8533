"""The general clauses of a network, parted into groups of entries that no clause connects."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.clauses import Literal
from bibscan.segment.mln.compiler.moves import Moves, holds
from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Bools, Ints

ALWAYS = 0  # the question that fills up a clause with fewer literals than others


@dataclass(frozen=True)
class Clauses:
    """Each is broken if, for all its literals, the move at that step answers that question with yes."""

    question: Ints  # clauses by literals
    step: Ints  # likewise, counted through the component's entries
    weight: Floats
    origin: Ints  # an index into `Network.general`

    def __getitem__(self, kept: Bools | Ints) -> Clauses:
        return Clauses(self.question[kept], self.step[kept], self.weight[kept], self.origin[kept])

    def broken(self, answers: Bools, path: Ints) -> Bools:
        """`answers` is questions by moves, and `path` names the move of each step."""
        return np.asarray(answers[self.question, path[self.step]].all(axis=1))


@dataclass(frozen=True)
class Component:
    entries: Ints
    steps: Ints  # of those entries, in the network
    entry_of_step: Ints  # counted within the component, both
    clauses: Clauses
    questions: tuple[Literal, ...]  # all but ALWAYS

    def answers(self, moves: Moves) -> Bools:
        return np.array([np.ones(len(moves.type), np.bool_), *(holds(it, moves) for it in self.questions)])

    def touching(self, clauses: Clauses) -> tuple[Ints, Ints]:
        """All pairs of an entry and a clause that speaks of it, ordered by entry."""
        count = len(clauses.weight)
        pairs = np.unique(self.entry_of_step[clauses.step] * count + np.arange(count)[:, None])
        return pairs // max(count, 1), pairs % max(count, 1)

    def by_entry(self, values: Floats) -> Floats:
        """For each entry the sum of the values of the clauses that speak of it."""
        entry, clause = self.touching(self.clauses)
        return np.bincount(entry, values[clause], len(self.entries)).astype(np.float64)


def components(network: Network, weights: Mapping[Rule, float]) -> Iterator[Component]:
    clauses, questions = _stacked(network, weights)
    entries, count = network.entry_of_step[clauses.step], len(network.tokens.entries)
    links = np.repeat(entries[:, 0], entries.shape[1]), entries.ravel()
    _, group = connected_components(coo_array((np.ones(entries.size), links), (count, count)), directed=False)
    order = np.argsort(group[entries[:, 0]], kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(group[entries[order, 0]])) + 1):
        members = np.unique(entries[own])
        steps = network.steps_of(members)
        local = replace(clauses[own], step=np.searchsorted(steps, clauses.step[own]))
        yield Component(
            members, steps, np.searchsorted(members, network.entry_of_step[steps]), local, questions
        )


def _stacked(network: Network, weights: Mapping[Rule, float]) -> tuple[Clauses, tuple[Literal, ...]]:
    sizes = [len(ground.steps) for ground in network.general]
    width = max(ground.steps.shape[1] for ground in network.general)
    numbers: dict[Literal, int] = {}
    questions, steps = np.full((len(sizes), width), ALWAYS), []
    for row, ground in zip(questions, network.general, strict=True):
        for at, literal in enumerate(ground.clause.literals):
            row[at] = numbers.setdefault(replace(literal, entry="", position=None), len(numbers) + 1)
        steps.append(np.pad(ground.steps, ((0, 0), (0, width - ground.steps.shape[1])), "edge"))
    origin = np.repeat(np.arange(len(sizes)), sizes)
    weight = np.array([weights[ground.clause.rule] for ground in network.general], np.float64)
    return Clauses(questions[origin], np.concatenate(steps), weight[origin], origin), tuple(numbers)
