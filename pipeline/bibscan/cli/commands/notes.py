import sys
from pathlib import Path

import click
import msgspec

from bibscan.cli import article_options


@click.command("notes")
@click.argument("file", default="-", type=click.Path(path_type=Path, allow_dash=True))
@click.option(
    "--model",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A file from `bibscan train --method notes`.",
)
@article_options.profile
def command(file: Path, model: Path | None, profile: str) -> None:
    """Find the references in footnotes, their fields, and the works that ibid. and op. cit. mean.

    The input is plain text, one note a line, or JSON Lines with the key "text". The output is JSON Lines.
    """
    from bibscan.articles.notes.output import output_lines
    from bibscan.articles.notes.reader import NoteReader
    from bibscan.segment.reading import read_input

    reader = NoteReader(article_options.article_profile(profile), model)
    notes, ids = read_input(file)
    read = reader.read(notes)
    if not any(note.references for document in read for note in document):
        click.echo(
            f"bibscan: {file}: {'no note holds a reference' if notes else 'there are no notes'}", err=True
        )
    for line in output_lines(read, ids):
        sys.stdout.buffer.write(msgspec.json.encode(line) + b"\n")
