"""The forward pass over the automaton's states, which makes only the moves whose bound reaches a floor."""

from math import exp, log1p
from typing import NamedTuple

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.inference.chain.arrays import (
    HARD,
    NEVER,
    SLOTS,
    Automaton,
    Chain,
    Records,
    Workspace,
)
from bibscan.segment.mln.inference.compilation import compilable
from bibscan.segment.tokens import Ints

NONE = -1


class Pass(NamedTuple):
    entry: int
    floor: float
    width: int  # at most so many nodes of a step go on
    summing: bool  # or else looking for the best path
    kept_type: int  # unless this is NONE, the labelling of this type stays whatever its bounds
    kept_labels: Ints


@compilable
def forward(automaton: Automaton, chain: Chain, work: Workspace, run: Pass) -> tuple[int, int, float]:
    """Gives the last node or NONE, the number of arcs, and the highest bound that was left out."""
    nodes, labels, first = work.nodes, automaton.labels, chain.first_step[run.entry]
    steps, types = chain.first_step[run.entry + 1] - first, chain.type_bias.shape[1]
    width = min(run.width, (len(nodes) - types) // (steps * labels) - 1)
    for kind in range(types):
        node = nodes[kind]
        node["place"], node["prospect"] = (kind + 1) * labels - 1, -NEVER
        node["seen"] = node["barred"] = node["score"] = node["probability"] = 0
    start, stop, arc_count, cut, kept = 0, types, 0, NEVER, run.kept_type
    for step in range(steps):
        situation, count, room, next_kept = chain.transition_of[first + step], stop, max(width, types), NONE
        transitions, entering, ahead = chain.transitions[situation], work.entering[step], work.ahead[step]
        threshold = _threshold(nodes, start, stop, room)
        for source in range(start, stop):
            node = nodes[source]
            if source != kept and (node["prospect"] < threshold or not room):
                cut = max(cut, node["prospect"])
                continue
            room -= source != kept
            kept_place = run.kept_type * labels + run.kept_labels[first + step] if source == kept else NONE
            for move in range(automaton.first_move[node["place"]], automaton.first_move[node["place"] + 1]):
                place, score = int(automaton.move_target[move]), transitions[move]
                if node["score"] + score + ahead[place] >= run.floor or place == kept_place:
                    score -= _memory_cost(automaton, chain.recalled[situation], node, move, place)
                if node["score"] + score + ahead[place] < run.floor and place != kept_place:
                    cut = max(cut, node["score"] + score + ahead[place])
                    continue
                target = _reached(automaton, work, node, place, stop, count)
                count, next_kept = max(count, target + 1), target if place == kept_place else next_kept
                arc = work.arcs[arc_count]
                arc["step"], arc["source"], arc["target"] = step, source, target
                arc["score"], arc_count = score + entering[place], arc_count + 1
                _arrive(nodes[target], source, node["score"] + arc["score"], run.summing)
                nodes[target]["prospect"] = nodes[target]["score"] + ahead[place] - entering[place]
        start, stop, kept = stop, count, next_kept
    return (start if start < stop else NONE), arc_count, cut


@compilable
def _threshold(nodes: Records, start: int, stop: int, width: int) -> float:
    """The prospect that about `width` of these nodes reach, found by bisection."""
    if stop - start <= width:
        return NEVER
    low, high = -NEVER, NEVER
    for node in range(start, stop):
        low, high = min(low, nodes[node]["prospect"]), max(high, nodes[node]["prospect"])
    for _ in range(40):
        middle, above = (low + high) / 2, 0
        for node in range(start, stop):
            above += nodes[node]["prospect"] >= middle
        if 0.9 * width <= above <= width:
            return middle
        low, high = (middle, high) if above > width else (low, middle)
    return high


@compilable
def _memory_cost(automaton: Automaton, recalled: Floats, node: np.void, move: int, place: int) -> float:
    """How much less a move scores than the tables say, given what came before it."""
    barred = node["barred"] & ~automaton.places[node["place"]]["bars"]
    cost = HARD if place != node["place"] and barred >> automaton.places[place]["label"] & 1 else 0.0
    for at in range(automaton.first_recall[move], automaton.first_recall[move + 1]):
        recall = automaton.recalls[at]
        # The tables have granted every reward in advance.
        if (node["seen"] & recall["asked"] == recall["wanted"]) == (recall["cost"] > 0):
            cost += abs(recall["cost"]) * recalled[recall["factor"]]
    return cost


@compilable
def _reached(automaton: Automaton, work: Workspace, source: np.void, place: int, first: int, new: int) -> int:
    """The node that a move leads to: one from `first` on, or else `new`. All paths end in the same."""
    entered = automaton.places[place]
    seen, barred = source["seen"] | entered["notes"], source["barred"] | entered["bars"]
    if entered["label"] + 1 == automaton.labels:
        place, seen, barred = entered["label"], 0, 0
    slot = ((seen % 65521 * 40503 + barred % 65519 * 30011 >> 5) + place) & (SLOTS - 1)
    # The table is never cleared. What is left in it leads out of this step's nodes, or to other states.
    at = head = int(work.slots[slot]) if first <= work.slots[slot] < new else NONE
    while at != NONE:
        node = work.nodes[at]
        if node["place"] == place and node["seen"] == seen and node["barred"] == barred:
            return at
        at = node["neighbour"]
    node, work.slots[slot] = work.nodes[new], new
    node["place"], node["seen"], node["barred"], node["neighbour"] = place, seen, barred, head
    node["score"], node["probability"] = NEVER, 0
    return new


@compilable
def _arrive(node: np.void, source: int, score: float, summing: bool) -> None:
    before = node["score"]
    if score > before:
        node["score"], node["parent"] = score, source
    if summing and before > NEVER:
        node["score"] += log1p(exp(-abs(score - before)))
