"""Deleting and inserting entries, with every row that belongs to them."""

from collections.abc import Collection, Sequence

from sqlalchemy import Connection, delete, func, select

from bibscan.load.bulk import Row, batches, insert
from bibscan.load.connection import is_postgresql
from bibscan.load.documents import Document, as_tsvector
from bibscan.load.registers import REGISTERS
from bibscan.load.rows import EntryRows
from bibscan_schema.models import Entry, Link, SearchEntry


def replace_entries(connection: Connection, old_ids: Collection[str], new: EntryRows) -> None:
    removed = [register.stored_mentions(connection, old_ids) for register in REGISTERS]
    for batch in batches(old_ids):
        connection.execute(delete(Entry).where(Entry.id.in_(batch)))
    for register, mentions in zip(REGISTERS, removed, strict=True):
        register.update(connection, mentions, register.mentions_in(new.tables.get(register.mention, ())))
    for model, rows in new.tables.items():
        insert(connection, model, rows)
    insert_links(connection, new.links)
    _index(connection, new.searchable)


def insert_links(connection: Connection, rows: Sequence[Row]) -> None:
    last = connection.scalar(select(func.max(Link.id))) or 0
    insert(connection, Link, [(serial, *row) for serial, row in enumerate(rows, last + 1)])


def _index(connection: Connection, searchable: Sequence[tuple[Row, Document]]) -> None:
    last = connection.scalar(select(func.max(SearchEntry.id))) or 0
    numbered = list(enumerate(searchable, last + 1))
    if is_postgresql(connection):
        insert(
            connection, SearchEntry, [(serial, *row, as_tsvector(zones)) for serial, (row, zones) in numbered]
        )
    elif numbered:
        insert(connection, SearchEntry, [(serial, *row, None) for serial, (row, _) in numbered])
        connection.exec_driver_sql(
            f"INSERT INTO search_words (rowid, {', '.join(Document._fields)}) VALUES (?, ?, ?, ?, ?, ?)",
            [(serial, *map(" ".join, zones)) for serial, (_, zones) in numbered],
        )
