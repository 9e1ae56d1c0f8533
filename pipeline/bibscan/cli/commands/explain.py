import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from bibscan.cli import joint, options
from bibscan.cli.commands.rules import model
from bibscan.errors import UsageError
from bibscan.profile import Manifest
from bibscan.project import open_project

_CHOICE = re.compile(r"(?:type|(\d{1,9})(?:-(\d{1,9}))?)=(.+)")


@click.command("explain")
@click.argument("entry")
@click.option(
    "--corpus",
    type=click.Path(path_type=Path, allow_dash=True),
    metavar="FILE",
    help="Entries as text or JSON Lines, in place of those of the project's last run.",
)
@click.option(
    "--instead",
    multiple=True,
    metavar="CHOICE",
    help="Ask why not 4=title, 1-3=author or type=article. May be repeated.",
)
@options.profile
@model
@joint.joint
@joint.catalogue
@options.work
@options.config
def command(
    entry: str,
    corpus: Path | None,
    instead: tuple[str, ...],
    model: Path | None,
    joint: str | None,
    catalogue: str | None,
    **given: Any,
) -> None:
    """Show how the rules segment ENTRY: tokens, evidence, probabilities, and which rules won or were broken.

    ENTRY is an id, such as 9.204, or an entry's text in quotes. The other entries give the joint evidence.
    """
    from bibscan.cli.explanation_report import Report
    from bibscan.cli.joint import with_joint
    from bibscan.cli.rule_sources import Batch, find_entry, read_corpus, rulebook_in_use, with_facts
    from bibscan.records.entry import Entry
    from bibscan.segment.mln.analysis.explanation import Explainer
    from bibscan.segment.mln.compiler.program import compile_rules

    project = open_project(**given)
    profile = with_joint(project.profile, joint, catalogue)
    program = compile_rules(rulebook_in_use(profile, model))
    batches = read_corpus(corpus, project.work)
    if len(entry.split()) == 1 or any(it.id == entry for batch in batches for it in batch.entries):
        batch, index = find_entry(batches, entry, corpus or project.work)
    else:
        batch, index = Batch([Entry(entry.strip())]), 0
        batches.append(batch)
    tokens, facts = next(with_facts([batch], batches, profile, anew=bool(joint or catalogue)))
    explainer = Explainer(program, tokens, facts, index)
    choices = _choices(instead, profile.manifest, tokens.lengths[index])
    explanation = explainer.explanation()
    rivals = [explainer.given(*choices)] if instead else explainer.rivals(explanation.best)
    click.echo("\n".join(Report(program, batch.entries[index], explanation).lines(rivals)))


def _choices(written: Sequence[str], manifest: Manifest, length: int) -> tuple[dict[int, str], str | None]:
    fields, kind = {}, None
    for choice in written:
        if not (found := _CHOICE.fullmatch(choice)):
            raise UsageError(f"--instead {choice}: expected a form like 4=title, 1-3=author or type=article")
        first, last, name = found.groups()
        if name not in (known := manifest.fields if first else manifest.types):
            raise UsageError(f"--instead {choice}: expected one of {', '.join(known)}")
        if not first:
            kind = name
        elif int(first) <= int(last or first) < length:
            fields.update(dict.fromkeys(range(int(first), int(last or first) + 1), name))
        else:
            raise UsageError(f"--instead {choice}: the tokens are numbered from 0 to {length - 1}")
    return fields, kind
