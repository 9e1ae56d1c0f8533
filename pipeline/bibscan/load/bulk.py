"""Many rows at a time, by each database's fastest way."""

import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import msgspec
from sqlalchemy import Connection, Table
from sqlalchemy.exc import DBAPIError

from bibscan.load.connection import is_postgresql
from bibscan_schema.models import Base

T = TypeVar("T")

Row = tuple[Any, ...]  # in the order of the model's columns

_BATCH = 2000
_CONTROL = re.compile(rb"\\(?:[bfnrt]|u00[01].)")


def table_of(model: type[Base]) -> Table:
    return Base.metadata.tables[model.__tablename__]


def batches(items: Collection[T]) -> Iterator[list[T]]:
    """Short enough for an IN list."""
    listed = list(items)
    return (listed[start : start + _BATCH] for start in range(0, len(listed), _BATCH))


def insert(connection: Connection, model: type[Base], rows: Sequence[Row]) -> None:
    table = table_of(model)
    if rows and is_postgresql(connection):
        _copy(connection, table, rows)
    elif rows:
        connection.exec_driver_sql(_insertion(table, ["?"] * len(table.c)), list(rows))


def store(
    connection: Connection, model: type[Base], rows: Sequence[Row], exists: Callable[[Row], bool]
) -> None:
    """As `upsert`, but faster, where the caller knows which rows are new."""
    insert(connection, model, [row for row in rows if not exists(row)])
    upsert(connection, model, list(filter(exists, rows)))


def upsert(connection: Connection, model: type[Base], rows: Sequence[Row]) -> None:
    """Rows that exist are changed in place, so that what refers to them stays."""
    table = table_of(model)
    keys = ", ".join(column.name for column in table.primary_key)
    changes = ", ".join(
        f"{column.name} = excluded.{column.name}" for column in table.c if not column.primary_key
    )
    ending = f" ON CONFLICT ({keys}) DO UPDATE SET {changes}"
    if is_postgresql(connection):
        for batch in batches(rows):
            # psycopg2 writes a tuple as a parenthesised list.
            values = ", ".join(["%s"] * len(batch))
            connection.exec_driver_sql(
                f"INSERT INTO {_target(table)} VALUES {values}{ending}", [tuple(batch)]
            )
    elif rows:
        connection.exec_driver_sql(_insertion(table, ["?"] * len(table.c)) + ending, list(rows))


def _target(table: Table) -> str:
    return f"{table.name} ({', '.join(table.c.keys())})"


def _insertion(table: Table, marks: Iterable[str]) -> str:
    return f"INSERT INTO {_target(table)} VALUES ({', '.join(marks)})"


def _copy(connection: Connection, table: Table, rows: Sequence[Row]) -> None:
    statement = rf"COPY {_target(table)} FROM STDIN (FORMAT csv, NULL 'null', ESCAPE E'\\')"
    driver = connection.connection
    try:
        driver.cursor().copy_expert(statement, io.BytesIO(_as_csv(rows)), 1 << 18)
    except connection.dialect.loaded_dbapi.Error as error:
        if lost := bool(driver.closed):
            connection.invalidate()
        raise DBAPIError(statement, None, error, connection_invalidated=lost) from error


def _as_csv(rows: Sequence[Row]) -> bytes:
    """By way of JSON, which is written ten times as fast. It differs by brackets and escaped controls."""
    lines = msgspec.json.Encoder().encode_lines(rows)[1:-2].replace(b"]\n[", b"\n")
    # JSON has no bare zero, so one can stand in for a backslash that is none of an escape.
    lines = _CONTROL.sub(_unescaped, lines.replace(b"\\\\", b"\0"))
    return lines.replace(b"\0", b"\\\\") + b"\n"


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return msgspec.json.decode(b'"%s"' % escape[0], type=str).encode()
