"""Rebuilds the shipped model: `python -m bibscan.segment.general FOLDER`."""

from pathlib import Path

import click
from msgspec.structs import replace

from bibscan.errors import BibscanError
from bibscan.files.atomic import write_atomically
from bibscan.segment.crf.model import GENERAL_MODEL
from bibscan.segment.general.building import RENDERED, general_crf
from bibscan.segment.learning.examples import read_examples
from bibscan.segment.learning.modelfile import pack
from bibscan.segment.skipchain.training import train_edges


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), default=GENERAL_MODEL, help="[default: the shipped model]"
)
@click.option("--rendered", default=RENDERED, show_default=True, help="How many references to make up.")
def rebuild(folder: Path, out: Path, rendered: int) -> None:
    """Train the general model on rendered references, and on anystyle and grobid-train.jsonl in FOLDER."""
    try:
        anystyle, grobid = (read_examples(folder / name) for name in ("anystyle.jsonl", "grobid-train.jsonl"))
    except BibscanError as error:
        raise click.ClickException(str(error)) from error
    # Only GROBID's references say which document they are from.
    model = replace(general_crf(anystyle, grobid, rendered), skip_weights=train_edges(grobid))
    write_atomically(out, pack("skipchain", model))
    click.echo(f"Wrote {out}.", err=True)


if __name__ == "__main__":
    rebuild()
