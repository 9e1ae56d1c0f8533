"""One entry, with all that points to it and from it."""

import json

from sqlalchemy import Connection

from bibscan.web.queries.reading import Row, row, rows
from bibscan.web.queries.subjects import TITLE

_PARTS = {
    "fields": """
        SELECT label, text, start_offset AS start, end_offset AS "end", probability
        FROM fields WHERE entry_id = :id ORDER BY position""",
    "persons": """
        SELECT m.person_id AS id, p.name, m.role, m.review
        FROM entry_persons m JOIN persons p ON p.id = m.person_id
        WHERE m.entry_id = :id ORDER BY m.position""",
    "appearances": """
        SELECT a.container_id, a.kind, a.name, c.title, a.volume, a.issue, a.year_printed AS year,
               a.pages_printed AS pages, l.target_id, book.title AS target_title
        FROM appearances a
        LEFT JOIN containers c ON c.id = a.container_id
        LEFT JOIN links l ON l.entry_id = a.entry_id AND l.appearance = a.position
        LEFT JOIN entries book ON book.id = l.target_id
        WHERE a.entry_id = :id AND a.review IS NULL ORDER BY a.position""",
    "places": "SELECT name FROM entry_places WHERE entry_id = :id ORDER BY position",
    "subjects": f"""
        SELECT s.code, {TITLE} FROM entry_subjects m JOIN subjects s ON s.code = m.subject
        WHERE m.entry_id = :id ORDER BY m.distance DESC""",
    "links": """
        SELECT l.kind, l.printed, l.target_volume, l.target_number, e.id, e.creators, e.title
        FROM links l LEFT JOIN entries e ON e.id = l.target_id WHERE l.entry_id = :id ORDER BY l.id""",
    "linked_from": """
        SELECT DISTINCT l.kind, e.id, e.creators, e.title, a.pages_printed AS pages,
               coalesce(a.first_page, 0) AS first_page, e.sort_key
        FROM links l JOIN entries e ON e.id = l.entry_id
        LEFT JOIN appearances a ON a.entry_id = l.entry_id AND a.position = l.appearance
        WHERE l.target_id = :id ORDER BY l.kind, first_page, e.sort_key""",
    "cross_references": f"""
        SELECT p.volume, p.text, s.code, {TITLE}
        FROM links l JOIN passages p ON p.volume = l.volume AND p.position = l.passage
        LEFT JOIN subjects s ON s.code = p.subject WHERE l.target_id = :id ORDER BY p.volume, p.position""",
    "reviews": """
        SELECT kind, text, listed_in, container_id, container FROM work_reviews
        WHERE entry_id = :id ORDER BY listed_in, position""",
    "citations": """
        SELECT c.printed, c.sentence, p.kind, p.label, coalesce(nullif(g.printed_number, ''), g.name) AS page
        FROM citations c JOIN passages p ON p.volume = c.volume AND p.position = c.passage
        LEFT JOIN pages g ON g.volume = p.volume AND g.position = p.page
        WHERE c.entry_id = :id ORDER BY c.passage, c.position""",
    "regions": """
        SELECT r.position, coalesce(nullif(p.printed_number, ''), p.name) AS page, p.source,
               r.x, r.y, r.width, r.height, CASE WHEN p.image IS NULL THEN 0 ELSE 1 END AS scanned
        FROM regions r JOIN pages p ON p.volume = r.volume AND p.position = r.page
        WHERE r.entry_id = :id ORDER BY r.position""",
}


def entry_details(connection: Connection, entry_id: str, language: str) -> Row | None:
    entry = row(
        connection,
        """SELECT id, volume, number, type, title, creators, year, year_printed, page_count, pages_printed,
                  text, confidence, flags, status, record FROM entries WHERE id = :id""",
        id=entry_id,
    )
    if entry is None:
        return None
    record = json.loads(entry.pop("record"))
    other = record.get("details", {}).get("other", [])
    entry |= {
        "flags": entry["flags"].split(),
        "styles": record.get("styles", []),
        "other": [{"label": label, "value": value} for label, value in other],
    }
    return entry | {
        name: rows(connection, sql, id=entry_id, language=language) for name, sql in _PARTS.items()
    }


def neighbour(connection: Connection, entry_id: str, *, after: bool) -> Row | None:
    """The entry printed next to this one, in the same volume."""
    comparison, direction = (">", "ASC") if after else ("<", "DESC")
    return row(
        connection,
        f"""SELECT other.id, other.version, other.text FROM entries e JOIN entries other ON other.id = (
                SELECT id FROM entries WHERE sort_key {comparison} e.sort_key
                ORDER BY sort_key {direction} LIMIT 1)
            WHERE e.id = :id AND other.volume = e.volume""",
        id=entry_id,
    )


def scanned_region(connection: Connection, entry_id: str, position: int) -> Row | None:
    return row(
        connection,
        """SELECT p.image, r.x, r.y, r.width, r.height
           FROM regions r JOIN pages p ON p.volume = r.volume AND p.position = r.page
           WHERE r.entry_id = :id AND r.position = :position AND p.image IS NOT NULL""",
        id=entry_id,
        position=position,
    )
