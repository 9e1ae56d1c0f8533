"""Viterbi and forward-backward over the automaton's states, for many entries at once.

A move is left out only when the chain's bound shows that it matters too little, and what is left out is
summed, so that the caller can tell whether the result stands.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.inference.chain import Chain, Layer
from bibscan.segment.tokens import Bools, Ints

MARGIN = 12.0  # a move that is e^12 times less probable than the best cannot change a rounded probability


class Arcs(NamedTuple):
    """The moves of one layer, ordered by the node that they reach."""

    step: Ints
    state: Ints
    label: Ints
    source: Ints  # a node of the layer before; in the first layer, an entry with a type
    target: Ints
    score: Floats
    share: Floats  # of the paths to its target
    wins: Bools  # whether the best path to its target takes it


class Nodes(NamedTuple):
    entry: Ints  # counted within the chain, and ascending
    state: Ints
    total: Floats  # log of the sum over all paths to here
    best: Floats


@dataclass(frozen=True)
class Lattice:
    layers: list[Arcs]
    ends: list[Ints]  # for each layer, the nodes at which entries end
    total: Floats  # for each entry: log of the sum over the labellings kept
    best: Floats
    lost: Floats  # log of a bound on the sum over the labellings left out
    cut: Floats  # none of them scores more than this


def build_lattice(chain: Chain, width: int, floor: Floats | None = None) -> Lattice:
    """Keeps for each entry up to `width` moves a step: those above its floor, or else near its best."""
    count, types = len(chain.entries), len(chain.scores.program.types)
    entry, state = np.divmod(np.arange(count * types), types)
    nodes = Nodes(entry, state, np.zeros(len(entry)), np.zeros(len(entry)))
    total, best, lost, cut = np.full((4, count), -np.inf)
    layers, ends = [], []
    for layer in chain.layers:
        size = len(layer.steps)
        prospects = _prospects(chain, layer, nodes)
        source, label, threshold, dropped = _promising(
            prospects + nodes.total[:, None], nodes.entry, width, floor
        )
        lost[:size] = np.logaddexp(lost[:size], dropped)
        cut[:size] = np.maximum(cut[:size], np.minimum(threshold, dropped))
        arcs, nodes = _advance(chain, layer, nodes, source, label, prospects[source, label])
        going = np.searchsorted(nodes.entry, layer.continuing)
        total[layer.continuing : size], best[layer.continuing : size] = (
            nodes.total[going:],
            nodes.best[going:],
        )
        layers.append(arcs)
        ends.append(np.arange(going, len(nodes.entry)))
        nodes = Nodes(*(column[:going] for column in nodes))
    return Lattice(layers, ends, total, best, lost, cut)


def backward(lattice: Lattice) -> tuple[Floats, Bools]:
    """For the arcs of all layers in a row: their probabilities, and which lie on the best paths."""
    probabilities: list[Floats] = []
    chosen: list[Bools] = []
    source = np.empty(0, np.int64)
    probability, taken = np.empty(0), np.empty(0, np.bool_)
    for arcs, ends in zip(lattice.layers[::-1], lattice.ends[::-1], strict=True):
        reached = np.bincount(source, probability, arcs.target[-1] + 1).astype(np.float64)
        on_path = np.zeros(len(reached), np.bool_)
        on_path[source[taken]] = on_path[ends] = True
        reached[ends] = 1
        source, probability, taken = (
            arcs.source,
            reached[arcs.target] * arcs.share,
            on_path[arcs.target] & arcs.wins,
        )
        probabilities.append(probability)
        chosen.append(taken)
    return np.concatenate(probabilities[::-1]), np.concatenate(chosen[::-1])


def _prospects(chain: Chain, layer: Layer, nodes: Nodes) -> Floats:
    """Nodes by labels: the score of the move, and the bound on all that follows it."""
    scores = chain.scores
    kind, previous, _, _ = scores.automaton.moves(nodes.state, nodes.state)
    _, types, labels = layer.ahead.shape
    prospects = layer.ahead.reshape(-1, labels).take(nodes.entry * types + kind, axis=0)
    rows = (layer.transitions[nodes.entry] * types + kind) * labels + previous
    prospects += chain.transitions.reshape(-1, labels).take(rows, axis=0)
    prospects -= scores.automaton.further_cost.take(nodes.state, axis=0)
    if layer.continuing < len(layer.steps):
        ending = slice(np.searchsorted(nodes.entry, layer.continuing), None)
        counts = chain.network.closings[chain.entries[nodes.entry[ending]]]
        prospects[ending, -1] -= scores.closing_shortfall(counts, nodes.state[ending])
    return prospects


def _promising(
    bounds: Floats, entry: Ints, width: int, floor: Floats | None
) -> tuple[Ints, Ints, Floats, Floats]:
    """The moves to keep, as nodes and labels; and for each entry the threshold and the log-sum below it."""
    labels = bounds.shape[1]
    starts = _run_starts(entry)
    top = np.maximum.reduceat(bounds.ravel(), starts * labels)
    relative = (bounds - top[entry, None]).astype(np.float32)
    threshold = np.full(len(top), -MARGIN) if floor is None else np.minimum(floor[: len(top)] - top, 0)
    kept = np.flatnonzero(relative >= threshold.astype(np.float32)[entry, None])
    counts = np.bincount(entry[kept // labels])
    if counts.max() > width:
        kept = _narrowed(kept, relative.ravel()[kept], counts, width, threshold)
    relative.ravel()[kept] = -np.inf
    # Relative to the threshold, so that a sum far below the best move does not underflow.
    relative -= threshold.astype(np.float32)[entry, None]
    dropped = np.add.reduceat(np.exp(np.minimum(relative, 0)).ravel(), starts * labels)
    with np.errstate(divide="ignore"):
        return *np.divmod(kept, labels), top + threshold, top + threshold + np.log(dropped)


def _narrowed(kept: Ints, bounds: NDArray[np.float32], counts: Ints, width: int, threshold: Floats) -> Ints:
    """The best `width` moves of each entry. Raises the thresholds to match."""
    stays = np.ones(len(kept), np.bool_)
    ends = np.cumsum(counts)
    for entry in np.flatnonzero(counts > width).tolist():
        first = ends[entry] - counts[entry]
        worst = first + np.argpartition(-bounds[first : ends[entry]], width)[width:]
        stays[worst] = False
        threshold[entry] = bounds[worst[0]]
    return kept[stays]


def _advance(
    chain: Chain, layer: Layer, nodes: Nodes, source: Ints, label: Ints, score: Floats
) -> tuple[Arcs, Nodes]:
    """Makes the moves, and merges those that reach the same state. An entry ends in one node."""
    automaton = chain.scores.automaton
    entry, state = nodes.entry[source], nodes.state[source]
    going = slice(np.searchsorted(entry, layer.continuing))
    score[going] -= layer.beyond[entry[going], automaton.moves(state[going], label[going]).type, label[going]]
    reached = np.zeros_like(state)
    reached[going] = automaton.after(state[going], label[going])
    key = entry * len(automaton) + reached
    order = np.argsort(key, kind="stable")
    source, label, score, state = source[order], label[order], score[order], state[order]
    starts = _run_starts(key[order])
    target = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(order)))
    totals, bests = nodes.total[source] + score, nodes.best[source] + score
    total, best = np.logaddexp.reduceat(totals, starts), np.maximum.reduceat(bests, starts)
    tied = np.flatnonzero(bests == best[target])
    wins = np.zeros(len(order), np.bool_)
    wins[tied[_run_starts(target[tied])]] = True
    arcs = Arcs(layer.steps[entry], state, label, source, target, score, np.exp(totals - total[target]), wins)
    return arcs, Nodes(entry[starts], reached[order[starts]], total, best)


def _run_starts(values: Ints) -> Ints:
    return np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1]]))
