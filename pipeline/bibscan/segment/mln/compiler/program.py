"""A rulebook, checked and made ready to run on any batch."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from bibscan.errors import UsageError
from bibscan.profile import MANIFEST
from bibscan.segment.mln.compiler.clauses import Clause, clauses_of
from bibscan.segment.mln.compiler.definitions import Derivation, compile_definitions, names_in
from bibscan.segment.mln.compiler.lexicon import Lexicon
from bibscan.segment.mln.compiler.matchers import Matcher, matcher_for
from bibscan.segment.mln.compiler.routing import Routes, route
from bibscan.segment.mln.compiler.vocabulary import Vocabulary
from bibscan.segment.mln.language.formulas import AllOf
from bibscan.segment.mln.language.statements import Declaration, Definition, Rule, Statement
from bibscan.segment.mln.rulebook import Rulebook

MAX_FIELDS = 62  # a set of fields is held in one integer


@dataclass(frozen=True, eq=False)
class Program:
    fields: tuple[str, ...]
    types: tuple[str | None, ...]  # a profile without types has the one type None
    vocabulary: Vocabulary
    matchers: dict[Declaration, Matcher]
    derivations: dict[str, list[Derivation]]
    joint_names: frozenset[str]  # facts, and what is defined by them
    rules: tuple[Rule, ...]
    routes: Routes

    @cached_property
    def joins_entries(self) -> bool:
        """Whether an entry's labelling may depend on which others are in its batch."""
        patterns = [derivation.pattern for group in self.derivations.values() for derivation in group]
        return any(len(it.entries) > 1 for it in patterns + [it.pattern for it in self.routes.clauses])

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon([matcher for it, matcher in self.matchers.items() if it.kind in ("word", "phrase")])

    def is_joint(self, rule: Rule) -> bool:
        return not self.joint_names.isdisjoint(names_in(rule.breach))

    @cached_property
    def used_names(self) -> set[str]:
        """Those that rules mention, themselves or through definitions."""
        used = {name for rule in self.rules for name in names_in(rule.breach)}
        for name in reversed(self.derivations):
            for derivation in self.derivations[name] if name in used else ():
                used.update(names_in(AllOf(derivation.pattern.conditions)))
        return used

    def only(self, rules: Iterable[Rule]) -> "Program":
        kept = dict.fromkeys(rules)
        return replace(
            self.with_clauses(it for it in self.routes.clauses if it.rule in kept), rules=tuple(kept)
        )

    def with_clauses(self, clauses: Iterable[Clause]) -> "Program":
        return replace(self, routes=route(clauses, len(self.types), len(self.fields)))


def compile_rules(rulebook: Rulebook) -> Program:
    profile = rulebook.profile
    fields, types = profile.manifest.fields, profile.manifest.types
    if not 1 <= len(fields) <= MAX_FIELDS:
        raise UsageError(f"{profile.folders[0] / MANIFEST}: rules need from 1 to {MAX_FIELDS} fields")
    program = _compile(rulebook.statements, fields, types)
    declarations = dict.fromkeys(program.vocabulary.declarations.values())
    return replace(program, matchers={it: matcher_for(it, profile) for it in declarations})


@lru_cache(maxsize=4)
def _compile(statements: tuple[Statement, ...], fields: tuple[str, ...], types: tuple[str, ...]) -> Program:
    """All but the matchers, whose word lists may have changed since the last call."""
    vocabulary = Vocabulary(fields, types, statements)
    definitions = [statement for statement in statements if isinstance(statement, Definition)]
    derivations = compile_definitions(definitions, vocabulary)
    joint_names = set(vocabulary.facts)
    for name in derivations:
        if any(joint_names.intersection(names_in(it.body)) for it in definitions if it.head.name == name):
            joint_names.add(name)
    rules = tuple(statement for statement in statements if isinstance(statement, Rule))
    clauses = (clause for rule in rules for clause in clauses_of(rule, vocabulary))
    routes = route(clauses, len(types) or 1, len(fields))
    return Program(
        fields, types or (None,), vocabulary, {}, derivations, frozenset(joint_names), rules, routes
    )
