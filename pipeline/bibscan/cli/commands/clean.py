from typing import Any

import click

from bibscan.cli import options
from bibscan.cli.tables import counted
from bibscan.project import open_project
from bibscan.tasks.upkeep import clean


@click.command("clean")
@options.root
@options.profile
@options.work
@options.db
@click.option("--dry-run", is_flag=True, help="Only count.")
@options.config
def command(dry_run: bool, **given: Any) -> None:
    """Remove the checkpoints that neither the database nor the next run uses."""
    removed = clean(open_project(**given), dry_run=dry_run)
    verb = "Would remove" if dry_run else "Removed"
    click.echo(f"{verb} {counted(removed.files, 'file')}, {removed.size / 1e6:,.1f} MB.")
