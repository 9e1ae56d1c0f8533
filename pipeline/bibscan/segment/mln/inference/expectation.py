"""How often each rule is expected to be broken in a network."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat

import numpy as np
from scipy.sparse import coo_array

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.moves import Moves
from bibscan.segment.mln.compiler.routing import Factor, Memory, Routes
from bibscan.segment.mln.grounding.network import Network, sites_of
from bibscan.segment.mln.inference.chain.lattice import Lattice
from bibscan.segment.mln.inference.chain.passes import Reach
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.chain.solver import ChainSolver
from bibscan.segment.mln.inference.general.solver import solve_general
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Ints

_ARCS_AT_ONCE = 500_000


def expected_breaches(network: Network, scores: Scores, bias: Bias, sweeps: int) -> dict[Rule, float]:
    """The hard rules must be satisfiable in every entry."""
    chains = ChainSolver(network, scores, bias)
    breaches: defaultdict[Rule, float] = defaultdict(float)
    general = np.zeros(len(network.tokens.entries), np.bool_)
    for ground in network.general:
        general[network.entry_of_step[ground.steps]] = True

    def lattices() -> Iterator[Lattice]:
        yield from chains.lattices(np.flatnonzero(~general), repeat(Reach()))
        chains.solve(np.flatnonzero(general))
        for expected in solve_general(chains, sweeps) if general.any() else ():
            for ground, count in zip(network.general, expected.breaches.tolist(), strict=True):
                breaches[ground.clause.rule] += count
            yield expected.lattice

    for lattice in _joined(lattices()):
        for rule, count in chain_breaches(
            scores.program.routes, network, lattice.step, lattice.moves, lattice.probability
        ):
            breaches[rule] += count
    return breaches


def chain_breaches(
    routes: Routes, network: Network, step: Ints, moves: Moves, probability: Floats
) -> Iterator[tuple[Rule, float]]:
    """For each factor, how often it is broken if each move is made at its step with its probability."""
    for factors, situations in network.with_situations(routes):
        sites, situation = sites_of(factors), situations.of_step[step]
        by_memory: defaultdict[Memory, list[Factor]] = defaultdict(list)
        for factor in factors:
            by_memory[factor.memory].append(factor)
        for memory, alike in by_memory.items():
            shape = alike[0].breaches.shape
            cell = np.ravel_multi_index((moves.type, moves.previous % shape[1], moves.label), shape)
            share = probability * (moves.seen & memory.asked == memory.wanted)
            made = coo_array((share, (cell, situation)), (np.prod(shape), situations.counts.shape[1])).tocsr()
            at_sites = made @ situations.counts[[sites[factor.site] for factor in alike]].T
            for factor, column in zip(alike, at_sites.T, strict=True):
                yield factor.rule, float(factor.breaches.ravel() @ column)


def _joined(lattices: Iterator[Lattice]) -> Iterator[Lattice]:
    parts, size = [], 0
    for lattice in lattices:
        parts.append(lattice)
        if (size := size + len(lattice.step)) > _ARCS_AT_ONCE:
            yield Lattice.joined(parts)
            parts, size = [], 0
    if parts:
        yield Lattice.joined(parts)
