from typing import Any

import click

from bibscan.cli import options
from bibscan.project import open_project
from bibscan.tasks.upkeep import drop


@click.command("drop")
@click.argument("volumes", metavar="VOLUME...", nargs=-1, required=True)
@options.work
@options.db
@options.config
def command(volumes: tuple[str, ...], **given: Any) -> None:
    """Take volumes out of the database.

    Their corrections are kept. A volume that is still under the root comes back with the next run.
    """
    drop(open_project(**given), volumes)
    click.echo(f"Dropped {', '.join(volumes)}.", err=True)
