"""Telling the query planner what a load has changed, so that the next query is fast already."""

from sqlalchemy import Connection, func, select

from bibscan.load.connection import is_postgresql
from bibscan_schema.models import Base, Volume

_FEW_ENTRIES = 1000


def refresh_statistics(connection: Connection, written: int) -> None:
    """Whenever the number of entries has passed a power of two."""
    total = connection.scalar(select(func.sum(Volume.entry_count))) or 0
    if total < _FEW_ENTRIES or not written:
        return
    if is_postgresql(connection):
        # Every search reads through the index's list of recent rows.
        connection.exec_driver_sql("SELECT gin_clean_pending_list('ix_search_entries_words')")
    if total.bit_length() > (total - written).bit_length():
        if is_postgresql(connection):
            # A quarter of the usual sample gives the same plans. Autovacuum takes a full one later.
            connection.exec_driver_sql("SET LOCAL default_statistics_target = 25")
            connection.exec_driver_sql(f"ANALYZE {', '.join(Base.metadata.tables)}")
        else:
            connection.exec_driver_sql("ANALYZE")
