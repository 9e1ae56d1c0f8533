from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import msgspec

from bibscan.cli import joint, options
from bibscan.errors import UsageError
from bibscan.files.atomic import write_atomically
from bibscan.project import open_project
from bibscan.records.entry import Entry

if TYPE_CHECKING:
    from bibscan.evaluation.measures import Measures
    from bibscan.evaluation.runs import Setup

_FILE = click.Path(dir_okay=False, path_type=Path)
_TWICE = "Twice, to compare two."


@click.command("evaluate")
@click.argument("gold", type=_FILE)
@click.argument("results", metavar="[RESULT [RESULT]]", nargs=-1, type=_FILE)
@click.option("--profile", multiple=True, metavar="NAME|DIR", help=f"The profile. {_TWICE}")
@click.option("--method", multiple=True, metavar="NAME", help=f"The method. {_TWICE}")
@click.option("--model", multiple=True, type=_FILE, help=f"A file from `bibscan train`. {_TWICE}")
@click.option("--joint", multiple=True, metavar="KINDS", help=f"The kinds of joint inference. {_TWICE}")
@joint.catalogue
@click.option("--fields", default="", metavar="A,B", help="The fields to score. [default: all that GOLD has]")
@click.option(
    "--learning-curve", "plot", type=_FILE, help="Train on ever more entries; plot as PNG, SVG or PDF."
)
@click.option("--train", type=_FILE, help="The entries for the learning curve. [default: two thirds of GOLD]")
@click.option("--json", "as_json", is_flag=True, help="Write JSON instead of tables.")
@options.config
def command(
    gold: Path,
    results: tuple[Path, ...],
    fields: str,
    plot: Path | None,
    train: Path | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Score a segmentation against the labelled entries in GOLD, or compare two.

    A RESULT is a file from `bibscan segment` or `bibscan export`. Without one, GOLD is segmented here.
    To see only what differs between two runs, GOLD needs no labels and may be plain text.
    """
    from bibscan.cli.scores import curve_text, outcome_text
    from bibscan.evaluation.outcome import evaluate
    from bibscan.evaluation.runs import read_run
    from bibscan.segment.learning.examples import read_examples

    setups = _setups(least=0 if results else 1, **given)
    count = len(results) + len(setups)
    if count > 2:
        raise UsageError(f"that makes {count} runs, and evaluate takes one or two")
    if plot and (count > 1 or results or given["model"]):
        raise UsageError("--learning-curve trains one method itself, so it takes no RESULT and no --model")
    if train and not plot:
        raise UsageError("--train is for --learning-curve")
    wanted = [label.strip() for label in fields.split(",") if label.strip()]
    entries = read_examples(gold)
    if count == 1 and not any(entry.spans for entry in entries):
        raise UsageError(f'{gold}: no entry has "spans" to score against')
    if plot:
        points = _learning_curve(entries, read_examples(train) if train else None, setups[0], wanted, plot)
        click.echo(msgspec.json.encode(points) if as_json else curve_text(points))
    else:
        runs = [*(read_run(path, entries) for path in results), *(setup.run(entries) for setup in setups)]
        outcome = evaluate(entries, runs, wanted)
        click.echo(msgspec.json.encode(outcome) if as_json else outcome_text(outcome))


def _setups(least: int, config: Path | None, catalogue: str | None, **repeated: Sequence[Any]) -> list[Setup]:
    """An option that is given once holds for both runs."""
    from bibscan.evaluation.runs import Setup

    setups = []
    for index in range(max(least, *map(len, repeated.values()))):
        chosen = {option: values[index % len(values)] for option, values in repeated.items() if values}
        profile = open_project(config, profile=chosen.get("profile")).profile
        name = " ".join(f"--{option} {value}" for option, value in chosen.items()) or profile.name
        profile = joint.with_joint(profile, chosen.get("joint"), catalogue)
        setups.append(Setup(name, profile, chosen.get("method"), chosen.get("model")))
    return setups


def _learning_curve(
    gold: list[Entry], training: list[Entry] | None, setup: Setup, wanted: list[str], out: Path
) -> dict[int, Measures]:
    from bibscan.evaluation import curve
    from bibscan.evaluation.outcome import scored_labels
    from bibscan.segment.learning.targets import labelled

    form, method = out.suffix[1:].lower(), setup.method or "crf"
    if form not in curve.PLOT_FORMATS:
        raise UsageError(f"{out}: the plot's name must end in one of {', '.join(curve.PLOT_FORMATS)}")
    training, test = (labelled(training), labelled(gold)) if training else curve.held_out(labelled(gold))
    if not training:
        raise UsageError("a learning curve needs more than one labelled entry")
    points = {}
    for size, measures in curve.learning_curve(
        training, test, scored_labels(test, wanted), setup.profile, method
    ):
        click.echo(f"Trained on {size:,} of {len(training):,} entries.", err=True)
        points[size] = measures
    try:
        write_atomically(out, curve.plot(points, method, form))
    except OSError as error:
        raise UsageError(f"{out}: {error.strerror}") from error
    return points
