"""Finds hard rules that cannot hold together, by solving made-up entries.

Nothing is assumed about evidence but that the same conditions have the same truth. So what is found is a
contradiction in any text, while one between different conditions shows only in real entries.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bibscan.records.entry import Entry
from bibscan.segment.labelling import Facts
from bibscan.segment.mln.compiler.clauses import Clause, Pattern
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.vocabulary import EXISTS, SPELT
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.network import ground
from bibscan.segment.mln.inference.chain.arrays import HARD
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.mln.language.formulas import OPERATORS, Atom, Formula, Text, Variable, atoms, substitute
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import tokenize

Conditions = frozenset[Formula]

_MARK = "x"  # the word at which the conditions under test hold
_OF_ANY_TEXT = {*OPERATORS, EXISTS, "First", "Last"}


@dataclass(frozen=True)
class Contradiction:
    rules: tuple[Rule, ...]  # without any one of them, the others can hold
    type: str | None = None  # that they rule out, if not all
    given: Rule | None = None  # whose conditions must hold for it, if any


def contradictions(program: Program) -> Iterator[Contradiction]:
    hard = [clause for clause in program.routes.clauses if clause.rule.weight is None]
    always = [clause for clause in hard if not _evidence(clause.pattern)]
    if found := _conflict(program, always, None):
        yield Contradiction(found)
        return
    for kind in program.types:
        if found := _conflict(program, always, kind):
            yield Contradiction(found, kind)
    simple = [it for it in hard if len(it.pattern.entries) == 1 and len(it.pattern.positions) <= 1]
    reported: set[tuple[Rule, ...]] = set()
    for conditions, rule in {_evidence(it.pattern): it.rule for it in simple if it not in always}.items():
        implied = [_marked(it) for it in simple if _evidence(it.pattern) <= conditions and it not in always]
        if (found := _conflict(program, always + implied, None)) and found not in reported:
            reported.add(found)
            yield Contradiction(found, given=rule)


def _evidence(pattern: Pattern) -> Conditions:
    """Its conditions on the text, with the first entry called c and the first position i."""
    names = dict(zip(pattern.entries, "c", strict=False)) | {name: "i" for name, _ in pattern.positions[:1]}
    values = {name: Variable(common) for name, common in names.items()}
    return frozenset(substitute(it, values) for it in pattern.conditions if not _holds_of_any_text(it))


def _holds_of_any_text(condition: Formula) -> bool:
    """Whether it asks only about positions."""
    return all(atom.name in _OF_ANY_TEXT for atom in atoms(condition))


def _marked(clause: Clause) -> Clause:
    pattern = clause.pattern
    marks = [Atom(SPELT, (Variable(entry), Variable(name), Text(_MARK))) for name, entry in pattern.positions]
    return replace(
        clause, pattern=replace(pattern, conditions=(*filter(_holds_of_any_text, pattern.conditions), *marks))
    )


def _conflict(program: Program, clauses: Sequence[Clause], kind: str | None) -> tuple[Rule, ...]:
    """A least set of rules that no made-up entry of this type satisfies. Empty if there is none."""
    length = len(program.fields) + 2
    marked = range(length) if any(_evidence(clause.pattern) for clause in clauses) else [0]
    tokens = tokenize(
        [Entry(" ".join(_MARK if at == mark else "o" for at in range(length))) for mark in marked]
    )
    types = np.array([[-HARD * (kind not in (None, it)) for it in program.types]] * len(marked), np.float64)

    def satisfiable(rules: Sequence[Rule]) -> bool:
        part = program.with_clauses(clause for clause in clauses if clause.rule in rules)
        solution = solve(ground(Evidence(part, tokens, Facts())), Scores(part), Bias(types=types), sweeps=1)
        return not (solution.breaks_hard_rule & solution.proven).all()

    needed = list(dict.fromkeys(clause.rule for clause in clauses))
    if satisfiable(needed):
        return ()
    for rule in list(needed):
        if not satisfiable(others := [it for it in needed if it is not rule]):
            needed = others
    return tuple(needed)
