"""Decides for each clause how it is solved, and brings it into that solver's form."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise, permutations

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.clauses import Clause, Literal, Pattern
from bibscan.segment.mln.compiler.moves import Moves, delay, holds
from bibscan.segment.mln.language.formulas import Atom, Formula, Term, Variable, moved
from bibscan.segment.mln.language.statements import Rule


@dataclass(frozen=True)
class Factor:
    """The clauses of one rule that share a pattern and are decided by a single move."""

    rule: Rule
    pattern: Pattern
    entry: str
    step: Term
    breaches: Floats  # how many of them each move breaks: types by previous labels (or 1) by labels


@dataclass(frozen=True)
class Succession:
    """A clause against starting one field once another, or the same, has been seen."""

    rule: Rule
    seen: int
    started: int
    types: tuple[Literal, ...]


@dataclass
class Routes:
    clauses: list[Clause] = field(default_factory=list)  # all, with order and contiguity said by Seen
    emissions: list[Factor] = field(default_factory=list)
    transitions: list[Factor] = field(default_factory=list)
    successions: list[Succession] = field(default_factory=list)
    closings: list[Clause] = field(default_factory=list)  # about the set of an entry's fields
    general: list[Clause] = field(default_factory=list)

    def solvers(self, rule: Rule) -> list[str]:
        """In the words of the manual. None takes a rule that no labelling can break."""
        taken: dict[str, Iterable[Factor | Succession | Clause]] = {
            "chain": self.emissions + self.transitions,
            "automaton": [*self.successions, *self.closings],
            "general": self.general,
        }
        return [name for name, items in taken.items() if any(item.rule is rule for item in items)]


def route(clauses: Iterable[Clause], types: int, fields: int) -> Routes:
    routes = Routes()
    grid = Moves.grid(types, fields)
    tables: dict[tuple[Rule, Pattern, str, Term], Floats] = {}
    for written in clauses:
        clause = _as_succession(written) if written.rule.weight is None else written
        routes.clauses.append(clause)
        names = {literal.name for literal in clause.literals}
        if len({literal.entry for literal in clause.literals}) > 1:
            routes.general.append(clause)
        elif (step := _common_step(clause)) is not None:
            key = clause.rule, clause.pattern, clause.literals[0].entry, step
            tables[key] = tables.get(key, 0) + _breaches(clause, step, grid)
        elif succession := _succession(clause):
            routes.successions.append(succession)
        else:
            (routes.closings if names <= {"Type", "HasField"} else routes.general).append(clause)
    for key, table in tables.items():
        if (table != table[:, :1]).any():
            routes.transitions.append(Factor(*key, table))
        elif table.any():
            routes.emissions.append(Factor(*key, table[:, :1]))
    return routes


def _common_step(clause: Clause) -> Term | None:
    """The earliest step at which all literals can be decided without memory."""
    common: list[Term] | None = None
    for literal in clause.literals:
        if literal.name in ("Seen", "HasField"):
            return None
        if literal.position is not None:
            delays = (0, 1) if literal.name == "InField" else (delay(literal),)
            steps = [moved(literal.position, by) for by in delays]
            common = [step for step in steps if common is None or step in common]
    return 0 if common is None else next(iter(common), None)


def _breaches(clause: Clause, step: Term, grid: Moves) -> Floats:
    broken = np.ones(np.broadcast(*grid).shape)
    for literal in clause.literals:
        broken *= holds(literal, grid, late=literal.position != step)
    return broken


def _parted(clause: Clause) -> tuple[tuple[Literal, ...], list[Literal]]:
    types = tuple(literal for literal in clause.literals if literal.name == "Type")
    return types, [literal for literal in clause.literals if literal.name != "Type"]


def _succession(clause: Clause) -> Succession | None:
    types, others = _parted(clause)
    pattern = clause.pattern
    if pattern.conditions or len(pattern.positions) != 1 or len(pattern.entries) != 1 or len(others) != 2:
        return None
    seen, started = sorted(others, key=lambda literal: literal.name)
    here = Variable(pattern.positions[0][0])
    if [(it.name, it.negated, it.position) for it in (seen, started)] != [
        ("Seen", False, here),
        ("Starts", False, here),
    ]:
        return None
    return Succession(clause.rule, seen.value, started.value, types)


def _as_succession(clause: Clause) -> Clause:
    """The paper's hard order and contiguity clauses, over two and three positions, said with one."""
    types, others = _parted(clause)
    pattern = clause.pattern
    if len(pattern.entries) != 1 or len(pattern.positions) != len(others):
        return clause
    if any(literal.name != "InField" for literal in others):
        return clause
    pairs = set(map(_ascending, pattern.conditions))
    for ordered in permutations(others) if len(others) in (2, 3) else ():
        first, *between, last = ordered
        needed = set(pairwise(literal.position for literal in ordered))
        if first.negated or last.negated or not needed <= pairs <= {*needed, (first.position, last.position)}:
            continue
        interruption = [replace(first, negated=True, position=literal.position) for literal in between]
        distinct = {literal.position for literal in ordered} == {
            Variable(name) for name, _ in pattern.positions
        }
        if distinct and between == interruption and (first.value == last.value) == bool(between):
            seen, started = replace(first, name="Seen", position=last.position), replace(last, name="Starts")
            single = replace(pattern, conditions=(), positions=((str(last.position), last.entry),))
            return Clause(clause.rule, single, (*types, started, seen))
    return clause


def _ascending(condition: Formula) -> tuple[Term, ...] | None:
    if isinstance(condition, Atom) and condition.name in ("<", ">"):
        return condition.terms if condition.name == "<" else condition.terms[::-1]
    return None
