"""A page of a search's entries, with their counts."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import Connection, Engine, Integer, func, literal_column, select

from bibscan.catalogue.entries import Listed, listed
from bibscan.catalogue.search.matches import Matches
from bibscan.catalogue.search.query import Query
from bibscan.load.keys import natural
from bibscan_schema.models import SearchEntry

Facets = dict[str, list[tuple[str | int, int]]]

_FEW = 20_000


@dataclass(frozen=True)
class Results:
    total: int
    hits: list[Listed]
    facets: Facets  # how many of all hits have each "type", "volume" and "decade"; empty unless asked for
    near: tuple[str, ...]  # other spellings of names that were looked for too
    widened: bool  # nothing matched as typed, so these are longer words and near names
    partial: bool = False  # there are more than `total`: it has no facets, and a ranking is of those alone


def search(engine: Engine, query: Query, offset: int = 0, limit: int = 20, facets: bool = False) -> Results:
    """Raises QueryError for a query that cannot be understood."""
    with engine.connect() as connection:
        return read_results(connection, query, offset, limit, facets)


def read_results(
    connection: Connection, query: Query, offset: int, limit: int, facets: bool, most: int | None = None
) -> Results:
    """Counting and ranking take time for each hit, so a caller in a hurry can stop at `most`."""
    matches, offset = Matches(connection, query), max(offset, 0)
    most = most if most and offset + limit < most else None
    total, counts = _count(connection, matches, facets, most)
    if widened := not total and matches.widen():
        total, counts = _count(connection, matches, facets, most)
    if partial := most is not None and total > most:
        total, counts = total - 1, {}
    limit = min(limit, total - offset)
    page = (
        matches.ids(total if partial else None, few=total <= _FEW and not partial).offset(offset).limit(limit)
    )
    hits = listed(connection, connection.scalars(page).all() if limit > 0 else [])
    return Results(total, hits, counts, matches.near if total else (), widened and total > 0, partial)


def _count(connection: Connection, matches: Matches, facets: bool, most: int | None) -> tuple[int, Facets]:
    """Up to one more than `most`."""
    decade = literal_column("year / 10 * 10", Integer).label("decade")
    found = matches.select(SearchEntry.type, SearchEntry.volume, decade).limit(most and most + 1).subquery()
    if not facets:
        return connection.scalar(select(func.count()).select_from(found)) or 0, {}
    types: Counter[str] = Counter()
    volumes: Counter[str] = Counter()
    decades: Counter[int] = Counter()
    for kind, volume, years, count in connection.execute(
        select(found, func.count()).group_by(*found.c)
    ).all():
        types[kind] += count
        volumes[volume] += count
        decades[years] += count
    return volumes.total(), {
        "type": sorted((pair for pair in types.items() if pair[0]), key=lambda pair: (-pair[1], pair[0])),
        "volume": sorted(volumes.items(), key=lambda pair: natural(str(pair[0]))),
        "decade": sorted(pair for pair in decades.items() if pair[0]),
    }
