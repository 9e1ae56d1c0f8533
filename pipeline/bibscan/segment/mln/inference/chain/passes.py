"""The passes that solve one entry: the best labelling first, and from its score the floor for the last."""

from math import exp
from typing import NamedTuple

from bibscan.segment.mln.inference.chain.arrays import NEVER, Automaton, Chain, Solution, Workspace
from bibscan.segment.mln.inference.chain.bounds import bound, open_entry
from bibscan.segment.mln.inference.chain.forward import NONE, Pass, forward
from bibscan.segment.mln.inference.compilation import compilable
from bibscan.segment.tokens import Ints

ROUNDING = 1e-5

# How far below the bound the best labelling is sought, and among how many states a step. Once any
# labelling is known, only better ones are sought.
_ATTEMPTS = ((ROUNDING, 32), (4.0, 64), (16.0, 64), (-NEVER, 64), (-NEVER, 4096))
_NOT_FOUND = NEVER / 2


class Reach(NamedTuple):
    """Which moves the last pass keeps."""

    depth: float = 12.0  # a move is left out only if it is e^depth times less probable than the best path,
    width: int = 256  # or if its step has more than so many likelier states
    summing: bool = True  # or else a move counts only as much as its best path, and no marginals are made


def solve_entries(
    automaton: Automaton, chain: Chain, work: Workspace, entries: Ints, reach: Reach, solution: Solution
) -> tuple[int, bool]:
    """Leaves the last entry's arcs in `work`. Gives their number, and whether the width sufficed for them."""
    arc_count, cut, best = 0, NEVER, _NOT_FOUND
    for entry in entries:
        open_entry(chain, work, entry, automaton.labels)
        best, highest, attempt, final = _NOT_FOUND, NEVER, 0, False
        # One loop for all passes, since each further call of them takes seconds to compile.
        while not final or best > _NOT_FOUND:
            summing = final and reach.summing
            if summing or not attempt:
                highest = bound(automaton, chain, work, entry, summing)
            if final:
                floor, width, kept = best - reach.depth, reach.width, solution.types[entry]
            else:
                gap, width = _ATTEMPTS[attempt]
                floor, kept = max(highest - gap, best + ROUNDING), NONE
            run = Pass(entry, floor, width, summing, kept, solution.labels)
            last, arc_count, cut = forward(automaton, chain, work, run)
            if summing:
                solution.confidence[entry] = exp(best - work.nodes[last]["score"])
                _backward(automaton, chain, work, entry, arc_count, solution)
            if final:
                break
            if last != NONE:
                best = work.nodes[last]["score"]
                _trace_best(automaton, chain, work, entry, last, solution)
            solution.score[entry], solution.proven[entry] = best, cut <= best + ROUNDING
            attempt += 1
            final = solution.proven[entry] or attempt == len(_ATTEMPTS)
    return arc_count, cut <= best - reach.depth


@compilable
def _trace_best(
    automaton: Automaton, chain: Chain, work: Workspace, entry: int, node: int, solution: Solution
) -> None:
    for step in range(chain.first_step[entry + 1] - 1, chain.first_step[entry] - 1, -1):
        solution.labels[step] = work.nodes[node]["place"] % automaton.labels
        node = work.nodes[node]["parent"]
    solution.types[entry] = node


@compilable
def _backward(
    automaton: Automaton, chain: Chain, work: Workspace, entry: int, arc_count: int, solution: Solution
) -> None:
    first = chain.first_step[entry]
    for step in range(first, chain.first_step[entry + 1]):
        for label in range(automaton.labels):
            solution.marginals[step, label] = 0
    work.nodes[work.arcs[arc_count - 1]["target"]]["probability"] = 1
    for at in range(arc_count - 1, -1, -1):
        arc = work.arcs[at]
        source, target = work.nodes[arc["source"]], work.nodes[arc["target"]]
        arc["probability"] = target["probability"] * exp(source["score"] + arc["score"] - target["score"])
        source["probability"] += arc["probability"]
        label = automaton.places[target["place"]]["label"]
        solution.marginals[first + arc["step"], label] += arc["probability"]
    for kind in range(solution.type_marginals.shape[1]):
        solution.type_marginals[entry, kind] = work.nodes[kind]["probability"]
