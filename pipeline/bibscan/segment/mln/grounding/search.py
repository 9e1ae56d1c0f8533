"""Finds all values of a pattern's variables for which its conditions hold, in a whole batch at once."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np

from bibscan.errors import UsageError
from bibscan.segment.mln.compiler.clauses import Pattern
from bibscan.segment.mln.compiler.vocabulary import EXISTS, SOMEWHERE
from bibscan.segment.mln.grounding.bindings import MAX_ROWS, Bindings, TooManyRowsError
from bibscan.segment.mln.language.formulas import OPERATORS, AllOf, Atom, Formula, Term, Variable, variables
from bibscan.segment.mln.language.statements import Statement
from bibscan.segment.tokens import Bools, Ints

if TYPE_CHECKING:
    from bibscan.segment.mln.grounding.evidence import Evidence


class ExplosionError(UsageError):
    """A rule has too many groundings in this batch. A smaller batch may do."""

    @staticmethod
    def of(rule: Statement) -> ExplosionError:
        problem = f"the grounding of `{rule.excerpt}` would explode: it has over {MAX_ROWS:,} cases"
        return ExplosionError(*rule.error(f"{problem}; narrow its variables by evidence").args)


class Search:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._tokens = evidence.tokens

    def find(self, pattern: Pattern) -> Bindings:
        try:
            return self._find(pattern)
        except TooManyRowsError:
            raise ExplosionError.of(pattern.statement) from None

    def tokens_where(self, pattern: Pattern) -> Bools:
        """The same as `find` for a local pattern, as one value a token."""
        return self._on_tokens(pattern.conditions, *pattern.positions[0])

    def _on_tokens(self, conditions: Iterable[Formula], position: str, entry: str) -> Bools:
        return self._test(AllOf(tuple(conditions)), self._everywhere(position, entry), aligned=True)

    def _everywhere(self, position: str, entry: str) -> Bindings:
        return Bindings(len(self._tokens), {entry: self._tokens.entry, position: self._tokens.position})

    def _find(self, pattern: Pattern) -> Bindings:
        """Joins the sources of values, the most restricted first, and tests each condition when it can."""
        sources, pending = self._sources(pattern)
        found = Bindings(1, {})
        while sources:
            source = min(sources, key=lambda it: _rank(it, found))
            found = found.joined(source)
            sources = [it for it in sources if it is not source]
            for condition in [it for it in pending if found.columns.keys() >= set(variables(it))]:
                found = found.where(self._test(condition, found))
                pending.remove(condition)
        return found

    def _sources(self, pattern: Pattern) -> tuple[list[Bindings], list[Formula]]:
        """Tables that supply values, and the conditions that these do not yet ensure."""
        pending = list(pattern.conditions)
        relations = [
            it for it in pending if isinstance(it, Atom) and not it.negated and self._is_relation(it)
        ]
        sources = [self._rows(atom) for atom in relations]
        pending = [it for it in pending if it not in relations]
        related = {name for source in sources for name in source.columns}
        for position, entry in pattern.positions:
            if position in related:
                pending.append(Atom(EXISTS, (Variable(entry), Variable(position))))
                continue
            own = [it for it in pending if {position} <= set(variables(it)) <= {position, entry}]
            pending = [it for it in pending if it not in own]
            sources.append(self._everywhere(position, entry).where(self._on_tokens(own, position, entry)))
        count = len(self._tokens.entries)
        supplied = {name for source in sources for name in source.columns}
        sources += [
            Bindings(count, {entry: np.arange(count)}) for entry in pattern.entries if entry not in supplied
        ]
        return sources, pending

    def _is_relation(self, atom: Atom) -> bool:
        return atom.name not in OPERATORS and not self._evidence.is_cue(atom.name)

    def _rows(self, atom: Atom) -> Bindings:
        rows = self._evidence.relation(atom.name)
        columns = {
            term.name: rows[:, at] - term.offset
            for at, term in enumerate(atom.terms)
            if isinstance(term, Variable)
        }
        table = Bindings(len(rows), columns)
        return table.where(
            np.all([table.values(term) == rows[:, at] for at, term in enumerate(atom.terms)], axis=0)
        )

    def _test(self, formula: Formula, table: Bindings, aligned: bool = False) -> Bools:
        """`aligned` promises a table with one position variable, whose rows are the batch's tokens."""
        if not isinstance(formula, Atom):
            every = isinstance(formula, AllOf)
            parts = (self._test(part, table, aligned) for part in formula.parts)
            return reduce(np.logical_and if every else np.logical_or, parts, np.full(table.size, every))
        if formula.name in OPERATORS:
            return np.asarray(OPERATORS[formula.name](*map(table.values, formula.terms)))
        if self._evidence.is_about_entry(formula.name):
            true = self._evidence.entries_where(formula.name)[table.values(formula.terms[0])]
        elif self._is_relation(formula):
            true = table.found_in(self._rows(formula))
        else:
            entry, position, *parameters = formula.terms
            if aligned and isinstance(position, Variable):
                true = self._at_offset(formula.name, position.offset, *parameters)
            elif aligned and formula.name == SOMEWHERE:
                true = self._evidence.cue(SOMEWHERE, *parameters)
            else:
                true = self._at(
                    self._evidence.cue(formula.name, *parameters), table.values(entry), table.values(position)
                )
        return ~true if formula.negated else true

    def _at(self, cue: Bools, entry: Ints, position: Ints) -> Bools:
        inside = (position >= 0) & (position < self._tokens.lengths[entry])
        return np.asarray(inside & cue.take(self._tokens.offsets[entry] + position, mode="clip"))

    def _at_offset(self, name: str, offset: int, *parameters: Term) -> Bools:
        cue = self._evidence.cue(name, *parameters)
        return np.roll(cue, -offset) & self._evidence.has_neighbour(offset) if offset else cue


def _rank(source: Bindings, found: Bindings) -> tuple[int, int]:
    return -len(source.columns.keys() & found.columns.keys()), source.size
