"""Recognises hard order and contiguity clauses, which the automaton enforces by barring fields."""

from dataclasses import dataclass, replace
from itertools import pairwise, permutations

from bibscan.segment.mln.compiler.clauses import Clause, Literal
from bibscan.segment.mln.language.formulas import Atom, Formula, Term, Variable
from bibscan.segment.mln.language.statements import Rule


@dataclass(frozen=True)
class Bar:
    """One field may not start once another, or the same, has been seen."""

    rule: Rule
    seen: int
    started: int
    types: tuple[Literal, ...]


def bar_of(clause: Clause) -> Bar | None:
    types, others = _parted(clause)
    pattern = clause.pattern
    if clause.rule.weight is not None or pattern.conditions or not pattern.is_local:
        return None
    here = Variable(pattern.positions[0][0])
    others.sort(key=lambda literal: literal.name)
    shape = [(literal.name, literal.negated, literal.position) for literal in others]
    if shape != [("Seen", False, here), ("Starts", False, here)]:
        return None
    return Bar(clause.rule, others[0].value, others[1].value, types)


def with_one_position(clause: Clause) -> Clause:
    """The paper's hard order and contiguity clauses, over two and three positions, said with Seen."""
    types, others = _parted(clause)
    pattern = clause.pattern
    if clause.rule.weight is not None or len(pattern.entries) != 1 or len(others) not in (2, 3):
        return clause
    positions = {Variable(name) for name, _ in pattern.positions}
    if len(positions) != len(others) or {it.position for it in others if it.name == "InField"} != positions:
        return clause
    pairs = set(map(_ascending, pattern.conditions))
    for ordered in permutations(others):
        first, *between, last = ordered
        needed = set(pairwise(literal.position for literal in ordered))
        if first.negated or last.negated or not needed <= pairs <= {*needed, (first.position, last.position)}:
            continue
        interruption = [replace(first, negated=True, position=literal.position) for literal in between]
        if between == interruption and (first.value == last.value) == bool(between):
            seen, started = replace(first, name="Seen", position=last.position), replace(last, name="Starts")
            single = replace(pattern, conditions=(), positions=((str(last.position), last.entry),))
            return Clause(clause.rule, single, (*types, started, seen))
    return clause


def _parted(clause: Clause) -> tuple[tuple[Literal, ...], list[Literal]]:
    types = tuple(literal for literal in clause.literals if literal.name == "Type")
    return types, [literal for literal in clause.literals if literal.name != "Type"]


def _ascending(condition: Formula) -> tuple[Term, ...] | None:
    if isinstance(condition, Atom) and condition.name in ("<", ">"):
        return condition.terms if condition.name == "<" else condition.terms[::-1]
    return None
