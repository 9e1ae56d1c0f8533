"""Solves a ground network: the chains of all entries, and then the general clauses where any apply."""

import numpy as np

from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.chain.arrays import Solution
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.chain.solver import ChainSolver

SWEEPS = 4000  # of MC-SAT


def solve(network: Network, scores: Scores, bias: Bias, sweeps: int = SWEEPS) -> Solution:
    chains = ChainSolver(network, scores, bias)
    chains.solve(np.arange(len(network.tokens.entries)))
    if any(len(ground.steps) for ground in network.general):
        # Only here, because it needs scipy, which takes longer to load than most batches to solve.
        from bibscan.segment.mln.inference.general.solver import solve_general

        for _ in solve_general(chains, sweeps):
            pass
    return chains.solution
