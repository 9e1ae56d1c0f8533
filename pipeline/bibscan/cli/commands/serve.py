import os
import sys
from typing import Any

import click
import waitress

from bibscan.cli import options
from bibscan.errors import UsageError
from bibscan.load.connection import open_database
from bibscan.project import open_project
from bibscan.web.app import create_app
from bibscan.web.site import Site

PASSWORD_VARIABLE = "BIBSCAN_PASSWORD"
_SHORTEST_PASSWORD = 8


@click.command("serve")
@options.db
@options.work
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, metavar="N")
@click.option("--host", default="127.0.0.1", show_default=True, metavar="ADDRESS", help="Where to listen.")
@click.option("--allow-host", "hosts", multiple=True, metavar="NAME", help="A name that visitors may use.")
@click.option(
    "--edit", is_flag=True, help=f"Allow corrections. Asks for a password, or reads ${PASSWORD_VARIABLE}."
)
@options.config
def command(port: int, host: str, hosts: tuple[str, ...], edit: bool, **given: Any) -> None:
    """Serve the catalogue as a web site; read-only unless --edit is given."""
    project = open_project(**given)
    password = _password() if edit else None
    names = tuple(name.lower() for name in (host, *hosts, *project.site.hosts))
    with open_database(project.db, create=False) as engine:
        site = Site(engine, project.work, project.site.title, project.site.resolver, names, password)
        try:
            server = waitress.create_server(
                create_app(site), host=host, port=port, threads=8, ident="bibscan"
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "no such address"
            raise UsageError(f"cannot listen on {host}, port {port}: {cause}") from error
        address = f"[{host}]" if ":" in host else host
        mode = "editors can sign in" if edit else "read-only"
        port = getattr(server, "effective_port", port)
        click.echo(f"The catalogue is at http://{address}:{port}/ ({mode}). Ctrl-C stops it.", err=True)
        server.run()


def _password() -> str:
    """Never an option, which every user of the machine could read in the list of processes."""
    password = os.environ.get(PASSWORD_VARIABLE)
    if not password and not sys.stdin.isatty():
        raise UsageError(f"--edit needs a password: set {PASSWORD_VARIABLE}, or start it in a terminal")
    password = password or str(click.prompt("Password for editors", hide_input=True, err=True))
    if len(password) < _SHORTEST_PASSWORD:
        raise UsageError(f"--edit needs a password of {_SHORTEST_PASSWORD} or more characters")
    return password
