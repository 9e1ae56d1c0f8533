"""Rows as plain dictionaries, which serve templates and JSON alike."""

from typing import Any

from sqlalchemy import Connection, text

Row = dict[str, Any]


def rows(connection: Connection, sql: str, **values: object) -> list[Row]:
    return [dict(row) for row in connection.execute(text(sql), values).mappings()]


def row(connection: Connection, sql: str, **values: object) -> Row | None:
    return next(iter(rows(connection, sql, **values)), None)
