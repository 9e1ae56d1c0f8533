"""Many rows at a time, by each database's fastest way."""

import csv
import io
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from sqlalchemy import Connection, Table
from sqlalchemy.exc import DBAPIError

from bibscan.load.connection import is_postgresql
from bibscan_schema.models import Base

T = TypeVar("T")

Row = tuple[Any, ...]  # in the order of the model's columns

_BATCH = 2000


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
    data = io.StringIO(newline="")
    csv.writer(data).writerows(rows)
    data.seek(0)
    # CSV writes None and "" alike. No column of ours needs both.
    required = ", ".join(column.name for column in table.c if not column.nullable)
    statement = f"COPY {_target(table)} FROM STDIN (FORMAT csv, FORCE_NOT_NULL ({required}))"
    driver = connection.connection
    try:
        driver.cursor().copy_expert(statement, data, 1 << 18)
    except connection.dialect.loaded_dbapi.Error as error:
        if lost := bool(driver.closed):
            connection.invalidate()
        raise DBAPIError(statement, None, error, connection_invalidated=lost) from error
