"""Solves the entries in which general clauses apply, starting from the solution of their chains."""

from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.inference.chain.arrays import HARD, Solution
from bibscan.segment.mln.inference.chain.lattice import Lattice
from bibscan.segment.mln.inference.chain.passes import ROUNDING, Reach
from bibscan.segment.mln.inference.chain.solver import ChainSolver
from bibscan.segment.mln.inference.general.components import Component, components
from bibscan.segment.mln.inference.general.integer_program import best_path
from bibscan.segment.mln.inference.general.mcsat import sample
from bibscan.segment.mln.inference.general.problem import Problem
from bibscan.segment.tokens import Ints

_DEPTHS = (8.0, 32.0, 128.0, HARD / 4, np.inf)  # to which the best labelling is sought, one after the other
_WIDTH = 128


class Expectation(NamedTuple):
    lattice: Lattice  # with probabilities under all clauses
    breaches: Floats  # for each of `Network.general`, how often it is expected to be broken


def solve_general(chains: ChainSolver, sweeps: int) -> Iterator[Expectation]:
    """Amends `chains.solution`, one component after the other."""
    for component in components(chains.network, chains.scores.weights):
        problem, path, proven = _best(chains, component)
        broken = component.clauses.broken(problem.answers, path).astype(np.float64)
        if (
            problem.is_open.any()
            or (chains.solution.labels[component.steps] != problem.lattice.moves.label[path]).any()
        ):
            tally = sample(problem, path, sweeps)
            lattice, broken[problem.is_open] = problem.lattice._replace(probability=tally.arcs), tally.broken
            _write_marginals(chains.solution, component, lattice, np.maximum(tally.unchanged, 1 / sweeps))
        else:
            lattice = Lattice.joined(list(chains.lattices(component.entries, repeat(Reach()))))
        _write_best(chains.solution, problem, path, proven)
        breaches = np.bincount(component.clauses.origin, broken, len(chains.network.general))
        yield Expectation(lattice, breaches.astype(np.float64))


def _best(chains: ChainSolver, component: Component) -> tuple[Problem, Ints, bool]:
    """The best path, in a lattice that also holds all that is nearly as probable."""
    solution, weights = chains.solution, component.clauses.weight
    ceiling = solution.score[component.entries].sum() - weights[weights < 0].sum()
    at_stake = component.by_entry(np.abs(weights))

    def problem_at(depths: Floats) -> Problem:
        reaches = (Reach(depth, _WIDTH, summing=False) for depth in depths.tolist())
        return Problem(component, Lattice.joined(list(chains.lattices(component.entries, reaches))))

    # No entry gives up more of its chain's score than its clauses can bring, or than is known to suffice.
    needed = at_stake
    for depth in _DEPTHS:
        problem = problem_at(np.minimum(needed, depth) + ROUNDING)
        start = problem.path_of(solution.labels[component.steps], solution.types[component.entries])
        assert start is not None
        path, optimal = best_path(problem, start)
        needed = np.minimum(needed, max(ceiling - problem.score(path), 0))
        if needed.max() <= depth or not optimal:
            break
    proven = optimal and (problem.lattice.complete or needed.max() <= ROUNDING)
    moves = problem.lattice.moves.at(path)
    wider = problem_at(needed + Reach().depth)
    same = wider.path_of(moves.label, moves.type[np.flatnonzero(moves.previous == moves.label[-1])])
    return (problem, path, proven) if same is None else (wider, same, proven)


def _write_best(solution: Solution, problem: Problem, path: Ints, proven: bool) -> None:
    component, moves = problem.component, problem.lattice.moves.at(path)
    solution.labels[component.steps] = moves.label
    solution.types[component.entries[component.entry_of_step]] = moves.type
    own = np.bincount(component.entry_of_step, problem.lattice.score[path])
    solution.score[component.entries] = own - component.by_entry(problem.penalties(path))
    solution.proven[component.entries] &= proven


def _write_marginals(solution: Solution, component: Component, lattice: Lattice, confidence: Floats) -> None:
    solution.confidence[component.entries] = confidence
    solution.marginals[component.steps] = solution.type_marginals[component.entries] = 0
    np.add.at(solution.marginals, (lattice.step, lattice.moves.label), lattice.probability)
    closing = lattice.moves.label == lattice.moves.label[-1]
    entry = component.entries[
        component.entry_of_step[np.searchsorted(component.steps, lattice.step[closing])]
    ]
    np.add.at(solution.type_marginals, (entry, lattice.moves.type[closing]), lattice.probability[closing])
