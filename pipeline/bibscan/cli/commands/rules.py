from pathlib import Path
from typing import Any

import click

from bibscan.cli import joint, options
from bibscan.errors import UsageError
from bibscan.project import open_project

model = click.option(
    "--model", type=click.Path(path_type=Path), metavar="FILE", help="A rule file in place of the profile's."
)


@click.group("rules")
def command() -> None:
    """Check a profile's Markov logic rules, or give them uniform weights."""


@command.command()
@click.argument("file", required=False, type=click.Path(path_type=Path, allow_dash=True))
@options.profile
@model
@joint.joint
@joint.catalogue
@options.work
@options.config
def check(
    file: Path | None, model: Path | None, joint: str | None, catalogue: str | None, **given: Any
) -> None:
    """List the rules with their solvers, and report errors, contradictions and rules that never fire.

    The rules are tried on the entries in FILE (text or JSON Lines), or else on those of the last run.
    """
    from bibscan.cli.joint import with_joint
    from bibscan.cli.rule_report import contradiction_lines, rule_report
    from bibscan.cli.rule_sources import read_corpus, rulebook_in_use, with_facts
    from bibscan.evidence.share import FACTS
    from bibscan.segment.mln.analysis.contradictions import contradictions
    from bibscan.segment.mln.analysis.idleness import idle_statements
    from bibscan.segment.mln.analysis.usage import Usage
    from bibscan.segment.mln.compiler.program import compile_rules

    project = open_project(**given)
    profile = with_joint(project.profile, joint, catalogue)
    program = compile_rules(rulebook_in_use(profile, model))
    corpus, usage = read_corpus(file, project.work), Usage(program)
    if found := list(contradictions(program)):
        raise UsageError("\n".join(contradiction_lines(found)))
    for tokens, facts in with_facts(corpus, corpus, profile, anew=bool(joint or catalogue)):
        usage.add(tokens, facts)
    click.echo("\n".join(rule_report(usage, dict(idle_statements(program, FACTS)))))


@command.command()
@options.profile
@model
@options.config
def uniform(model: Path | None, **given: Any) -> None:
    """Print the rules as one file in which every soft rule weighs 1, for `segment --model`."""
    from bibscan.cli.rule_sources import rulebook_in_use
    from bibscan.segment.mln.compiler.program import compile_rules

    rulebook = rulebook_in_use(open_project(**given).profile, model)
    compile_rules(rulebook)
    click.echo(rulebook.uniform(), nl=False)
