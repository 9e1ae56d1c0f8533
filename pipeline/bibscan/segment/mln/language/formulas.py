"""Formulas, kept in a form where only atoms are negated."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass(frozen=True)
class Variable:
    name: str
    offset: int = 0

    def __str__(self) -> str:
        return f"{self.name}{self.offset:+}" if self.offset else self.name


@dataclass(frozen=True)
class Text:
    value: str

    def __str__(self) -> str:
        return f'"{self.value}"'


Term = Variable | Text | int | str  # a str is a constant: Fauthor, COMMA


@dataclass(frozen=True)
class Atom:
    """A predicate with its arguments. A comparison is an atom too, named by its operator."""

    name: str
    terms: tuple[Term, ...]
    negated: bool = False


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Formula, ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Formula, ...]


Formula = Atom | AllOf | AnyOf

TRUE = AllOf(())
FALSE = AnyOf(())


def all_of(formulas: Iterable[Formula]) -> Formula:
    parts = tuple(dict.fromkeys(part for formula in formulas for part in conjuncts(formula)))
    return FALSE if FALSE in parts else parts[0] if len(parts) == 1 else AllOf(parts)


def any_of(formulas: Iterable[Formula]) -> Formula:
    parts = tuple(part for item in formulas for part in (item.parts if isinstance(item, AnyOf) else (item,)))
    return TRUE if TRUE in parts else parts[0] if len(parts) == 1 else AnyOf(parts)


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, AllOf) else (formula,)


def negate(formula: Formula) -> Formula:
    if not isinstance(formula, Atom):
        return (any_of if isinstance(formula, AllOf) else all_of)(map(negate, formula.parts))
    if formula.name in OPERATORS:
        return Atom(_OPPOSITE[formula.name], formula.terms)
    return Atom(formula.name, formula.terms, not formula.negated)


def atoms(formula: Formula) -> Iterator[Atom]:
    if isinstance(formula, Atom):
        yield formula
    else:
        for part in formula.parts:
            yield from atoms(part)


def variables(formula: Formula) -> list[str]:
    """Their names, once for each time that they occur."""
    return [term.name for atom in atoms(formula) for term in atom.terms if isinstance(term, Variable)]


def rewrite(formula: Formula, change: Callable[[Atom], Formula]) -> Formula:
    if isinstance(formula, Atom):
        return change(formula)
    parts = tuple([rewrite(part, change) for part in formula.parts])
    return formula if parts == formula.parts else (all_of if isinstance(formula, AllOf) else any_of)(parts)


def substitute(formula: Formula, values: Mapping[str, Term]) -> Formula:
    """Puts terms for variables, and decides the comparisons that have become constant."""

    def change(atom: Atom) -> Formula:
        terms = tuple(substituted(term, values) for term in atom.terms)
        if atom.name in OPERATORS and all(isinstance(term, int) for term in terms):
            return TRUE if OPERATORS[atom.name](*terms) else FALSE
        return Atom(atom.name, terms, atom.negated)

    return rewrite(formula, change)


def substituted(term: Term, values: Mapping[str, Term]) -> Term:
    return (
        moved(values[term.name], term.offset) if isinstance(term, Variable) and term.name in values else term
    )


def moved(term: Term, by: int) -> Term:
    if isinstance(term, Variable):
        return Variable(term.name, term.offset + by)
    return term + by if isinstance(term, int) else term
