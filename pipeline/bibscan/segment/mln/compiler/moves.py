"""A labelling as a sequence of moves, and what each query atom says about them.

An entry of n tokens takes n + 1 steps. Step k leaves the field of token k - 1 and enters that of token k.
Before the first token and after the last stands one more label, numbered after the fields.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from bibscan.segment.mln.compiler.clauses import Literal
from bibscan.segment.tokens import Bools, Ints

REMEMBERED = ("Seen", "HasField")


class Moves(NamedTuple):
    """Arrays that broadcast against each other."""

    type: Ints
    previous: Ints
    label: Ints
    seen: Ints  # a bit for each field that came before this step

    @staticmethod
    def grid(types: int, fields: int) -> "Moves":
        """All moves, as types by previous labels by labels."""
        kind, previous, label = np.indices((types, fields + 1, fields + 1), sparse=True)
        return Moves(kind, previous, label, np.zeros_like(kind))

    def at(self, index: Ints | Bools) -> "Moves":
        return Moves(*(column[index] for column in self))


def holds(literal: Literal, moves: Moves, late: bool = False) -> Bools:
    """At the literal's own step, or for a `late` InField at the step after it."""
    value = literal.value
    match literal.name:
        case "Type":
            true = moves.type == value
        case "InField":
            true = (moves.previous if late else moves.label) == value
        case "Starts":
            true = (moves.label == value) & (moves.previous != value)
        case "Ends":
            true = (moves.previous == value) & (moves.label != value)
        case _:
            true = moves.seen >> value & 1 == 1
    return np.asarray(true != literal.negated)


def possible_types(literals: Iterable[Literal], types: int) -> Bools:
    """The types with which the literals agree."""
    possible = np.ones(types, np.bool_)
    for literal in literals:
        if literal.name == "Type":
            possible &= (np.arange(types) == literal.value) != literal.negated
    return possible


def delay(literal: Literal) -> int:
    """How many steps after its token a literal is decided."""
    return int(literal.name == "Ends")
