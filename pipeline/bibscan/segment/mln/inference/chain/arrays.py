"""What the inner loops read and write, as flat arrays.

A place is a type and a label, numbered `type * labels + label`. A move leads from one place to another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.labelling import Floats
from bibscan.segment.tokens import Bools, Ints

Records = NDArray[np.void]

HARD = 1e7  # what breaking a hard rule costs: more than all soft rules of an entry together
NEVER = -1e30  # the score of what cannot be
SLOTS = 1 << 14  # of the hash table in which equal states meet

_CAPACITY = 1 << 21  # nodes and arcs of one entry; memory is taken only as they are used


def _record(ints: str, floats: str = "") -> np.dtype[np.void]:
    return np.dtype([(name, "i8") for name in ints.split()] + [(name, "f8") for name in floats.split()])


# Entering a place bars some fields from starting, and notes its own if some clause asks about that.
PLACE = _record("label bars notes")
# A move costs this much for each time that the factor applies, if `seen & asked == wanted`.
RECALL = _record("factor asked wanted", "cost")
# A state at a step. Its score is that of the best path to it, or the log of the sum over all; its prospect
# adds the bound on what can follow. `parent` is on the best path, `neighbour` in the hash table.
NODE = _record("place seen barred parent neighbour", "score prospect probability")
ARC = _record("step source target", "score probability")


class Automaton(NamedTuple):
    """A state is a place, with the fields seen and barred so far.

    Twenty fields in free order have millions of states, so only those that a search reaches are made.
    """

    labels: int
    places: Records
    first_move: NDArray[np.uint32]  # of each place, and then the number of all; unsigned indexes are faster
    move_target: NDArray[np.uint32]
    first_recall: Ints  # of each move, likewise
    recalls: Records


class Chain(NamedTuple):
    """The scores of all moves in a batch. Memory is left out of the tables, and can only lower them."""

    first_step: Ints
    emission_of: Ints  # for each step, its row in `emissions`
    emissions: Floats  # situations by places
    transition_of: Ints  # for each step, its row in the next two
    transitions: Floats  # situations by moves
    recalled: Floats  # situations by factors with memory: how often each applies
    field_bias: Floats  # tokens by fields, or empty
    type_bias: Floats  # entries by types


class Workspace(NamedTuple):
    """For one entry at a time."""

    entering: Floats  # steps by places: what the place scores by itself
    ahead: Floats  # steps by places: that, and the bound on all later steps
    slots: Ints
    nodes: Records
    arcs: Records

    @staticmethod
    def allocate(steps: int, places: int) -> Workspace:
        entering, ahead = np.empty((2, steps, places))
        slots = np.zeros(SLOTS, np.int64)
        return Workspace(entering, ahead, slots, np.empty(_CAPACITY, NODE), np.empty(_CAPACITY, ARC))


class Solution(NamedTuple):
    """For a batch. Solvers fill in the entries that they are given."""

    labels: Ints  # the best labelling: one for each step
    types: Ints
    score: Floats  # of each entry's best labelling
    confidence: Floats  # its probability
    proven: Bools  # that no labelling scores more
    marginals: Floats  # steps by labels
    type_marginals: Floats  # entries by types

    @staticmethod
    def allocate(steps: int, entries: int, types: int, labels: int) -> Solution:
        score, confidence = np.zeros((2, entries))
        best = np.zeros(steps, np.int64), np.zeros(entries, np.int64)
        marginals = np.zeros((steps, labels)), np.zeros((entries, types))
        return Solution(*best, score, confidence, np.zeros(entries, np.bool_), *marginals)

    @property
    def breaks_hard_rule(self) -> Bools:
        return self.score < -HARD / 2
