"""What `cite` and `notes` share."""

import click

from bibscan.articles.settings import is_for_articles
from bibscan.errors import UsageError
from bibscan.profile import Profile

profile = click.option(
    "--profile",
    default="article",
    show_default=True,
    metavar="NAME|DIR",
    help="Whose articles.toml to follow.",
)


def article_profile(name: str) -> Profile:
    loaded = Profile.load(name)
    if not is_for_articles(loaded):
        raise UsageError(f"profile {name}: it has no articles.toml; take `article`, or one that extends it")
    return loaded
