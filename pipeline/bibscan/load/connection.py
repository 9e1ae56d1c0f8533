"""Opening a database. Every connection reads one snapshot, and writers take turns."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from bibscan.errors import UsageError
from bibscan_schema import migrations
from bibscan_schema.models import Base

_WRITERS_LOCK = int.from_bytes(b"bibscan")
_PATIENCE = 600  # seconds that an SQLite writer waits for its turn
_EXPECTED = "expected postgresql://user@host/name or the path of an SQLite file"


class DatabaseUnreachable(UsageError):  # noqa: N818
    """The server does not let us in, for now."""


class DatabaseMissing(UsageError):  # noqa: N818
    """No run has set the database up."""


def masked(url: str) -> str:
    """The URL as messages may show it. It need not be well-formed."""
    if url.startswith("sqlite"):
        return url.removeprefix("sqlite:///")
    url = re.sub(r"(?is)(password\s*=).*", r"\1***", url)
    return re.sub(r"(?s)^((?:[\w+]+:/+)?[^:]*:).*@", r"\1***@", url)


@contextmanager
def open_database(url: str, create: bool = True) -> Iterator[Engine]:
    """Migrates an older database. Unless `create`, one that is not set up raises DatabaseMissing."""
    address = _parse(url)
    engine = _sqlite(address, create) if address.drivername == "sqlite" else _postgresql(address)
    try:
        try:
            _migrate(engine, masked(url), create)
        except DBAPIError as error:
            raise _refusal(engine, url, error) from None
        yield engine
    finally:
        engine.dispose()


@contextmanager
def writing(engine: Engine) -> Iterator[Connection]:
    """One transaction, with no other writer beside it. Readers go on undisturbed."""
    with engine.connect() as connection:
        if is_postgresql(connection):
            # A snapshot would be taken before the wait for the lock, and miss the last writer's rows.
            connection.execution_options(isolation_level="READ COMMITTED")
        with connection.execution_options(writes=True).begin():
            if is_postgresql(connection):
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")
            yield connection


def is_postgresql(database: Connection | Engine) -> bool:
    return database.dialect.name == "postgresql"


def _parse(url: str) -> URL:
    if url.startswith("sqlite:///"):
        return URL.create("sqlite", database=url.removeprefix("sqlite:///"))
    try:
        address = make_url(url)
    except (ArgumentError, ValueError):
        raise UsageError(f"database {masked(url)}: {_EXPECTED}") from None
    if address.get_backend_name() not in ("postgres", "postgresql"):
        raise UsageError(f"database {masked(url)}: {_EXPECTED}")
    if "@" in f"{address.host}{address.database}":
        raise UsageError(f"database {masked(url)}: write an @ in the password as %40")
    return address.set(drivername="postgresql+psycopg2")


def _postgresql(address: URL) -> Engine:
    defaults = {"connect_timeout": "10", "application_name": "bibscan", "client_encoding": "utf8"}
    address = address.update_query_dict({k: v for k, v in defaults.items() if k not in address.query})
    engine = create_engine(address, isolation_level="REPEATABLE READ", pool_pre_ping=True)

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _: object) -> None:
        # Compiling our queries takes longer than running them, and a broad search needs room.
        connection.cursor().execute("SET jit = off; SET work_mem = '64MB'")
        connection.commit()

    return engine


def _sqlite(address: URL, create: bool) -> Engine:
    if address.database in ("", ":memory:"):
        raise UsageError(f"database {address.database}: {_EXPECTED}; one in memory would be lost")
    path = Path(str(address.database))
    if not create and not path.exists():
        raise DatabaseMissing(f"database {path}: no such file; `bibscan run` makes it")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"database {path}: cannot make its folder: {error.strerror}") from error
    engine = create_engine(address, connect_args={"timeout": _PATIENCE, "isolation_level": None})

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: object) -> None:
        connection.executescript("PRAGMA foreign_keys = ON; PRAGMA cache_size = -64000")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _migrate(engine: Engine, name: str, create: bool) -> None:
    with engine.connect() as connection:
        if _is_current(connection, name, create):
            return
    if not is_postgresql(engine):
        _use_write_ahead_log(engine)
    with writing(engine) as connection:
        # Another worker may have done it while we waited.
        if not _is_current(connection, name, create):
            migrations.upgrade(connection)


def _is_current(connection: Connection, name: str, create: bool) -> bool:
    revision = migrations.revision(connection)
    if revision is None:
        if not create:
            raise DatabaseMissing(f"database {name}: it holds no bibliography; `bibscan run` loads one")
        if taken := set(inspect(connection).get_table_names()) & set(Base.metadata.tables):
            raise UsageError(
                f"database {name}: its table {min(taken)} is not bibscan's; use another database"
            )
        if (
            is_postgresql(connection)
            and connection.exec_driver_sql("SHOW server_encoding").scalar() != "UTF8"
        ):
            raise UsageError(f"database {name}: its encoding is not UTF8; make one with `createdb -E UTF8`")
    elif revision not in migrations.REVISIONS:
        raise UsageError(f"database {name}: it is from a newer bibscan (schema {revision}); upgrade bibscan")
    return revision == migrations.REVISIONS[-1]


def _use_write_ahead_log(engine: Engine) -> None:
    """It lets readers go on during a load. SQLite does not wait for the lock that the switch needs."""
    with engine.connect() as connection:
        for attempts_left in reversed(range(100)):
            try:
                connection.connection.cursor().execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or not attempts_left:
                    raise DBAPIError(None, None, error) from error
                time.sleep(0.1)


def _refusal(engine: Engine, url: str, error: DBAPIError) -> UsageError:
    cause = str(error.orig).strip().partition("\n")[0]
    passing = is_postgresql(engine) and (error.statement is None or error.connection_invalidated)
    return (DatabaseUnreachable if passing else UsageError)(f"database {masked(url)}: {cause}")
