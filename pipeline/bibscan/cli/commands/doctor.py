from typing import Any

import click

from bibscan.cli import options
from bibscan.project import open_project
from bibscan.tasks.doctor import examine


@click.command("doctor")
@options.root
@options.profile
@options.work
@options.db
@options.config
def command(**given: Any) -> None:
    """Check the installation and the project. Exits 1 if something is wrong."""
    sound = True
    for finding in examine(open_project(**given)):
        mark = click.style("ok   ", fg="green") if finding.sound else click.style("WRONG", fg="red")
        click.echo(f"{mark}  {finding.subject:<12} {finding.detail}")
        sound &= finding.sound
    click.get_current_context().exit(0 if sound else 1)
