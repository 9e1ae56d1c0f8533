"""The ground network of a batch: at which steps each factor applies, and the general clauses spelt out."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.mln.compiler.clauses import Clause
from bibscan.segment.mln.compiler.moves import delay
from bibscan.segment.mln.compiler.routing import Factor
from bibscan.segment.mln.grounding.bindings import Bindings
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.tokens import Ints, Tokens


@dataclass(frozen=True)
class Situations:
    """Steps at which the same factors apply share a situation, whose scores are summed only once."""

    of_step: Ints
    counts: NDArray[np.float32]  # how often each factor applies: situations by factors


@dataclass(frozen=True)
class GroundClauses:
    clause: Clause
    steps: Ints  # groundings by literals: the step that decides each


@dataclass(frozen=True)
class Network:
    tokens: Tokens
    first_step: Ints  # of each entry, and then the number of all steps
    emissions: Situations
    transitions: Situations
    closings: NDArray[np.float32]  # how often each closing clause applies: entries by clauses
    general: list[GroundClauses]

    @cached_property
    def entry_of_step(self) -> Ints:
        return np.repeat(np.arange(len(self.tokens.entries)), np.diff(self.first_step))


def ground(evidence: Evidence) -> Network:
    routes, tokens = evidence.program.routes, evidence.tokens
    first_step = first_steps(tokens)
    # The clauses of a rule follow each other, and mostly share their pattern.
    find = lru_cache(maxsize=1)(evidence.search.find)

    def situations(factors: Sequence[Factor]) -> Situations:
        found = ((factor, find(factor.pattern)) for factor in factors)
        fired = [
            (first_step[rows.columns[it.entry]] + rows.values(it.step)).astype(np.int32) for it, rows in found
        ]
        return _situations(fired, first_step[-1])

    closings = np.zeros((len(tokens.entries), len(routes.closings)), np.float32)
    for column, clause in enumerate(routes.closings):
        entries = find(clause.pattern).columns[clause.literals[0].entry]
        closings[:, column] = np.bincount(entries, minlength=len(closings))
    general = [GroundClauses(it, deciding_steps(it, find(it.pattern), first_step)) for it in routes.general]
    return Network(
        tokens, first_step, situations(routes.emissions), situations(routes.transitions), closings, general
    )


def first_steps(tokens: Tokens) -> Ints:
    return tokens.offsets + np.arange(len(tokens.offsets))


def deciding_steps(clause: Clause, found: Bindings, first_step: Ints) -> Ints:
    """Type and HasField are read off an entry's last step."""
    return np.column_stack(
        [
            first_step[found.columns[literal.entry] + 1] - 1
            if literal.position is None
            else first_step[found.columns[literal.entry]] + found.values(literal.position) + delay(literal)
            for literal in clause.literals
        ]
    )


def _situations(fired: Sequence[NDArray[np.int32]], steps: int) -> Situations:
    # Sums of random 64-bit numbers: two different sets of factors do not meet by chance.
    marks = np.random.default_rng(0).integers(2**64, size=len(fired), dtype=np.uint64)
    signature = np.zeros(steps, np.uint64)
    for at, mark in zip(fired, marks, strict=True):
        np.add.at(signature, at, mark)
    _, of_step, sizes = np.unique(signature, return_inverse=True, return_counts=True)
    counts = np.empty((len(sizes), len(fired)), np.float32)
    for column, at in enumerate(fired):
        counts[:, column] = np.bincount(of_step[at], minlength=len(sizes)) / sizes
    return Situations(of_step, counts)
