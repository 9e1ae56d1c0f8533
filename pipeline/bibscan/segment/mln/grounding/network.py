"""The ground network of a batch: at which steps each factor applies, and the general clauses spelt out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.mln.compiler.clauses import Clause
from bibscan.segment.mln.compiler.moves import Moves, delay, holds
from bibscan.segment.mln.compiler.routing import Factor, Routes, Site
from bibscan.segment.mln.grounding.bindings import MAX_ROWS, ranges
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.search import ExplosionError
from bibscan.segment.mln.language.formulas import Variable
from bibscan.segment.tokens import Bools, Ints, Tokens


@dataclass(frozen=True)
class Situations:
    """Steps at which the same factors apply share a situation, whose scores are summed only once."""

    of_step: Ints
    counts: NDArray[np.float32]  # how often each site applies: sites by situations


@dataclass(frozen=True)
class GroundClauses:
    clause: Clause
    steps: Ints  # groundings by literals: the step that decides each

    def broken_by(self, labelling: Moves) -> Bools:
        """`labelling` has one move for each step of the batch."""
        pairs = zip(self.clause.literals, self.steps.T, strict=True)
        return np.asarray(np.all([holds(literal, labelling.at(steps)) for literal, steps in pairs], axis=0))


@dataclass(frozen=True)
class Network:
    tokens: Tokens
    first_step: Ints  # of each entry, and then the number of all steps
    emissions: Situations
    transitions: Situations
    general: list[GroundClauses]

    @cached_property
    def entry_of_step(self) -> Ints:
        return np.repeat(np.arange(len(self.tokens.entries)), np.diff(self.first_step))

    @cached_property
    def step_of_token(self) -> Ints:
        return np.arange(len(self.tokens)) + self.tokens.entry

    def with_situations(self, routes: Routes) -> list[tuple[list[Factor], Situations]]:
        return [(routes.emissions, self.emissions), (routes.transitions, self.transitions)]

    def steps_of(self, entries: Ints) -> Ints:
        return ranges(self.first_step[entries], self.tokens.lengths[entries] + 1)

    def moves_of(self, labels: Ints, types: Ints) -> Moves:
        """The labelling with one label for each step and one type for each entry."""
        previous = np.roll(labels, 1)
        seen = np.zeros_like(labels)
        for label in np.unique(labels[self.step_of_token]).tolist():
            count = np.cumsum(previous == label)
            seen |= (count > count[self.first_step[self.entry_of_step]]).astype(np.int64) << label
        return Moves(types[self.entry_of_step], previous, labels, seen)


def ground(evidence: Evidence) -> Network:
    routes = evidence.program.routes
    general, size = [], 0
    for clauses in ground_clauses(routes.general, evidence):
        general.append(clauses)
        if (size := size + len(clauses.steps)) > MAX_ROWS:
            raise ExplosionError.of(max(general, key=lambda it: len(it.steps)).clause.rule)
    first_step = first_steps(evidence.tokens)
    emissions, transitions = (
        _situations([_applications(site, evidence, first_step) for site in sites_of(factors)], first_step[-1])
        for factors in (routes.emissions, routes.transitions)
    )
    return Network(evidence.tokens, first_step, emissions, transitions, general)


def sites_of(factors: Iterable[Factor]) -> dict[Site, int]:
    """The distinct sites, each with its row in `Situations.counts`."""
    return {site: row for row, site in enumerate(dict.fromkeys(factor.site for factor in factors))}


def first_steps(tokens: Tokens) -> Ints:
    return tokens.offsets + np.arange(len(tokens.offsets))


def ground_clauses(clauses: Iterable[Clause], evidence: Evidence) -> Iterator[GroundClauses]:
    """Type and HasField are read off an entry's last step."""
    first_step = first_steps(evidence.tokens)
    # The clauses of a rule follow each other, and mostly share their pattern.
    find = lru_cache(maxsize=1)(evidence.search.find)
    for clause in clauses:
        found = find(clause.pattern)
        steps = [
            first_step[found.columns[literal.entry] + 1] - 1
            if literal.position is None
            else first_step[found.columns[literal.entry]] + found.values(literal.position) + delay(literal)
            for literal in clause.literals
        ]
        yield GroundClauses(clause, np.column_stack(steps))


def _applications(site: Site, evidence: Evidence, first_step: Ints) -> NDArray[Any]:
    """How often the site applies at each step."""
    if site.pattern.is_local and isinstance(site.step, Variable):
        applies = np.zeros(first_step[-1], np.bool_)
        token = np.flatnonzero(evidence.search.tokens_where(site.pattern))
        applies[token + evidence.tokens.entry[token] + site.step.offset] = True
        return applies
    found = evidence.search.find(site.pattern)
    entry = found.columns[site.entry]
    steps = first_step[entry + 1] - 1 if site.step is None else first_step[entry] + found.values(site.step)
    counts = np.bincount(steps, minlength=first_step[-1])
    return counts.astype(np.min_scalar_type(counts.max()))


def _situations(applications: Sequence[NDArray[Any]], steps: int) -> Situations:
    # Sums of random 64-bit numbers: two different sets of sites do not meet by chance.
    marks = np.random.default_rng(0).integers(2**64, size=len(applications), dtype=np.uint64)
    signature = np.zeros(steps, np.uint64)
    for counts, mark in zip(applications, marks, strict=True):
        signature += counts * mark
    _, example, of_step = np.unique(signature, return_index=True, return_inverse=True)
    table = np.array([counts[example] for counts in applications], np.float32)
    return Situations(of_step, table.reshape(len(applications), len(example)))
