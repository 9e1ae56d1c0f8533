import sys
from pathlib import Path

import click
import msgspec

from bibscan.cli import article_options


@click.command("cite")
@click.argument("file", default="-", type=click.Path(path_type=Path, allow_dash=True))
@article_options.profile
def command(file: Path, profile: str) -> None:
    """Find the references of an article and the citations in its text, and link them.

    FILE is a text file, a PDF, or JSON Lines with one article a line under the key "text".
    The output is JSON Lines, with offsets into the "text" that it holds.
    """
    from bibscan.articles.citations.finder import CitationFinder
    from bibscan.articles.reading import read_articles

    conventions = article_options.article_profile(profile)
    finder = CitationFinder(conventions)
    articles = read_articles(file, conventions)
    if not articles:
        click.echo(f"bibscan: {file}: the file holds no article", err=True)
    for article in articles:
        found = finder.find(article.text)
        if found.notice:
            click.echo(f"bibscan: {article.id}: {found.notice}", err=True)
        line = {"id": article.id, **msgspec.to_builtins(found), "text": article.text}
        sys.stdout.buffer.write(msgspec.json.encode(line) + b"\n")
