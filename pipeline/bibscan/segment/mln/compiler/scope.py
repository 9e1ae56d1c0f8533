"""Works out what each variable of a statement stands for, and checks every argument against it."""

from collections.abc import Iterable, Iterator
from itertools import permutations

from bibscan.segment.mln.compiler.vocabulary import QUERIES, Signature, Sort, Vocabulary, suggestion
from bibscan.segment.mln.language.formulas import (
    OPERATORS,
    Atom,
    Formula,
    Term,
    Text,
    Variable,
    atoms,
    moved,
    rewrite,
    substitute,
    variables,
)
from bibscan.segment.mln.language.statements import Statement

_COUNTED = (Sort.POSITION, Sort.NUMBER)


class Scope:
    def __init__(self, statement: Statement, formula: Formula, vocabulary: Vocabulary) -> None:
        self.statement = statement
        self.vocabulary = vocabulary
        self.sorts: dict[str, Sort] = {}
        self.owners: dict[str, str] = {}  # the entry in which each position lies
        self._infer_sorts(formula)
        self.formula = self._infer_owners(rewrite(formula, self._resolved))

    def of_sort(self, *sorts: Sort) -> list[str]:
        return [name for name, sort in self.sorts.items() if sort in sorts]

    def sort_of(self, term: Term) -> Sort | None:
        if isinstance(term, Variable):
            return self.sorts.get(term.name)
        if isinstance(term, str):
            return next((sort for sort, names in self.vocabulary.constants.items() if term in names), None)
        return Sort.WORD if isinstance(term, Text) else None

    def checked(self, term: Term, sort: Sort, where: str) -> Term:
        """The term, with a field or type as its number."""
        if isinstance(term, Variable):
            fits = sort in _COUNTED or (not term.offset and sort not in (Sort.DELIMITER, Sort.CUE))
        elif isinstance(term, Text):
            fits = sort in (Sort.WORD, Sort.DELIMITER)
        else:
            fits = sort in _COUNTED if isinstance(term, int) else self.vocabulary.is_name_of(sort, term)
        if not fits:
            hint = suggestion(term, self.vocabulary.names_of(sort)) if isinstance(term, str) else ""
            raise self.statement.error(f"expected {sort.value} in {where}, found `{term}`{hint}")
        return self.vocabulary.constants.get(sort, {}).get(term, term) if isinstance(term, str) else term

    def _signature(self, atom: Atom) -> Signature:
        if len(atom.terms) == 1 and self.vocabulary.is_a("word", atom.name):
            return Signature((Sort.WORD,))
        if self.vocabulary.is_a("delimiter", atom.name):
            raise self.statement.error(f"{atom.name} is a delimiter: expected FollowedBy(c, i, {atom.name})")
        if (signature := self.vocabulary.signatures.get(atom.name)) is None:
            hint = suggestion(atom.name, filter(lambda name: name[0].isupper(), self.vocabulary.signatures))
            raise self.statement.error(f"expected a predicate that is declared, found `{atom.name}`{hint}")
        if len(signature.sorts) != len(atom.terms):
            wanted = ", ".join(sort.value for sort in signature.sorts)
            raise self.statement.error(f"expected {atom.name}({wanted})")
        return signature

    def _infer_sorts(self, formula: Formula) -> None:
        comparisons = [atom.terms for atom in atoms(formula) if atom.name in OPERATORS]
        for atom in atoms(formula):
            if atom.name not in OPERATORS:
                for term, sort in zip(atom.terms, self._signature(atom).sorts, strict=True):
                    self.checked(term, sort, atom.name)
                    if isinstance(term, Variable) and self.sorts.setdefault(term.name, sort) is not sort:
                        other = self.sorts[term.name].value
                        raise self.statement.error(
                            f"expected {sort.value} in {atom.name}, but `{term}` is {other}"
                        )
        for terms in comparisons * len(comparisons):
            for term, other_term in (terms, terms[::-1]):
                if isinstance(term, Variable) and (known := self.sort_of(other_term)):
                    self.sorts.setdefault(term.name, known)
        if loose := [name for name in variables(formula) if name not in self.sorts]:
            raise self.statement.error(f"expected the variable `{loose[0]}` in some predicate")

    def _resolved(self, atom: Atom) -> Formula:
        if atom.name in OPERATORS:
            return self._resolved_comparison(atom)
        if atom.name == "Next":
            return Atom("!=" if atom.negated else "=", (atom.terms[0], moved(atom.terms[1], 1)))
        sorts = self._signature(atom).sorts
        terms = tuple(
            self.checked(term, sort, atom.name) for term, sort in zip(atom.terms, sorts, strict=True)
        )
        return Atom(atom.name, terms, atom.negated)

    def _resolved_comparison(self, atom: Atom) -> Formula:
        where = f"`{atom.terms[0]} {atom.name} {atom.terms[1]}`"
        sorts = [sort for term in atom.terms if (sort := self.sort_of(term))] or [Sort.NUMBER]
        if sorts[0] is not sorts[-1] and not set(sorts) <= set(_COUNTED):
            raise self.statement.error(
                f"expected two of a kind in {where}, not {sorts[0].value} and {sorts[1].value}"
            )
        if atom.name not in ("=", "!=") and sorts[0] not in (*_COUNTED, Sort.ENTRY):
            raise self.statement.error(f"expected `=` or `!=` in {where}")
        return Atom(atom.name, tuple(self.checked(term, sorts[0], where) for term in atom.terms))

    def _infer_owners(self, formula: Formula) -> Formula:
        # The paper writes `MatchingTokens(orig, o2, ...), o3 >= o2 => InField(c, Ftitle, o3)`: c is orig.
        evidence = [atom for atom in atoms(formula) if atom.name not in QUERIES]
        known = self._owners_in(evidence)
        anchored = {name for atom in evidence for name in variables(atom)}
        aliases = {
            entry: Variable(known[position])
            for position, entry in self._placements(atoms(formula))
            if entry not in anchored and position in known
        }
        self.sorts = {name: sort for name, sort in self.sorts.items() if name not in aliases}
        formula = substitute(formula, aliases)
        self.owners = self._owners_in(list(atoms(formula)))
        if loose := [name for name in self.of_sort(Sort.POSITION) if name not in self.owners]:
            raise self.statement.error(f"expected a predicate that says in which entry `{loose[0]}` lies")
        return formula

    def _owners_in(self, found: list[Atom]) -> dict[str, str]:
        owners: dict[str, str] = {}
        for position, entry in self._placements(found):
            if owners.setdefault(position, entry) != entry:
                both = f"`{position}` lies in both `{owners[position]}` and `{entry}`"
                raise self.statement.error(f"expected a position variable for each entry, but {both}")
        compared = [variables(atom) for atom in found if atom.name in OPERATORS]
        for names in compared * len(compared):
            for name, other in permutations(names, 2):
                if other in owners and self.sorts[name] is Sort.POSITION:
                    owners.setdefault(name, owners[other])
        return owners

    def _placements(self, found: Iterable[Atom]) -> Iterator[tuple[str, str]]:
        for atom in found:
            for at, owner in () if atom.name in OPERATORS else self._signature(atom).owners:
                position, entry = atom.terms[at], atom.terms[owner]
                if isinstance(position, Variable) and isinstance(entry, Variable):
                    yield position.name, entry.name
