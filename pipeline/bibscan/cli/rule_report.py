"""What `rules check` prints."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from bibscan.cli.tables import counted, some, table
from bibscan.segment.mln.analysis.contradictions import Contradiction
from bibscan.segment.mln.analysis.usage import Usage
from bibscan.segment.mln.language.statements import Statement


def contradiction_lines(found: Iterable[Contradiction]) -> Iterator[str]:
    for it in found:
        where = f"no entry can be of type {it.type}" if it.type else "no entry can keep them"
        if it.given:
            where += f" where the conditions of {it.given.place} hold"
        yield str(it.rules[-1].error(f"contradictory hard rules: {where}"))
        yield from (f"  {rule.place}  {rule.text}" for rule in it.rules)


def rule_report(usage: Usage, idle: Mapping[Statement, str]) -> Iterator[str]:
    program = usage.program
    solvers = {rule: program.routes.solver(rule) or "none" for rule in program.rules}
    measured = ("entries", "breaches") if usage.entries else ()
    rows: Iterator[list[str | int]] = (
        [rule.place, solver, *(usage.fired[rule], usage.broken[rule])[: len(measured)], rule.excerpt]
        for rule, solver in solvers.items()
    )
    yield table(("place", "solver", *measured, "rule"), rows)
    warnings = _found_in_entries(usage) | dict(idle)
    yield ""
    for statement in sorted(warnings, key=lambda it: (it.file, it.line)):
        yield f"{statement.place}: {warnings[statement]}\n    {statement.excerpt}"
    by_solver = ", ".join(f"{count} {solver}" for solver, count in Counter(solvers.values()).most_common())
    tried = f", tried on {counted(usage.entries, 'entry', 'entries')}" if usage.entries else ""
    rules = f"{counted(len(solvers), 'rule')} ({by_solver or 'none'})"
    yield f"{rules}{tried}: no errors, {counted(len(warnings), 'warning')}."
    if not usage.entries:
        yield "Name a file of entries to see which rules never fire in them."


def _found_in_entries(usage: Usage) -> dict[Statement, str]:
    warnings: dict[Statement, str] = {}
    for rule in usage.program.rules if usage.entries else ():
        if ids := list(dict.fromkeys(usage.lawless.get(rule, ()))):
            entries = counted(len(ids), "entry", "entries")
            warnings[rule] = f"this hard rule is broken in {entries}, as not all can hold there: {some(ids)}"
        elif not usage.fired[rule]:
            warnings[rule] = "never fires in these entries" + " (a joint rule)" * usage.program.is_joint(rule)
    return warnings
