"""Rebuilds the default notes model: `python -m bibscan.articles.notes.default FOLDER`."""

from collections.abc import Sequence
from pathlib import Path
from random import Random

import click
from msgspec.structs import replace

from bibscan.articles.notes.default.making import NoteMaker
from bibscan.articles.notes.model import DEFAULT_MODEL, KIND, LabelledNote, NotesModel, classifier_for
from bibscan.errors import BibscanError
from bibscan.files.atomic import write_atomically
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.training import continued, train_crf
from bibscan.segment.fields.parser import FieldParser, FieldSettings
from bibscan.segment.general.rendering import Renderer
from bibscan.segment.general.sources import borrowed_words, harmonised
from bibscan.segment.learning.examples import read_examples
from bibscan.segment.learning.modelfile import pack


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), default=DEFAULT_MODEL, help="[default: the shipped model]"
)
@click.option("--notes", "count", default=6000, show_default=True, help="How many notes to make up.")
def rebuild(folder: Path, out: Path, count: int) -> None:
    """Train on notes made up around the references of anystyle.jsonl in FOLDER, and around rendered ones."""
    try:
        real = [harmonised(entry) for entry in read_examples(folder / "anystyle.jsonl")]
    except BibscanError as error:
        raise click.ClickException(str(error)) from error
    notes = made_notes(real, count)
    extents = train_crf([note.with_extents() for note in notes])
    fields = continued(read_model(None), [entry for note in notes[::2] for entry in note.excerpts()])
    write_atomically(out, pack(KIND, NotesModel(classifier_for(notes), extents, fields)))
    click.echo(f"Wrote {out}.", err=True)


def made_notes(real: Sequence[Entry], count: int) -> list[LabelledNote]:
    profile, random = Profile.load("generic"), Random(0)
    rendered = Renderer(profile.manifest, borrowed_words(real), seed=1).entries(3 * count)
    # Notes mostly part their fields by commas, where lists have full stops.
    chosen = [entry for entry in (*real, *rendered) if _runs_on(entry) or random.random() < 0.15]
    maker = NoteMaker(FieldParser(profile.settings("fields", FieldSettings)).parse(chosen), random)
    notes = (maker.note() for _ in range(count))
    return [
        note if random.random() < 0.5 else replace(note, entry=replace(note.entry, styles=()))
        for note in notes
    ]


def _runs_on(entry: Entry) -> bool:
    return all(
        "," in entry.text[end - 3 : end + 2] for _, end, label in entry.spans if label in ("author", "title")
    )


if __name__ == "__main__":
    rebuild()
