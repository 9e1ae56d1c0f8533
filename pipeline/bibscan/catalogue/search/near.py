"""Names in the database that are spelt nearly like a word. Each is found through an index."""

from rapidfuzz.distance import OSA
from sqlalchemy import ColumnElement, Connection, or_, select
from sqlalchemy.orm import InstrumentedAttribute

from bibscan.load.keys import outline
from bibscan_schema.models import NameWord

_SHORTEST = 4
_LONG = 8  # from this length, two letters may differ
_MOST = 12


def misreadings(connection: Connection, word: str) -> list[str]:
    """Those that differ only in shapes that OCR confuses, such as "rn" and "m"."""
    if len(word) < _SHORTEST or word.isdecimal():
        return []
    alike = select(NameWord.word).where(NameWord.outline == outline(word), NameWord.word != word)
    return sorted(connection.scalars(alike))[:_MOST]


def near_names(connection: Connection, word: str) -> list[str]:
    """Nearest first. One wrong letter leaves a word's first or second half whole."""
    if len(word) < _SHORTEST or word.isdecimal():
        return []
    # The middle letter belongs to neither, so that two swapped letters cannot spoil both.
    half = len(word) // 2
    ends = or_(_starts(NameWord.word, word[:half]), _starts(NameWord.backwards, word[:half:-1]))
    allowed = 2 if len(word) >= _LONG else 1
    distances = {
        name: OSA.distance(word, name) for name in connection.scalars(select(NameWord.word).where(ends)).all()
    }
    near = sorted(
        (name for name in distances if 0 < distances[name] <= allowed), key=lambda n: (distances[n], n)
    )
    return list(dict.fromkeys((*misreadings(connection, word), *near)))[:_MOST]


def _starts(column: InstrumentedAttribute[str], start: str) -> ColumnElement[bool]:
    return column.between(start, start + "\U0010ffff")
