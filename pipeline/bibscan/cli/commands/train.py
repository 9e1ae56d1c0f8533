from importlib import import_module
from pathlib import Path
from typing import Any

import click

from bibscan.cli import options
from bibscan.errors import UsageError
from bibscan.files.atomic import write_atomically
from bibscan.project import open_project
from bibscan.segment.methods import METHODS, method_named


@click.command("train")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--method", type=click.Choice([*METHODS, "notes"]), default="crf", show_default=True)
@click.option(
    "--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The model to write."
)
@options.profile
@options.config
def command(files: tuple[Path, ...], method: str, out: Path, **given: Any) -> None:
    """Train a model on labelled entries in JSON Lines. It learns whatever labels they have."""
    from bibscan.segment.learning.examples import read_examples

    profile = open_project(**given).profile
    if method == "notes":
        model = import_module("bibscan.articles.notes.method").train(files, profile)
    else:
        model = method_named(method).train(
            [entry for path in files for entry in read_examples(path)], profile
        )
    try:
        write_atomically(out, model)
    except OSError as error:
        raise UsageError(f"{out}: {error.strerror}") from error
    click.echo(f"Wrote {out}.", err=True)
