"""Builds the automaton: which moves there are, what each bars, and what must be remembered."""

from collections.abc import Mapping, Sequence

import numpy as np

from bibscan.segment.mln.compiler.moves import REMEMBERED, possible_types
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.routing import Factor
from bibscan.segment.mln.inference.chain.arrays import PLACE, RECALL, Automaton
from bibscan.segment.mln.language.formulas import Variable
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Bools, Ints


def barred_moves(program: Program) -> Bools:
    """Types by previous labels by labels: where the previous label itself bars the next."""
    label = np.arange(len(program.fields) + 1)
    return np.asarray((_bars(program)[:, :, None] >> label & 1 == 1) & (label[:, None] != label))


def lawful_moves(program: Program) -> Bools:
    """Likewise: the moves that do not break a hard rule wherever they are made."""
    lawful = ~barred_moves(program)
    for factor in program.routes.emissions:
        pattern = factor.site.pattern
        everywhere = pattern.is_local and factor.site.step == Variable(pattern.positions[0][0])
        if factor.rule.weight is None and everywhere and not pattern.conditions:
            allowed = factor.breaches[:, 0] == 0
            allowed[:, -1] = True
            lawful &= allowed[:, :, None] & allowed[:, None, :]
    return lawful


def build_automaton(
    program: Program, moves: Bools, recalling: Sequence[Factor], weights: Mapping[Rule, float]
) -> Automaton:
    types, labels, _ = moves.shape
    places = np.empty((types, labels), PLACE)
    places["label"], places["bars"] = np.arange(labels), _bars(program)
    places["notes"] = _remembered(program, recalling)[:, None] & 1 << places["label"]
    kind, previous, label = np.nonzero(moves)
    first_move = np.searchsorted(kind * labels + previous, np.arange(places.size + 1))

    costs = np.array([weights[factor.rule] * factor.breaches[moves] for factor in recalling])
    costs = costs.reshape(len(recalling), len(kind))
    move, factor = np.nonzero(costs.T)
    recalls = np.empty(len(move), RECALL)
    recalls["factor"], recalls["cost"] = factor, costs[factor, move]
    memories = np.array([factor.memory for factor in recalling], np.int64).reshape(-1, 2)
    recalls["asked"], recalls["wanted"] = memories[factor].T
    return Automaton(
        labels,
        places.ravel(),
        first_move.astype(np.uint32),
        (kind * labels + label).astype(np.uint32),
        np.searchsorted(move, np.arange(len(kind) + 1)),
        recalls,
    )


def _bars(program: Program) -> Ints:
    types = len(program.types)
    bars = np.zeros((types, len(program.fields) + 1), np.int64)
    for bar in program.routes.bars:
        bars[possible_types(bar.types, types), bar.seen] |= 1 << bar.started
    return bars


def _remembered(program: Program, recalling: Sequence[Factor]) -> Ints:
    """For each type, the fields of which some clause asks whether they have been seen."""
    remembered = np.zeros(len(program.types), np.int64)
    for factor in recalling:
        remembered[factor.breaches.any(axis=(1, 2))] |= factor.memory.asked
    for clause in program.routes.general:
        for literal in clause.literals:
            if literal.name in REMEMBERED:
                own = (other for other in clause.literals if other.entry == literal.entry)
                remembered[possible_types(own, len(program.types))] |= 1 << literal.value
    return remembered
