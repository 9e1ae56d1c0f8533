"""A database's content, in a form that can be compared between runs and between the two databases."""

from sqlalchemy import select

from bibscan.load.connection import open_database
from bibscan_schema.models import Base

# Times and serial numbers, and the words, which SQLite keeps elsewhere.
_INCIDENTAL = {
    "corrections.made_at",
    "corrections.undone_at",
    "links.id",
    "search_entries.id",
    "search_entries.words",
}


def dump(url):
    """For each table but `runs`, its rows as dictionaries, in a fixed order."""
    content = {}
    with open_database(url, create=False) as engine, engine.connect() as connection:
        for name, table in Base.metadata.tables.items():
            if name != "runs":
                columns = [column for column in table.c if f"{name}.{column.name}" not in _INCIDENTAL]
                content[name] = sorted(map(dict, connection.execute(select(*columns)).mappings()), key=repr)
    return content
