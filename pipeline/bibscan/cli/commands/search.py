from typing import Any

import click

from bibscan.cli import options
from bibscan.cli.tables import counted
from bibscan.project import open_project

# Named here, so that --help need not import SQLAlchemy.
SORTS = ("relevance", "printed", "newest", "oldest", "author", "title")


@click.command("search")
@click.argument("query", nargs=-1, required=True)
@click.option("--sort", type=click.Choice(SORTS), default="relevance", show_default=True)
@click.option(
    "--limit", type=click.IntRange(1, 10_000), default=20, show_default=True, help="Entries a page."
)
@click.option("--page", type=click.IntRange(1), default=1, show_default=True)
@options.db
@options.config
def command(query: tuple[str, ...], sort: str, limit: int, page: int, **given: Any) -> None:
    """Find entries, whatever their case and diacritics. Prints each one's id, a tab, and its text.

    \b
    bibscan search gursel roman            both words
    bibscan search '"dede korkut" -film'   a phrase, without a word
    bibscan search 'osman*' 'kreiser~'     a beginning, and a name nearly like this
    bibscan search author:isik year:1990-1995

    \b
    Fields: author, editor, translator, reviewer, person, title, journal, place,
    subject, year, type, volume, number.
    """
    from bibscan.catalogue.export.work import one_line
    from bibscan.catalogue.search import Query, search
    from bibscan.load.connection import open_database

    offset = (page - 1) * limit
    with open_database(open_project(**given).db, create=False) as engine:
        results = search(engine, Query(" ".join(query), sort=sort), offset, limit)
    if results.widened:
        click.echo("Nothing matches as typed; these have longer words or similar names.", err=True)
    if results.near:
        click.echo(f"Also looked for: {', '.join(results.near)}.", err=True)
    for hit in results.hits:
        click.echo(f"{hit.id}\t{one_line(hit.text)}")
    more = f"; --page {page + 1} shows more" if offset + limit < results.total else ""
    click.echo(f"{counted(results.total, 'entry', 'entries')} found{more}.", err=True)
