"""A page of a search's entries, with their counts."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import Connection, Engine, Integer, func, literal_column

from bibscan.catalogue.entries import Listed, listed
from bibscan.catalogue.search.matches import Matches
from bibscan.catalogue.search.query import Query
from bibscan.load.keys import natural
from bibscan_schema.models import SearchEntry

Facets = dict[str, list[tuple[str | int, int]]]


@dataclass(frozen=True)
class Results:
    total: int
    hits: list[Listed]
    facets: Facets  # how many of all hits have each "type", "volume" and "decade"; empty unless asked for
    near: tuple[str, ...]  # other spellings of names that were looked for too
    widened: bool  # nothing matched as typed, so these are longer words and near names


def search(engine: Engine, query: Query, offset: int = 0, limit: int = 20, facets: bool = False) -> Results:
    """Raises QueryError for a query that cannot be understood."""
    with engine.connect() as connection:
        return read_results(connection, query, offset, limit, facets)


def read_results(connection: Connection, query: Query, offset: int, limit: int, facets: bool) -> Results:
    matches = Matches(connection, query)
    total, counts = _count(connection, matches, facets)
    if widened := not total and matches.widen():
        total, counts = _count(connection, matches, facets)
    offset = max(offset, 0)
    limit = min(limit, total - offset)
    ids = connection.scalars(matches.ids().offset(offset).limit(limit)).all() if limit > 0 else []
    return Results(
        total, listed(connection, ids), counts, matches.near if total else (), widened and total > 0
    )


def _count(connection: Connection, matches: Matches, facets: bool) -> tuple[int, Facets]:
    if not facets:
        return connection.scalar(matches.select(func.count())) or 0, {}
    groups = (SearchEntry.type, SearchEntry.volume, literal_column("year / 10 * 10", Integer))
    types: Counter[str] = Counter()
    volumes: Counter[str] = Counter()
    decades: Counter[int] = Counter()
    for kind, volume, decade, count in connection.execute(
        matches.select(*groups, func.count()).group_by(*groups)
    ).all():
        types[kind] += count
        volumes[volume] += count
        decades[decade] += count
    return volumes.total(), {
        "type": sorted((pair for pair in types.items() if pair[0]), key=lambda pair: (-pair[1], pair[0])),
        "volume": sorted(volumes.items(), key=lambda pair: natural(str(pair[0]))),
        "decade": sorted(pair for pair in decades.items() if pair[0]),
    }
