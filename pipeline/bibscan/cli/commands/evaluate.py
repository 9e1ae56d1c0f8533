from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click
import msgspec

from bibscan.cli import options
from bibscan.errors import UsageError
from bibscan.files.atomic import write_atomically
from bibscan.files.decoding import read_text
from bibscan.project import open_project
from bibscan.records.entry import Entry

if TYPE_CHECKING:
    from bibscan.evaluation.runs import Run

_FILE = click.Path(dir_okay=False, path_type=Path)


class Setup(NamedTuple):
    profile: str | None
    method: str | None
    model: Path | None


@click.command("evaluate")
@click.argument("gold", type=_FILE)
@click.argument("results", metavar="[RESULT [RESULT]]", nargs=-1, type=_FILE)
@click.option("--profile", "profiles", multiple=True, metavar="NAME|DIR", help="Twice, to compare two.")
@click.option("--method", "methods", multiple=True, metavar="NAME", help="Twice, to compare two.")
@click.option("--model", "models", multiple=True, type=_FILE, help="Twice, to compare two.")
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
    profiles: tuple[str, ...],
    methods: tuple[str, ...],
    models: tuple[Path, ...],
    fields: str,
    plot: Path | None,
    train: Path | None,
    as_json: bool,
    config: Path | None,
) -> None:
    """Score a segmentation against the labelled entries in GOLD, or compare two.

    A RESULT is a file from `bibscan segment` or `bibscan export`. Without one, GOLD is segmented here.
    To see only what differs between two profiles, GOLD needs no labels and may be plain text.
    """
    from bibscan.cli.scores import outcome_text
    from bibscan.evaluation.outcome import evaluate
    from bibscan.evaluation.runs import read_run

    setups = _setups(profiles, methods, models) if profiles or methods or models or not results else []
    if len(results) + len(setups) > (1 if plot else 2) or (plot and (results or models)):
        raise UsageError("evaluate takes one run or two; for a learning curve, one --method and no --model")
    if train and not plot:
        raise UsageError("--train is for --learning-curve")
    wanted = [label.strip() for label in fields.split(",") if label.strip()]
    entries = _read_gold(gold, need_labels=len(results) + len(setups) == 1)
    if plot:
        click.echo(_learning_curve(entries, train, setups[0], wanted, plot, as_json, config))
        return
    runs = [*(read_run(path, entries) for path in results), *(_run(entries, it, config) for it in setups)]
    outcome = evaluate(entries, runs, wanted)
    click.echo(msgspec.json.encode(outcome) if as_json else outcome_text(outcome))


def _setups(profiles: Sequence[str], methods: Sequence[str], models: Sequence[Path]) -> list[Setup]:
    """An option that is given once holds for both runs."""
    count = max(len(profiles), len(methods), len(models), 1)
    return [
        Setup(
            profiles[index % len(profiles)] if profiles else None,
            methods[index % len(methods)] if methods else None,
            models[index % len(models)] if models else None,
        )
        for index in range(count)
    ]


def _read_gold(path: Path, need_labels: bool) -> list[Entry]:
    from bibscan.segment.learning.examples import read_examples
    from bibscan.segment.reading import read_entries

    text = read_text(path)
    is_plain = text.strip() and not text.lstrip().startswith("{")
    entries = list(read_entries(text, str(path))) if is_plain else read_examples(path)
    if need_labels and not any(entry.spans for entry in entries):
        raise UsageError(f'{path}: no entry has "spans" to score against')
    return entries


def _run(gold: Sequence[Entry], setup: Setup, config: Path | None) -> Run:
    from bibscan.evaluation.runs import Run, segmented

    profile = open_project(config, profile=setup.profile).profile
    name = ", ".join(str(part) for part in (setup.profile or profile.name, setup.method, setup.model) if part)
    return Run(name, segmented(gold, profile, setup.method, setup.model))


def _learning_curve(
    gold: list[Entry],
    train: Path | None,
    setup: Setup,
    wanted: list[str],
    out: Path,
    as_json: bool,
    config: Path | None,
) -> str | bytes:
    from bibscan.cli.scores import curve_text
    from bibscan.evaluation import curve
    from bibscan.evaluation.outcome import scored_labels
    from bibscan.segment.learning.examples import read_examples
    from bibscan.segment.learning.targets import labelled

    form, method = out.suffix[1:].lower(), setup.method or "crf"
    if form not in curve.PLOT_FORMATS:
        raise UsageError(f"{out}: the plot's name must end in one of {', '.join(curve.PLOT_FORMATS)}")
    training, test = (
        (labelled(read_examples(train)), labelled(gold)) if train else curve.held_out(labelled(gold))
    )
    if not training:
        raise UsageError("a learning curve needs more than one labelled entry")
    profile = open_project(config, profile=setup.profile).profile
    points = {}
    for size, measures in curve.learning_curve(training, test, scored_labels(test, wanted), profile, method):
        click.echo(f"Trained on {size:,} of {len(training):,} entries.", err=True)
        points[size] = measures
    try:
        write_atomically(out, curve.plot(points, method, form))
    except OSError as error:
        raise UsageError(f"{out}: {error.strerror}") from error
    return msgspec.json.encode(points) if as_json else curve_text(points)
