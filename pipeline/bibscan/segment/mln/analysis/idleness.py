"""Statements that can have no effect, whatever the entries."""

from collections.abc import Collection, Iterator

from bibscan.segment.mln.compiler.clauses import Clause
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.vocabulary import suggestion
from bibscan.segment.mln.inference.chain.automaton import lawful_moves
from bibscan.segment.mln.language.formulas import negate
from bibscan.segment.mln.language.statements import Rule, Statement
from bibscan.segment.tokens import Bools


def idle_statements(program: Program, given_facts: Collection[str]) -> Iterator[tuple[Statement, str]]:
    """Each with the reason."""
    vocabulary, used, lawful = program.vocabulary, program.used_names, lawful_moves(program)
    for name, fact in vocabulary.facts.items():
        if name not in given_facts:
            yield (
                fact,
                f"the evidence stage gives no {name}{suggestion(name, given_facts)}, so it is never true",
            )
    declared = {it for name, it in vocabulary.declarations.items() if name not in vocabulary.predeclared}
    for declaration in declared - {vocabulary.declarations.get(name) for name in used}:
        yield declaration, f"no rule uses {declaration.name}"
    for name, derivations in program.derivations.items():
        if name not in used and derivations:
            yield derivations[0].pattern.statement, f"no rule uses {name}"
    for rule in program.rules:
        if reason := _idleness(rule, program, lawful):
            yield rule, reason


def _idleness(rule: Rule, program: Program, lawful: Bools) -> str | None:
    routes = program.routes
    if routes.solver(rule) is None:
        return "never fires: no labelling can break it"
    if all(_denies_itself(clause) for clause in routes.clauses if clause.rule is rule):
        return "never fires: its conditions contradict each other"
    if rule.weight == 0:
        return "its weight is 0"
    factors = [factor for factor in routes.emissions + routes.transitions if factor.rule is rule]
    if (
        rule.weight
        and routes.solver(rule) != "general"
        and not any((it.breaches * lawful).any() for it in factors)
    ):
        return "never fires: hard rules forbid all that would break it"
    return None


def _denies_itself(clause: Clause) -> bool:
    conditions = clause.pattern.conditions
    return any(negate(condition) in conditions for condition in conditions)
