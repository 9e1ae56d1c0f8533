"""The entry point: finds the command, and turns expected failures into a line and an exit status."""

import atexit
import gc
import logging
import os
import pkgutil
import sys
from importlib import import_module
from typing import Any, cast

import click

from bibscan.cli import commands
from bibscan.errors import BibscanError, status_after


class Commands(click.Group):
    """Imports only the command that is called: Luigi, OpenCV and SQLAlchemy take a second to load."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return cast(click.Command, import_module(f"{commands.__name__}.{cmd_name}").command)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BibscanError as error:
            click.echo(f"bibscan: {error}", err=True)
            ctx.exit(error.exit_status)
        except click.UsageError as error:
            if isinstance(error, click.exceptions.NoArgsIsHelpError):
                raise
            click.echo(f"bibscan: {' '.join(error.format_message().split())}", err=True)
            ctx.exit(error.exit_code)
        except KeyboardInterrupt as interruption:
            click.echo("bibscan: interrupted", err=True)
            ctx.exit(status_after(interruption))


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="bibscan")
def cli() -> None:
    """Turn scanned printed bibliographies into a relational database."""


def main() -> None:
    # Parallel work is done by processes. Thread pools inside them only fight over the cores.
    for pool in ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(pool, "1")
    # The formats are UTF-8 whatever the locale, and cron's is plain C.
    sys.stdout.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    warnings = logging.StreamHandler()
    warnings.setLevel(logging.WARNING)
    warnings.setFormatter(logging.Formatter("bibscan: %(message)s"))
    logging.getLogger("bibscan").addHandler(warnings)
    # Most of what a command makes lives to its end, so searching for garbage seldom pays, least of all then.
    gc.set_threshold(50_000, 20, 100)
    atexit.register(gc.freeze)
    cli(prog_name="bibscan")
