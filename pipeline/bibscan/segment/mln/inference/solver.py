"""Solves a ground network: the chains of all entries, and then the general clauses where any apply."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.chain.arrays import Solution
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.chain.solver import ChainSolver

if TYPE_CHECKING:
    from bibscan.segment.mln.inference.general.solver import Expectation

SWEEPS = 2000  # of MC-SAT


def solve(network: Network, scores: Scores, bias: Bias, sweeps: int = SWEEPS) -> Solution:
    chains = ChainSolver(network, scores, bias)
    for _ in solve_all(chains, sweeps):
        pass
    return chains.solution


def solve_all(chains: ChainSolver, sweeps: int) -> Iterator["Expectation"]:
    """Fills `chains.solution`, and gives what is expected of the entries that have general clauses."""
    chains.solve(np.arange(len(chains.network.tokens.entries)))
    if any(len(ground.steps) for ground in chains.network.general):
        # Only here, because it needs scipy, which takes longer to load than most batches to solve.
        from bibscan.segment.mln.inference.general.solver import solve_general

        yield from solve_general(chains, sweeps)
