"""The subject tree."""

from collections import defaultdict

from sqlalchemy import Connection

from bibscan.web.queries.reading import Row, row, rows

# Of the subject `s`: in the visitor's language where the profile has it, or else as printed.
TITLE = """coalesce(
    (SELECT t.title FROM subject_titles t WHERE t.code = s.code AND t.language = :language), s.title
) AS title"""

_SELECT = f"SELECT s.code, {TITLE}, s.parent, s.entry_count FROM subjects s"


def subject_tree(connection: Connection, language: str) -> list[Row]:
    children: defaultdict[str | None, list[Row]] = defaultdict(list)
    for subject in rows(connection, f"{_SELECT} ORDER BY s.sort_key", language=language):
        children[subject.pop("parent")].append(subject | {"children": children[subject["code"]]})
    return children[None]


def subject_details(connection: Connection, code: str, language: str) -> Row | None:
    path: list[Row] = []
    wanted: str | None = code
    while wanted is not None and all(step["code"] != wanted for step in path):
        if not (found := row(connection, f"{_SELECT} WHERE s.code = :code", code=wanted, language=language)):
            return None
        path.insert(0, found)
        wanted = found["parent"]
    below = f"{_SELECT} WHERE s.parent = :code ORDER BY s.sort_key"
    return path[-1] | {
        "above": path[:-1],
        "children": rows(connection, below, code=code, language=language),
        "cross_references": _cross_references(connection, code),
    }


def _cross_references(connection: Connection, code: str) -> list[Row]:
    passages: dict[tuple[str, int], Row] = {}
    for found in rows(
        connection,
        """SELECT p.volume, p.position, p.text, l.target_id
           FROM passages p JOIN volumes v ON v.name = p.volume
           LEFT JOIN links l ON l.volume = p.volume AND l.passage = p.position
           WHERE p.subject = :code AND p.kind = 'cross_reference' ORDER BY v.sort_key, p.position, l.id""",
        code=code,
    ):
        passage = passages.setdefault((found["volume"], found["position"]), found | {"targets": []})
        passage["targets"] += filter(None, [found["target_id"]])
    return list(passages.values())
