"""Turns a rule into clauses over single fields and types, and a definition into a pattern to look for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from math import prod

from bibscan.errors import UsageError
from bibscan.segment.mln.compiler.scope import Scope
from bibscan.segment.mln.compiler.vocabulary import EXISTS, QUERIES, SOMEWHERE, SPELT, Sort, Vocabulary
from bibscan.segment.mln.language.formulas import (
    FALSE,
    OPERATORS,
    TRUE,
    AllOf,
    Atom,
    Formula,
    Term,
    Text,
    Variable,
    all_of,
    atoms,
    conjuncts,
    moved,
    rewrite,
    substitute,
    substituted,
    variables,
)
from bibscan.segment.mln.language.statements import Rule, Statement

MAX_CLAUSES = 20_000  # of one rule
MAX_FREE_POSITIONS = 3


@dataclass(frozen=True)
class Pattern:
    """Conditions on evidence, and the variables for which values are sought."""

    statement: Statement = field(compare=False)  # so that rules with the same evidence share one search
    conditions: tuple[Formula, ...]
    entries: tuple[str, ...]
    positions: tuple[tuple[str, str], ...]  # each with its entry

    @property
    def is_local(self) -> bool:
        """Whether it is true or false of one token, so that it can be tested on all tokens at once."""
        return len(self.positions) == 1 and {*self.entries, *variables(AllOf(self.conditions))} <= {
            *self.positions[0]
        }


@dataclass(frozen=True)
class Literal:
    """A query atom about one field or type."""

    name: str
    value: int
    negated: bool
    entry: str
    position: Term | None = None


@dataclass(frozen=True)
class Clause:
    """Broken wherever the pattern is found and all literals hold."""

    rule: Rule
    pattern: Pattern
    literals: tuple[Literal, ...]


def clauses_of(rule: Rule, vocabulary: Vocabulary) -> list[Clause]:
    scope = Scope(rule, rule.breach, vocabulary)
    if not any(map(_is_query, atoms(scope.formula))):
        raise rule.error(f"expected one of {', '.join(QUERIES)} in a rule; evidence is defined with `:-`")
    clauses = []
    for alternative in _alternatives(scope.formula, rule):
        for pattern, queries in patterns_of(
            scope, alternative, [a for a in atoms(alternative) if _is_query(a)]
        ):
            clauses.append(Clause(rule, pattern, tuple(dict.fromkeys(map(_literal, queries)))))
            if len(clauses) > MAX_CLAUSES:
                raise _too_many(rule)
    return clauses


def patterns_of(scope: Scope, formula: Formula, results: list[Atom]) -> Iterator[tuple[Pattern, list[Atom]]]:
    """For each choice of fields and types, the formula's evidence and the results with that put in."""
    evidence = all_of(part for part in conjuncts(formula) if not _is_query(part))
    evidence = _without_words(scope, evidence, AllOf(tuple(results)))
    equals = _equal_positions(scope, evidence)
    results = [_put(atom, equals) for atom in results]
    inside = [(scope.owners[name], term) for name, term in equals.items()]
    inside += [(str(atom.terms[0]), atom.terms[2]) for atom in results if _is_query(atom) and atom.terms[2:]]
    existing = (Atom(EXISTS, (Variable(entry), term)) for entry, term in inside if not _is_bare(term))
    evidence = all_of([rewrite(substitute(evidence, equals), _unless_trivial), *existing])
    _check_bound(scope, evidence, results)

    used = set(variables(AllOf((evidence, *results))))
    positions = tuple((name, entry) for name, entry in scope.owners.items() if name in used)
    used.update(entry for _, entry in positions)
    entries = tuple(name for name in scope.of_sort(Sort.ENTRY) if name in used)
    _check_size(scope, evidence, [name for name, _ in positions])
    chosen = [name for name in scope.of_sort(Sort.FIELD, Sort.TYPE) if name in used]
    ranges = [scope.vocabulary.constants[scope.sorts[name]].values() for name in chosen]
    if prod(map(len, ranges)) > MAX_CLAUSES:
        raise _too_many(scope.statement)
    varies = not set(chosen).isdisjoint(variables(evidence))
    for choice in product(*ranges):
        values = dict(zip(chosen, choice, strict=True))
        if (conditions := substitute(evidence, values) if varies else evidence) != FALSE:
            pattern = Pattern(scope.statement, conjuncts(conditions), entries, positions)
            yield pattern, [_put(atom, values) for atom in results]


def _is_query(formula: Formula) -> bool:
    return isinstance(formula, Atom) and formula.name in QUERIES


def _is_bare(term: Term) -> bool:
    return isinstance(term, Variable) and not term.offset


def _put(atom: Atom, values: Mapping[str, Term]) -> Atom:
    return Atom(atom.name, tuple(substituted(term, values) for term in atom.terms), atom.negated)


def _literal(atom: Atom) -> Literal:
    entry, value, *position = atom.terms
    assert isinstance(value, int)
    return Literal(atom.name, value, atom.negated, str(entry), *position)


def _alternatives(formula: Formula, rule: Rule) -> list[Formula]:
    """Splits the formula until no query atom stands under an `or`."""
    if isinstance(formula, Atom) or not any(map(_is_query, atoms(formula))):
        return [formula]
    parts = [_alternatives(part, rule) for part in formula.parts]
    if not isinstance(formula, AllOf):
        return [alternative for part in parts for alternative in part]
    if prod(map(len, parts)) > MAX_CLAUSES:
        raise _too_many(rule)
    return [all_of(choice) for choice in product(*parts)]


def _without_words(scope: Scope, evidence: Formula, results: Formula) -> Formula:
    """Asks about the token instead of its word, so that only words which join two places stay variables."""
    tokens = [part for part in conjuncts(evidence) if isinstance(part, Atom) and part.name == "Token"]
    places = {atom.terms[0]: (atom.terms[2], atom.terms[1]) for atom in tokens if not atom.negated}

    def place_of(word: Term) -> tuple[Term, Term]:
        if word not in places:
            raise scope.statement.error(f"expected Token({word}, i, c) among the conditions")
        return places[word]

    def about_token(atom: Atom) -> Formula:
        first, last = atom.terms[0], atom.terms[-1]
        if atom.name == "Token" and isinstance(first, Text):
            return Atom(SPELT, (last, atom.terms[1], first), atom.negated)
        if atom.name == "Anywhere":
            return Atom(SOMEWHERE, (first, 0, last), atom.negated)
        if atom.name in OPERATORS and Text in (type(first), type(last)):
            word, text = (first, last) if isinstance(last, Text) else (last, first)
            return Atom(SPELT, (*place_of(word), text), atom.name == "!=")
        if len(atom.terms) == 1 and scope.vocabulary.is_a("word", atom.name):
            return Atom(atom.name, place_of(first), atom.negated)
        return atom

    evidence = rewrite(evidence, about_token)
    names = variables(evidence) + variables(results)
    lone = [atom for atom in tokens if not atom.negated and names.count(str(atom.terms[0])) == 1]
    return rewrite(evidence, lambda atom: Atom(EXISTS, place_of(atom.terms[0])) if atom in lone else atom)


def _equal_positions(scope: Scope, evidence: Formula) -> dict[str, Term]:
    """With `j = i + 1` among the conditions, j is written i + 1, which shows that they are neighbours."""
    equals: dict[str, Term] = {}
    for part in conjuncts(evidence):
        if isinstance(part, Atom) and part.name == "=":
            sides = _put(part, equals).terms
            for this, that in (sides, sides[::-1]):
                if isinstance(this, Variable) and _can_replace(scope, this.name, that):
                    value = {this.name: moved(that, -this.offset)}
                    equals = {name: substituted(term, value) for name, term in equals.items()} | value
                    break
    return equals


def _can_replace(scope: Scope, name: str, term: Term) -> bool:
    if isinstance(term, Variable):
        return (
            name in scope.owners and term.name != name and scope.owners.get(term.name) == scope.owners[name]
        )
    return name in scope.owners


def _unless_trivial(atom: Atom) -> Formula:
    if atom.name == EXISTS and _is_bare(atom.terms[1]):
        return TRUE
    return TRUE if atom.name == "=" and atom.terms[0] == atom.terms[1] else atom


def _asserted(evidence: Formula) -> list[Atom]:
    """The atoms that can supply values, and not only test them."""
    found = (part for part in conjuncts(evidence) if isinstance(part, Atom))
    return [atom for atom in found if not atom.negated and atom.name not in OPERATORS]


def _check_bound(scope: Scope, evidence: Formula, results: list[Atom]) -> None:
    bound = variables(AllOf(tuple(_asserted(evidence))))
    for name in variables(AllOf((evidence, *results))):
        if scope.sorts[name] in (Sort.WORD, Sort.NUMBER) and name not in bound:
            raise scope.statement.error(
                f"expected a condition without `!` or `v` that gives `{name}` its value"
            )


def _check_size(scope: Scope, evidence: Formula, positions: list[str]) -> None:
    narrowed = variables(AllOf(tuple(atom for atom in _asserted(evidence) if atom.name != EXISTS)))
    free = [name for name in positions if name not in narrowed]
    if len(free) > MAX_FREE_POSITIONS:
        raise scope.statement.error(
            f"the grounding of `{scope.statement.excerpt}` would explode: {', '.join(free)} each range over "
            f"all tokens, and evidence must narrow all but {MAX_FREE_POSITIONS} of them"
        )


def _too_many(statement: Statement) -> UsageError:
    return statement.error(
        f"the grounding of `{statement.excerpt}` would explode: "
        f"it has over {MAX_CLAUSES:,} combinations of fields and types"
    )
