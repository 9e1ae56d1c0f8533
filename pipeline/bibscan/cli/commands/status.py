from pathlib import Path
from typing import Any

import click

from bibscan.cli import options
from bibscan.cli.tables import VOLUME_COLUMNS, counted, table, volume_row
from bibscan.errors import UsageError
from bibscan.project import open_project
from bibscan.records.report import VolumeReport
from bibscan.tasks.status import status


@click.command("status")
@options.root
@options.profile
@options.work
@options.db
@options.config
def command(root: Path | None, **given: Any) -> None:
    """Show what the database holds, what is waiting, and how the last run went."""
    if root and not root.exists():
        raise UsageError(f"{root}: no such folder")
    found = status(open_project(root=root, **given))
    states = dict.fromkeys(found.loaded, "up to date") | dict.fromkeys(
        found.absent, "loaded; scans not found"
    )
    rows = [
        [*volume_row(found.loaded.get(name, VolumeReport(name))), state]
        for name, state in (states | found.waiting).items()
    ]
    click.echo(table((*VOLUME_COLUMNS, "state"), rows) if rows else "No scans, and nothing in the database.")
    if report := found.last_run:
        outcome = f"exit status {report.exit_status}, {counted(len(report.failures), 'failure')}"
        click.echo(f"\nLast run: {report.started.astimezone():%Y-%m-%d %H:%M}, {outcome}.")
        for failure in report.failures:
            click.echo(f"  {failure.stage}: {failure.message}")
