"""The backward pass over an entry's chain, without memory: it bounds what any path can still come to."""

from math import log

import numpy as np

from bibscan.segment.mln.inference.chain.arrays import NEVER, Automaton, Chain, Workspace
from bibscan.segment.mln.inference.compilation import compilable

# A bound may be a little too high, so exponentials are rounded up to those of a table.
_DIVISIONS = 16
_EXPONENTIALS = np.exp(-np.arange(256) / _DIVISIONS)


@compilable
def open_entry(chain: Chain, work: Workspace, entry: int, labels: int) -> None:
    first = chain.first_step[entry]
    last = chain.first_step[entry + 1] - first - 1
    for step in range(last + 1):
        entering, emissions = work.entering[step], chain.emissions[chain.emission_of[first + step]]
        for place in range(len(entering)):
            entering[place] = emissions[place] if step < last else NEVER
        for kind in range(chain.type_bias.shape[1]):
            outside = (kind + 1) * labels - 1
            entering[outside] = NEVER if step < last else emissions[outside] + chain.type_bias[entry, kind]
            for label in range(labels - 1 if len(chain.field_bias) and step < last else 0):
                entering[kind * labels + label] += chain.field_bias[first - entry + step, label]


@compilable
def bound(automaton: Automaton, chain: Chain, work: Workspace, entry: int, summing: bool) -> float:
    """Fills `work.ahead` for the best path or for the sum over all, and gives the best type's bound."""
    first, target = chain.first_step[entry], automaton.move_target
    last = chain.first_step[entry + 1] - first - 1
    for place in range(len(automaton.places)):
        work.ahead[last, place] = work.entering[last, place]
    whole = NEVER
    for step in range(last, -1, -1):
        transitions, ahead = chain.transitions[chain.transition_of[first + step]], work.ahead[step]
        for place in range(len(ahead)):
            start, stop, best = automaton.first_move[place], automaton.first_move[place + 1], NEVER
            for move in range(start, stop):
                best = max(best, transitions[move] + ahead[target[move]])
            if summing and start < stop:
                total = 0.0
                for move in range(start, stop):
                    below = best - (transitions[move] + ahead[target[move]])
                    total += _EXPONENTIALS[np.uint8(min(below * _DIVISIONS, 255.0))]
                best += total - 1 if total < 1.1 else log(total)
            if step:
                work.ahead[step - 1, place] = work.entering[step - 1, place] + best
            elif (place + 1) % automaton.labels == 0:
                whole = max(whole, best)
    return whole
