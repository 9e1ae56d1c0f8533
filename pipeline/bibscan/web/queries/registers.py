"""Volumes, persons and journals."""

from sqlalchemy import Connection

from bibscan.web.queries.reading import Row, row, rows

SLICE = 150

_JOURNAL = "journal:"


def volumes(connection: Connection) -> list[Row]:
    return rows(
        connection,
        """SELECT name, entry_count, (SELECT count(*) FROM pages p WHERE p.volume = v.name) AS page_count
           FROM volumes v ORDER BY sort_key""",
    )


def volume_details(connection: Connection, name: str) -> Row | None:
    if not (volume := row(connection, "SELECT name FROM volumes WHERE name = :name", name=name)):
        return None
    gaps = "SELECT first_number, last_number FROM gaps WHERE volume = :name ORDER BY position"
    failed = "SELECT error FROM pages WHERE volume = :name AND error IS NOT NULL ORDER BY position"
    unplaced = """
        SELECT p.text, coalesce(nullif(g.printed_number, ''), g.name) AS page
        FROM passages p LEFT JOIN pages g ON g.volume = p.volume AND g.position = p.page
        WHERE p.volume = :name AND p.kind = 'unplaced' ORDER BY p.position"""
    return volume | {
        "gaps": [tuple(gap.values()) for gap in rows(connection, gaps, name=name)],
        "failed": rows(connection, failed, name=name),
        "unplaced": rows(connection, unplaced, name=name),
    }


def persons(connection: Connection, start: str) -> tuple[list[Row], str | None]:
    """A slice of the alphabet, and where the next one starts."""
    found = rows(
        connection,
        "SELECT id, name, mentions FROM persons WHERE id >= :start ORDER BY id LIMIT :most",
        start=start,
        most=SLICE + 1,
    )
    return found[:SLICE], found[SLICE]["id"] if len(found) > SLICE else None


def journals(connection: Connection, start: str) -> tuple[list[Row], str | None]:
    found = rows(
        connection,
        """SELECT id, name, title, mentions FROM containers
           WHERE id >= :start AND kind = 'journal' ORDER BY id LIMIT :most""",
        start=_JOURNAL + start,
        most=SLICE + 1,
    )
    return found[:SLICE], found[SLICE]["id"].removeprefix(_JOURNAL) if len(found) > SLICE else None


def person(connection: Connection, key: str) -> Row | None:
    return row(connection, "SELECT id, name, mentions FROM persons WHERE id = :id", id=key)


def journal(connection: Connection, key: str) -> Row | None:
    return row(connection, "SELECT id, name, title, mentions FROM containers WHERE id = :id", id=key)
