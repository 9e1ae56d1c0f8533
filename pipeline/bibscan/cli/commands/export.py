import sys
from typing import Any

import click

from bibscan.cli import options
from bibscan.project import open_project

# Named here, so that --help need not import SQLAlchemy.
FORMATS = ("jsonl", "csv", "bibtex", "ris", "csl-json", "mods")


@click.command("export")
@click.argument("ids", nargs=-1)
@click.option("--format", type=click.Choice(FORMATS), default="jsonl", show_default=True)
@click.option("--search", metavar="QUERY", help="Only the entries that `bibscan search` finds.")
@click.option("--corrected", is_flag=True, help="Only what people have checked, for `bibscan train`.")
@options.db
@options.config
def command(ids: tuple[str, ...], format: str, search: str | None, corrected: bool, **given: Any) -> None:
    """Write the database, a search, or the entries with these IDS to standard output."""
    from bibscan.catalogue.export import export, export_training
    from bibscan.catalogue.search import Query
    from bibscan.load.connection import open_database

    if sum((bool(ids), search is not None, corrected)) > 1:
        raise click.UsageError("give only one of IDS, --search and --corrected")
    if corrected and format != "jsonl":
        raise click.UsageError("--corrected writes training data, whose format is jsonl")
    selection = (ids or None) if search is None else Query(search)
    with open_database(open_project(**given).db, create=False) as engine:
        sys.stdout.writelines(export_training(engine) if corrected else export(engine, format, selection))
