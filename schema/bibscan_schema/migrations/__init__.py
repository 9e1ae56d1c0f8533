"""Alembic's migrations. Alembic is slow to import, so it waits until there is something to migrate."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

VERSION_TABLE = "bibscan_version"
REVISIONS = ("0001",)  # oldest first


def revision(connection: Connection) -> str | None:
    """None for a database that bibscan has not set up."""
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.execute(text(f"SELECT version_num FROM {VERSION_TABLE}")).scalar()


def upgrade(connection: Connection) -> None:
    """Within the connection's transaction, which the caller has locked against other writers."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, "head")
