"""A rulebook, checked and made ready to run on any batch."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from bibscan.errors import UsageError
from bibscan.profile import MANIFEST
from bibscan.segment.mln.compiler.clauses import clauses_of
from bibscan.segment.mln.compiler.definitions import Derivation, compile_definitions, names_in
from bibscan.segment.mln.compiler.matchers import Matcher, matcher_for
from bibscan.segment.mln.compiler.routing import Routes, route
from bibscan.segment.mln.compiler.vocabulary import Vocabulary
from bibscan.segment.mln.language.statements import Declaration, Definition, Rule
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
        derivations = [derivation for group in self.derivations.values() for derivation in group]
        return any(len(item.pattern.entries) > 1 for item in (*derivations, *self.routes.clauses))

    def is_joint(self, rule: Rule) -> bool:
        return not self.joint_names.isdisjoint(names_in(rule.breach))

    def only(self, rules: Iterable[Rule]) -> "Program":
        kept = dict.fromkeys(rules)
        clauses = (clause for clause in self.routes.clauses if clause.rule in kept)
        return replace(self, rules=tuple(kept), routes=route(clauses, len(self.types), len(self.fields)))


def compile_rules(rulebook: Rulebook) -> Program:
    profile = rulebook.profile
    fields, types = profile.manifest.fields, profile.manifest.types
    if not 1 <= len(fields) <= MAX_FIELDS:
        raise UsageError(f"{profile.folders[0] / MANIFEST}: rules need from 1 to {MAX_FIELDS} fields")
    vocabulary = Vocabulary(fields, types, rulebook.statements)
    definitions = [statement for statement in rulebook.statements if isinstance(statement, Definition)]
    derivations = compile_definitions(definitions, vocabulary)
    joint_names = set(vocabulary.facts)
    for name in derivations:
        if any(joint_names.intersection(names_in(it.body)) for it in definitions if it.head.name == name):
            joint_names.add(name)
    clauses = (clause for rule in rulebook.rules for clause in clauses_of(rule, vocabulary))
    return Program(
        fields=fields,
        types=types or (None,),
        vocabulary=vocabulary,
        matchers={it: matcher_for(it, profile) for it in dict.fromkeys(vocabulary.declarations.values())},
        derivations=derivations,
        joint_names=frozenset(joint_names),
        rules=tuple(rulebook.rules),
        routes=route(clauses, len(types) or 1, len(fields)),
    )
