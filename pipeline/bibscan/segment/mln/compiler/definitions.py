"""Derived evidence: the `:-` statements, taken in the order in which they build on each other."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

from bibscan.segment.mln.compiler.clauses import Pattern, patterns_of
from bibscan.segment.mln.compiler.scope import Scope
from bibscan.segment.mln.compiler.vocabulary import EXISTS, QUERIES, Signature, Sort, Vocabulary
from bibscan.segment.mln.language.formulas import Atom, Formula, Term, Text, Variable, all_of, atoms, rewrite
from bibscan.segment.mln.language.statements import Definition


@dataclass(frozen=True)
class Derivation:
    """Wherever the pattern is found, the predicate is true of these terms."""

    pattern: Pattern
    terms: tuple[Term, ...]


def compile_definitions(found: Iterable[Definition], vocabulary: Vocabulary) -> dict[str, list[Derivation]]:
    """Adds each name to the vocabulary. A name comes after those that it depends on."""
    by_name: defaultdict[str, list[Definition]] = defaultdict(list)
    for definition in found:
        by_name[definition.head.name].append(definition)
        vocabulary.reserve(definition.head.name)
    needs = {
        name: [used for definition in group for used in names_in(definition.body) if used in by_name]
        for name, group in by_name.items()
    }
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise by_name[cycle[0]][0].error(
            f"a definition may not depend on itself: {' needs '.join(cycle)}"
        ) from None
    return {name: _compile(by_name[name], vocabulary) for name in order}


def names_in(formula: Formula) -> list[str]:
    """The predicates and constants that it mentions."""
    return [name for atom in atoms(formula) for name in (atom.name, *atom.terms) if isinstance(name, str)]


def _compile(group: list[Definition], vocabulary: Vocabulary) -> list[Derivation]:
    derivations = []
    for definition in group:
        if asked := [name for name in names_in(definition.body) if name in QUERIES]:
            raise definition.error(f"expected only evidence in a definition, but {asked[0]} is inferred")
        scope = Scope(definition, _with_current(definition), vocabulary)
        signature = _signature(definition.head, scope)
        if definition is group[0]:
            vocabulary.add(definition.head.name, signature, definition)
        elif signature != vocabulary.signatures[definition.head.name]:
            raise definition.error(
                f"expected the same kinds of argument as in {group[0].file}, line {group[0].line}"
            )
        typed = zip(definition.head.terms, signature.sorts, strict=True)
        head = Atom(definition.head.name, tuple(scope.checked(*pair, definition.head.name) for pair in typed))
        inside = [Atom(EXISTS, (head.terms[entry], head.terms[at])) for at, entry in signature.owners]
        for pattern, (result,) in patterns_of(scope, all_of([scope.formula, *inside]), [head]):
            derivations.append(Derivation(pattern, result.terms))
    return derivations


def _with_current(definition: Definition) -> Formula:
    entry = definition.head.terms[0]
    return rewrite(
        definition.body,
        lambda atom: replace(atom, terms=tuple(entry if term == "CURRENT" else term for term in atom.terms)),
    )


def _signature(head: Atom, scope: Scope) -> Signature:
    sorts = []
    for term in head.terms:
        sort = Sort.POSITION if isinstance(term, int) else scope.sort_of(term)
        if sort is None or isinstance(term, Text):
            raise scope.statement.error(
                f"expected a field, a type or a variable of the conditions, found `{term}`"
            )
        sorts.append(sort)
    if Sort.ENTRY not in sorts:
        raise scope.statement.error(f"expected an entry among the arguments of {head.name}")
    owners = dict(Signature.of(*sorts).owners)
    for at in owners:
        if isinstance(term := head.terms[at], Variable):
            entry = Variable(scope.owners[term.name])
            if entry not in head.terms:
                raise scope.statement.error(f"expected `{entry}`, the entry of `{term}`, in {head.name} too")
            owners[at] = head.terms.index(entry)
    return Signature(tuple(sorts), tuple(owners.items()))
