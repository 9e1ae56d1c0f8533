"""Solves entries under all but the general clauses, widening the search until the result stands."""

from collections.abc import Iterator
from math import log

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.chain import Chain
from bibscan.segment.mln.inference.lattice import MARGIN, Lattice, backward, build_lattice
from bibscan.segment.mln.inference.scores import Bias, Scores
from bibscan.segment.mln.inference.solution import Solution
from bibscan.segment.tokens import Bools, Ints

TOLERANCE = 1e-3  # the share of the probability that may be left out

# Moves kept at each step: at first, to get the marginals right, and to prove the best labelling.
_FIRST_WIDTH, _WIDER, _WIDEST = 128, 512, 8192
_MOVES_AT_ONCE = 8_000_000
_SLACK = 1e-3  # for the rounding of bounds


def solve_chains(network: Network, scores: Scores, entries: Ints, bias: Bias) -> Iterator[Solution]:
    entries = entries[np.argsort(-network.tokens.lengths[entries], kind="stable")]
    floor = np.full(len(network.tokens.entries), -np.inf)
    for width in (_FIRST_WIDTH, _WIDER, _WIDEST):
        unsettled = []
        for group in _groups(entries, network, width):
            chain = Chain(network, scores, group, bias)
            lattice = build_lattice(chain, width, None if width == _FIRST_WIDTH else floor[group])
            settled = _proven(lattice) | (width == _WIDEST)
            if width == _FIRST_WIDTH:
                settled &= lattice.lost - lattice.total < log(TOLERANCE)
                floor[group] = np.minimum(lattice.total - MARGIN - log(width), lattice.best - _SLACK)
            yield solution_of(chain, lattice).only(settled, network)
            unsettled.append(group[~settled])
        entries = np.concatenate([entries[:0], *unsettled])


def solution_of(chain: Chain, lattice: Lattice) -> Solution:
    step, state, label = (np.concatenate([arcs[column] for arcs in lattice.layers]) for column in range(3))
    confidence: Floats = np.exp(lattice.best - lattice.total)
    moves = chain.scores.automaton.moves(state, label)
    return Solution(
        chain.entries, lattice.best, confidence, _proven(lattice), step, moves, *backward(lattice), {}
    )


def _proven(lattice: Lattice) -> Bools:
    return lattice.cut <= lattice.best


def _groups(entries: Ints, network: Network, width: int) -> list[Ints]:
    """As many entries at a time as the memory allows, should all fill their width."""
    group = np.cumsum(network.tokens.lengths[entries] + 1) * width // _MOVES_AT_ONCE
    return np.split(entries, np.flatnonzero(np.diff(group)) + 1) if len(entries) else []
