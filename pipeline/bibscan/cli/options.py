"""Options that several commands share. Each falls back on bibscan.toml, through `open_project`."""

from pathlib import Path

import click

from bibscan.project import DATABASE_VARIABLE, PROJECT_FILE

config = click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help=f"The project's {PROJECT_FILE}, or its folder. [default: the current folder]",
)
profile = click.option("--profile", metavar="NAME|DIR", help="A shipped profile, or a profile's folder.")
work = click.option("--work", type=click.Path(path_type=Path), metavar="DIR", help="The checkpoints' folder.")
db = click.option(
    "--db", metavar="URL", help=f"postgresql://... or an SQLite file. Also read from ${DATABASE_VARIABLE}."
)
root = click.argument("root", required=False, type=click.Path(path_type=Path))
