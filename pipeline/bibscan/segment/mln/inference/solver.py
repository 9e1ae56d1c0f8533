"""Solves a ground network, each entry by the fastest means that is right for it."""

from collections.abc import Iterator

import numpy as np

from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.chain_solver import solve_chains
from bibscan.segment.mln.inference.scores import Bias, Scores
from bibscan.segment.mln.inference.solution import Solution


def solve(network: Network, scores: Scores, bias: Bias) -> Iterator[Solution]:
    """Each entry is in exactly one of the solutions."""
    plain = np.ones(len(network.tokens.entries), np.bool_)
    for ground in network.general:
        plain[network.entry_of_step[ground.steps]] = False
    yield from solve_chains(network, scores, np.flatnonzero(plain), bias)
    if not plain.all():
        # Only here, because it needs scipy, which takes longer to load than most batches to solve.
        from bibscan.segment.mln.inference.general.solver import solve_general

        yield from solve_general(network, scores, bias)
