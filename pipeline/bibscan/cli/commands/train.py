from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from bibscan.cli import options
from bibscan.errors import UsageError
from bibscan.files.atomic import write_atomically
from bibscan.profile import Profile
from bibscan.project import open_project
from bibscan.segment.methods import METHODS, method_named

_WITH_BASE = ("crf", "skipchain", "hybrid")


@click.command("train")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--method", type=click.Choice([*METHODS, "notes"]), default="crf", show_default=True)
@click.option(
    "--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The model to write."
)
@click.option("--base", metavar="general|FILE", help="Go on from the shipped model, or from one of your own.")
@options.profile
@options.config
def command(files: tuple[Path, ...], method: str, out: Path, base: str | None, **given: Any) -> None:
    """Train a model on labelled entries in JSON Lines. It learns whatever labels they have."""
    if base and method not in _WITH_BASE:
        raise UsageError(f"--base is for the methods {', '.join(_WITH_BASE)}; {method} always starts anew")
    if out.resolve() in [path.resolve() for path in files]:
        raise UsageError(f"{out}: this is a training file; give the model another name")
    if method == "notes":
        from bibscan.articles.notes.method import train

        model = train(files)
    else:
        model = _segmenter(files, method, base, open_project(**given).profile)
    try:
        write_atomically(out, model)
    except OSError as error:
        raise UsageError(f"{out}: {error.strerror}") from error
    click.echo(f"Wrote {out}.", err=True)


def _segmenter(files: Sequence[Path], method: str, base: str | None, profile: Profile) -> bytes:
    from bibscan.segment.crf.model import read_model
    from bibscan.segment.crf.training import train_on_top
    from bibscan.segment.learning.examples import read_examples
    from bibscan.segment.learning.modelfile import pack
    from bibscan.segment.learning.targets import NoLabelsError, labelled

    examples = [entry for path in files for entry in read_examples(path)]
    try:
        if base is None:
            return method_named(method).train(examples, profile)
        return pack(
            method, train_on_top(read_model(None if base == "general" else Path(base)), labelled(examples))
        )
    except NoLabelsError:
        raise NoLabelsError(", ".join(map(str, files))) from None
