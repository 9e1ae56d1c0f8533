"""Decides for each clause how it is solved, and brings it into that solver's form."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.clauses import Clause, Pattern
from bibscan.segment.mln.compiler.moves import REMEMBERED, Moves, delay, holds
from bibscan.segment.mln.compiler.orders import Bar, bar_of, with_one_position
from bibscan.segment.mln.language.formulas import Term, Variable, moved
from bibscan.segment.mln.language.statements import Rule


@dataclass(frozen=True)
class Site:
    """The steps at which a factor applies: one for each way in which the pattern is found."""

    pattern: Pattern
    entry: str
    step: Term | None  # None is the entry's last


class Memory(NamedTuple):
    """A condition on the set of fields seen so far: `seen & asked == wanted`."""

    asked: int = 0
    wanted: int = 0


@dataclass(frozen=True)
class Factor:
    """The clauses of one rule that share a site and are decided by a single move."""

    rule: Rule
    site: Site
    memory: Memory
    breaches: Floats  # how many of them each move breaks: types by previous labels (or 1) by labels


@dataclass
class Routes:
    clauses: list[Clause] = field(default_factory=list)  # all, with order and contiguity said by Seen
    emissions: list[Factor] = field(default_factory=list)
    transitions: list[Factor] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    general: list[Clause] = field(default_factory=list)

    def solver(self, rule: Rule) -> str | None:
        """The costliest that it needs, in the words of the manual. None if no labelling can break it."""
        factors = [factor for factor in self.emissions + self.transitions if factor.rule is rule]
        if any(clause.rule is rule for clause in self.general):
            return "general"
        if any(bar.rule is rule for bar in self.bars) or any(factor.memory.asked for factor in factors):
            return "automaton"
        return "chain" if factors else None


def route(clauses: Iterable[Clause], types: int, fields: int) -> Routes:
    routes = Routes(list(map(with_one_position, clauses)))
    grid = Moves.grid(types, fields)
    tables: dict[tuple[Rule, Site, Memory], Floats] = {}
    for clause in routes.clauses:
        if bar := bar_of(clause):
            routes.bars.append(bar)
        elif site := _site(clause):
            for memory, breaches in _breaches(clause, site.step, grid):
                key = clause.rule, site, memory
                tables[key] = tables.get(key, 0) + breaches
        else:
            routes.general.append(clause)
    for (rule, site, memory), table in tables.items():
        if table.any() and (memory.asked or (table != table[:, :1]).any()):
            routes.transitions.append(Factor(rule, site, memory, table))
        elif table.any():
            routes.emissions.append(Factor(rule, site, memory, table[:, :1]))
    return routes


def _site(clause: Clause) -> Site | None:
    """Where one step decides all literals, the earliest such step."""
    entry, *others = {literal.entry for literal in clause.literals}
    common: list[Term | None] | None = None
    for literal in clause.literals:
        if literal.name != "Type":
            delays = (0, 1) if literal.name == "InField" else (delay(literal),)
            steps = [None if literal.position is None else moved(literal.position, by) for by in delays]
            common = [step for step in steps if common is None or step in common]
    if others or common == []:
        return None
    # A type may be asked at any step. At the token that fires the rule, that is quickest to ground.
    own = [Variable(name) for name, owner in clause.pattern.positions if owner == entry]
    return Site(clause.pattern, entry, (common or [*own, 0])[0])


def _breaches(clause: Clause, step: Term | None, grid: Moves) -> Iterator[tuple[Memory, Floats]]:
    broken = np.ones(np.broadcast(*grid).shape)
    seen = unseen = 0
    for literal in clause.literals:
        if literal.name not in REMEMBERED:
            broken *= holds(literal, grid, late=literal.position != step)
        elif literal.negated:
            unseen |= 1 << literal.value
        else:
            seen |= 1 << literal.value
    if step is None:
        broken[:, :, :-1] = 0
    if not seen & unseen:
        # The previous label is known to have been seen, which decides some moves without memory.
        broken *= unseen >> grid.previous & 1 == 0
        decided = (seen | unseen) & ~(1 << grid.previous) == 0
        yield Memory(), broken * decided
        yield Memory(seen | unseen, seen), broken * ~decided
