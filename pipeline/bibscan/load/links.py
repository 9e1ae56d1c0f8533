"""Finding the entries that links and citations point to, whichever volume is loaded first."""

import re
from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import ColumnElement, Connection, and_, func, null, select, update

from bibscan.load.keys import LONGEST_KEY
from bibscan_schema.models import Citation, Entry, Link, ReplacedEntry, Volume

_NUMBERS = re.compile(r"0*([0-9]+)(?: ?[-–_/+] ?0*([0-9]+))?")


def volume_name(printed: str) -> str:
    """A volume as a link names it: "022–23" is "22-23"."""
    numbers = _NUMBERS.fullmatch(printed)
    return "-".join(filter(None, numbers.groups())) if numbers else printed[:LONGEST_KEY]


def entry_number(printed: str) -> str:
    return (printed.lstrip("0") or printed)[:LONGEST_KEY]


def resolve_links(connection: Connection, volume: str) -> None:
    """Brings up to date the links out of the volume and into it. It may just have been dropped."""
    meant = _volumes_by_name(connection.scalars(select(Volume.name)))
    inward = {name for names in _names_of(volume) for name in names}
    for name in inward:
        _point(connection, Link.target_volume == name, meant.get(name))
    loose = and_(Link.volume == volume, Link.target_id.is_(None))
    for name in set(connection.scalars(select(Link.target_volume).where(loose))) - inward:
        if name in meant:
            _point(connection, and_(loose, Link.target_volume == name), meant[name])


def resolve_citations(connection: Connection, volume: str) -> None:
    cited = Citation.machine_entry_id
    successor = select(ReplacedEntry.successor_id).where(
        ReplacedEntry.volume == volume, ReplacedEntry.id == cited
    )
    itself = select(Entry.id).where(Entry.id == cited)
    target = func.coalesce(successor.scalar_subquery(), itself.scalar_subquery())
    stale = Citation.entry_id.is_distinct_from(target)
    connection.execute(update(Citation).where(Citation.volume == volume, stale).values(entry_id=target))


def _names_of(volume: str) -> tuple[list[str], list[str], list[str]]:
    """From the surest to the least sure: "TA_22-23" is also "22-23", and failing that "22" and "23"."""
    numbers = _NUMBERS.search(volume)
    parts = list(filter(None, numbers.groups())) if numbers else []
    double = len(parts) == 2 and len(parts[1]) < 4  # and not "26_1998"
    return [volume], ["-".join(parts)] if double else parts[:1], parts if double else []


def _volumes_by_name(volumes: Iterable[str]) -> dict[str, str | None]:
    """None where two volumes answer to a name equally well."""
    meant: dict[str, str | None] = {}
    names = {volume: _names_of(volume) for volume in volumes}
    for rank in range(3):
        claims = defaultdict(list)
        for volume, ranked in names.items():
            for name in ranked[rank]:
                claims[name].append(volume)
        meant = {name: claimed[0] if len(claimed) == 1 else None for name, claimed in claims.items()} | meant
    return meant


def _point(connection: Connection, links: ColumnElement[bool], volume: str | None) -> None:
    # Of two entries with one number, the least id is the first; ordering by it would mislead the planner.
    found = select(func.min(Entry.id.concat(""))).where(
        Entry.volume == volume, Entry.number == Link.target_number
    )
    target = null() if volume is None else found.scalar_subquery()
    connection.execute(
        update(Link).where(links, Link.target_id.is_distinct_from(target)).values(target_id=target)
    )
