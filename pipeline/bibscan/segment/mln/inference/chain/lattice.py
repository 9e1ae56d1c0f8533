"""The moves that a forward pass kept, for the solvers and the learner that work on them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.moves import Moves
from bibscan.segment.mln.inference.chain.arrays import Records
from bibscan.segment.tokens import Ints


class Lattice(NamedTuple):
    """Arcs in the order of their steps. Each path from a first step to a last is a labelling of an entry."""

    step: Ints
    moves: Moves
    source: Ints
    target: Ints
    score: Floats
    probability: Floats
    complete: bool  # that it holds every labelling within the depth that was asked for

    @staticmethod
    def of(nodes: Records, arcs: Records, first_step: int, labels: int, complete: bool) -> Lattice:
        step, source, target, score, probability = (
            arcs[name].copy() for name in ("step", "source", "target", "score", "probability")
        )
        kind, previous = np.divmod(nodes["place"][source], labels)
        moves = Moves(kind, previous, nodes["place"][target] % labels, nodes["seen"][source])
        return Lattice(first_step + step, moves, source, target, score, probability, complete)

    @staticmethod
    def joined(parts: Sequence[Lattice]) -> Lattice:
        """The lattices of entries in ascending order, side by side."""
        first_nodes = np.cumsum([0, *(part.target[-1] + 1 for part in parts[:-1])])
        shift = np.repeat(first_nodes, [len(part.step) for part in parts])
        step, moves, source, target, score, probability, complete = zip(*parts, strict=True)
        return Lattice(
            np.concatenate(step),
            Moves(*map(np.concatenate, zip(*moves, strict=True))),
            np.concatenate(source) + shift,
            np.concatenate(target) + shift,
            np.concatenate(score),
            np.concatenate(probability),
            all(complete),
        )
