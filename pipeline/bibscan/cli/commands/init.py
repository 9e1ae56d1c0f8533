import shlex
from pathlib import Path

import click

from bibscan.starter import create_project


@click.command("init")
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@click.option(
    "--profile", default="generic", show_default=True, metavar="NAME|DIR", help="The profile to copy."
)
@click.option("--sample", is_flag=True, help="Add a few pages to try it on.")
def command(folder: Path, profile: str, sample: bool) -> None:
    """Start a project: bibscan.toml, an editable profile, and a folder for scans."""
    create_project(folder, profile, sample=sample)
    scans = "" if sample else f"Put each volume into {folder / 'scans'}, as a folder of pages or a PDF. "
    click.echo(
        f"Made a project in {folder}. {scans}Then:\n\n  cd {shlex.quote(str(folder))}\n  bibscan run",
        err=True,
    )
