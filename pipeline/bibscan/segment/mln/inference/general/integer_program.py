"""The best path by integer programming: a unit of flow through each entry, and a variable for each clause.

Most clauses are kept by any good labelling, so one enters the program only when a solution has broken it.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.grounding.bindings import ranges
from bibscan.segment.mln.inference.chain.arrays import HARD
from bibscan.segment.mln.inference.general.components import Clauses
from bibscan.segment.mln.inference.general.problem import Problem
from bibscan.segment.tokens import Ints

SECONDS = 30  # for one program


def best_path(problem: Problem, start: Ints) -> tuple[Ints, bool]:
    """Also whether it is proven best. `start` is the best path of the chains alone."""
    clauses = problem.open_clauses
    active = (clauses.weight < 0) | clauses.broken(problem.answers, start)
    best = start
    while active.any():
        path, optimal = _solve(problem, clauses[active], start)
        best = max(best, path, key=problem.score)
        overlooked = clauses.broken(problem.answers, path) & ~active
        if not optimal or not overlooked.any():
            return best, optimal
        active |= overlooked
    return best, True


def _solve(problem: Problem, clauses: Clauses, start: Ints) -> tuple[Ints, bool]:
    """The variables are arcs, literals and clauses. Entries of which no clause speaks keep their paths."""
    entry_of_step, first_arc = problem.component.entry_of_step, problem.first_arc
    steps = np.flatnonzero(np.isin(entry_of_step, entry_of_step[clauses.step]))
    arcs = ranges(first_arc[steps], np.diff(first_arc)[steps])
    keys, literals = np.unique(clauses.step * len(problem.answers) + clauses.question, return_inverse=True)
    flow, supply = _flow(problem, arcs)
    truth = _truth(problem, *np.divmod(keys, len(problem.answers)))[:, arcs]
    on_literals, on_clauses, limit = _implications(clauses, literals.reshape(clauses.step.shape), len(keys))
    matrix = sparse.block_array(
        [[flow, None, None], [truth, -sparse.eye_array(len(keys)), None], [None, on_literals, on_clauses]]
    )
    equal = np.append(supply, np.zeros(len(keys)))
    result = milp(
        _tamed(np.concatenate([-problem.lattice.score[arcs], np.zeros(len(keys)), clauses.weight])),
        integrality=np.arange(matrix.shape[1]) < len(arcs),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(matrix, np.append(equal, limit - np.inf), np.append(equal, limit)),
        options={"mip_rel_gap": 0, "time_limit": SECONDS},
    )
    path = start.copy()
    if result.x is not None:
        path[steps] = arcs[result.x[: len(arcs)] > 0.5]
    return path, result.success


def _flow(problem: Problem, arcs: Ints) -> tuple[sparse.coo_array, Floats]:
    """What leaves a node less what enters it. All types of an entry start from one node."""
    lattice, outside = problem.lattice, problem.lattice.moves.label[-1]
    opens, closes = lattice.moves.previous[arcs] == outside, lattice.moves.label[arcs] == outside
    source = np.where(opens, -1 - lattice.step[arcs], lattice.source[arcs])
    nodes, row = np.unique(np.append(source, lattice.target[arcs][~closes]), return_inverse=True)
    column = np.append(np.arange(len(arcs)), np.flatnonzero(~closes))
    sign = np.where(np.arange(len(row)) < len(arcs), 1.0, -1.0)
    return sparse.coo_array((sign, (row, column)), (len(nodes), len(arcs))), (nodes < 0).astype(np.float64)


def _truth(problem: Problem, step: Ints, question: Ints) -> sparse.csc_array:
    """Literals by the arcs that make them true."""
    counts = np.diff(problem.first_arc)[step]
    row, arc = np.repeat(np.arange(len(step)), counts), ranges(problem.first_arc[step], counts)
    true = problem.answers[question[row], arc]
    return sparse.csc_array((np.ones(true.sum()), (row[true], arc[true])), (len(step), problem.first_arc[-1]))


def _implications(
    clauses: Clauses, literals: Ints, count: int
) -> tuple[sparse.csr_array, sparse.csr_array, Floats]:
    """A penalty is due if all literals hold, a reward only if each does: two blocks and their limit."""
    width = literals.shape[1]
    penalised, rewarded = np.flatnonzero(clauses.weight >= 0), np.flatnonzero(clauses.weight < 0)
    each_literal, each_clause = (sparse.eye_array(size, format="csr") for size in (count, len(literals)))
    all_literals = sum(each_literal[column] for column in literals[penalised].T)
    return (
        sparse.vstack([all_literals, -each_literal[literals[rewarded].ravel()]]),
        sparse.vstack([-each_clause[penalised], each_clause[np.repeat(rewarded, width)]]),
        np.append(np.full(len(penalised), width - 1.0), np.zeros(len(rewarded) * width)),
    )


def _tamed(costs: Floats) -> Floats:
    """With hard rules no dearer than need be, so that the solver's tolerances do not swallow soft ones."""
    hard = np.round(costs / HARD)
    soft = costs - hard * HARD
    return np.asarray(soft + hard * (np.abs(soft).sum() + 1))
