"""Marginals by MC-SAT (Poon and Domingos 2006), with the chain as the measure from which it draws.

Each move binds every clause that is now satisfied with probability 1 - e^-|weight|, and draws a labelling
that keeps the bound ones. Where MC-SAT calls SampleSAT, which is only nearly uniform, we draw exactly from
the lattice: some bound clauses are ensured by fixing the literal that satisfies them, and a draw that breaks
one of the others is rejected.
"""

from math import exp, log1p
from typing import NamedTuple

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.inference.chain.arrays import NEVER
from bibscan.segment.mln.inference.compilation import compilable, compiled
from bibscan.segment.mln.inference.general.problem import Problem
from bibscan.segment.tokens import Bools, Ints

_BURN_IN = 100


class Tally(NamedTuple):
    """Shares of the samples."""

    arcs: Floats
    broken: Floats  # for each open clause
    unchanged: Floats  # for each entry: that it has the labelling from which sampling started


class _Graph(NamedTuple):
    first_step: Ints  # of each entry
    first_arc: Ints  # of each step
    source: Ints
    target: Ints
    score: Floats


class _Clauses(NamedTuple):
    answers: Bools
    question: Ints
    step: Ints
    entry: Ints
    weight: Floats
    first_touching: Ints  # for each entry, where its clauses start in `touching`
    touching: Ints


class _State(NamedTuple):
    path: Ints
    proposal: Ints
    bound: Ints  # clauses
    allowed: Bools  # for each arc
    total: Floats  # for each node: log of the sum over the allowed paths to it


def sample(problem: Problem, start: Ints, sweeps: int) -> Tally:
    component, lattice, clauses = problem.component, problem.lattice, problem.open_clauses
    entries = np.arange(len(component.entries) + 1)
    first_step = np.searchsorted(component.entry_of_step, entries)
    # A literal that the best labelling makes false comes first: to fix it hinders least.
    order = np.argsort(problem.answers[clauses.question, start[clauses.step]], axis=1, kind="stable")
    question, step = (np.take_along_axis(it, order, axis=1) for it in (clauses.question, clauses.step))
    entry, touching = component.touching(clauses)
    tally = Tally(np.zeros(len(lattice.step)), np.zeros(len(step)), np.zeros(len(entries) - 1))
    compiled(_run)(
        _Graph(first_step, problem.first_arc, lattice.source, lattice.target, lattice.score),
        _Clauses(
            problem.answers,
            question,
            step,
            component.entry_of_step[step],
            clauses.weight,
            np.searchsorted(entry, entries),
            touching,
        ),
        _State(
            start.copy(),
            start.copy(),
            np.empty(len(step), np.int64),
            np.ones(len(lattice.step), np.bool_),
            np.zeros(lattice.target.max() + 1),
        ),
        start,
        np.random.default_rng(0),
        sweeps,
        tally,
    )
    return Tally(*(counts / sweeps for counts in tally))


def _run(
    graph: _Graph,
    clauses: _Clauses,
    state: _State,
    start: Ints,
    rng: np.random.Generator,
    sweeps: int,
    tally: Tally,
) -> None:
    for sweep in range(_BURN_IN + sweeps):
        for entry in range(len(tally.unchanged)):
            _move(graph, clauses, state, entry, rng)
        if sweep < _BURN_IN:
            continue
        for entry in range(len(tally.unchanged)):
            unchanged = True
            for step in range(graph.first_step[entry], graph.first_step[entry + 1]):
                tally.arcs[state.path[step]] += 1
                unchanged &= state.path[step] == start[step]
            tally.unchanged[entry] += unchanged
        for clause in range(len(tally.broken)):
            tally.broken[clause] += _is_broken(clauses, clause, state.path)


@compilable
def _move(graph: _Graph, clauses: _Clauses, state: _State, entry: int, rng: np.random.Generator) -> None:
    """Draws the entry anew, together with one that shares a clause with it, since they may have to agree."""
    first, stop, partner = clauses.first_touching[entry], clauses.first_touching[entry + 1], entry
    if first < stop:
        shared = clauses.entry[clauses.touching[first + int(rng.random() * (stop - first))]]
        partner = shared[int(rng.random() * len(shared))]
    block, size = (entry, partner), 1 + (partner != entry)
    count = _bind(graph, clauses, state, block, rng)
    for member in range(size):
        _draw(graph, state, block[member], rng)
    accepted = True
    for clause in state.bound[:count]:
        accepted &= _is_broken(clauses, clause, state.proposal) == (clauses.weight[clause] < 0)
    for member in range(size):
        for step in range(graph.first_step[block[member]], graph.first_step[block[member] + 1]):
            state.path[step] = state.proposal[step] = state.proposal[step] if accepted else state.path[step]
            state.allowed[graph.first_arc[step] : graph.first_arc[step + 1]] = True


@compilable
def _bind(
    graph: _Graph, clauses: _Clauses, state: _State, block: tuple[int, int], rng: np.random.Generator
) -> int:
    """Fills `state.bound` and gives their number. A share of them, often none or all, is ensured."""
    ensured, count, width = 2.5 * rng.random() - 1, 0, clauses.step.shape[1]
    turn = int(max(0.0, 2 * rng.random() - 1) * width)
    for member in range(1 + (block[0] != block[1])):
        entry = block[member]
        for clause in clauses.touching[clauses.first_touching[entry] : clauses.first_touching[entry + 1]]:
            settled = False  # by an entry outside the block, or in the round of the block's first
            for at in range(width):
                owner = clauses.entry[clause, at]
                settled |= member == 1 and owner == block[0]
                settled |= (
                    owner != block[0] and owner != block[1] and not _holds(clauses, clause, at, state.path)
                )
            weight = clauses.weight[clause]
            if (
                settled
                or _is_broken(clauses, clause, state.path) != (weight < 0)
                or rng.random() < exp(-abs(weight))
            ):
                continue
            state.bound[count], count = clause, count + 1
            if rng.random() < ensured:
                _ensure(graph, clauses, state, clause, turn, block)
    return count


@compilable
def _ensure(
    graph: _Graph, clauses: _Clauses, state: _State, clause: int, turn: int, block: tuple[int, int]
) -> None:
    """Fixes the literals up to the first false one. Every labelling so allowed would have fixed the same."""
    width = clauses.step.shape[1]
    for at in range(turn, turn + width):
        step, holds = clauses.step[clause, at % width], _holds(clauses, clause, at % width, state.path)
        if clauses.entry[clause, at % width] in block:
            for arc in range(graph.first_arc[step], graph.first_arc[step + 1]):
                state.allowed[arc] &= clauses.answers[clauses.question[clause, at % width], arc] == holds
        if not holds:
            break


@compilable
def _draw(graph: _Graph, state: _State, entry: int, rng: np.random.Generator) -> None:
    """Sums forward over the allowed arcs, and draws the proposal backward."""
    first, stop, total = graph.first_step[entry], graph.first_step[entry + 1], state.total
    for arc in range(graph.first_arc[first], graph.first_arc[stop]):
        total[graph.target[arc]] = NEVER
    for arc in range(graph.first_arc[first], graph.first_arc[stop]):
        score, before = total[graph.source[arc]] + graph.score[arc], total[graph.target[arc]]
        if state.allowed[arc] and score > before - 20:
            total[graph.target[arc]] = score if score > before + 20 else before + log1p(exp(score - before))
    node = graph.target[graph.first_arc[stop] - 1]
    for step in range(stop - 1, first - 1, -1):
        rest = rng.random()
        for arc in range(graph.first_arc[step], graph.first_arc[step + 1]):
            if rest >= 0 and state.allowed[arc] and graph.target[arc] == node:
                share = exp(total[graph.source[arc]] + graph.score[arc] - total[node])
                state.proposal[step], rest = arc if share else state.proposal[step], rest - share
        node = graph.source[state.proposal[step]]


@compilable
def _holds(clauses: _Clauses, clause: int, at: int, path: Ints) -> bool:
    return bool(clauses.answers[clauses.question[clause, at], path[clauses.step[clause, at]]])


@compilable
def _is_broken(clauses: _Clauses, clause: int, path: Ints) -> bool:
    broken = True
    for at in range(clauses.step.shape[1]):
        broken &= _holds(clauses, clause, at, path)
    return broken
