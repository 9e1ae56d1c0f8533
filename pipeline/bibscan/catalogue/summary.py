"""How complete and how certain each loaded volume is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from sqlalchemy import Connection, Engine, Row, Select, func, select

from bibscan.records.report import PageConfidence, VolumeReport
from bibscan_schema.models import Entry, Gap, Link, Page, Passage, Region, Volume


def volume_reports(engine: Engine) -> list[VolumeReport]:
    with engine.connect() as connection:
        volumes = connection.execute(select(Volume.name, Volume.entry_count).order_by(Volume.sort_key)).all()
        pages = _by_volume(
            connection,
            select(Page.volume, Page.position, Page.name, Page.confidence, Page.error).order_by(
                Page.position
            ),
        )
        flagged = _by_volume(connection, select(Entry.volume).where(Entry.doubt >= 1, Entry.flags != ""))
        unplaced = _by_volume(connection, select(Passage.volume).filter_by(kind="unplaced"))
        gaps = _by_volume(
            connection, select(Gap.volume, Gap.first_number, Gap.last_number).order_by(Gap.position)
        )
        corrected = _by_volume(connection, select(Entry.volume, Entry.number).where(Entry.correction_id > 0))
        loose = select(Link.volume, Link.entry_id, Link.target_volume, Link.target_number).filter_by(
            target_id=None
        )
        links = _by_volume(connection, loose)
        segmentation = _mean_confidence(connection)
    return [
        VolumeReport(
            name,
            pages=len(pages[name]),
            failed_pages=sum(page.error is not None for page in pages[name]),
            entries=entries,
            flagged=len(flagged[name]),
            unplaced=len(unplaced[name]),
            gaps=tuple(_still_open(gaps[name], (row.number for row in corrected[name]))),
            unresolved_links=tuple(sorted(map(_described, links[name]))),
            confidence=tuple(
                PageConfidence(page.name, page.confidence, segmentation.get((name, page.position)))
                for page in pages[name]
            ),
        )
        for name, entries in volumes
    ]


def _by_volume(
    connection: Connection, query: Select[*tuple[Any, ...]]
) -> dict[str, list[Row[*tuple[Any, ...]]]]:
    rows = defaultdict(list)
    for row in connection.execute(query).all():
        rows[row.volume].append(row)
    return rows


def _mean_confidence(connection: Connection) -> dict[tuple[str, int], float]:
    means = (
        select(Region.volume, Region.page, func.avg(Entry.confidence))
        .join(Entry, Entry.id == Region.entry_id)
        .where(Entry.confidence.is_not(None))
        .group_by(Region.volume, Region.page)
    )
    return {(volume, page): round(mean, 4) for volume, page, mean in connection.execute(means).all()}


def _described(link: Row[*tuple[Any, ...]]) -> str:
    return f"{link.entry_id or 'cross-reference'} -> {link.target_volume}.{link.target_number}"


def _still_open(gaps: Iterable[Row[*tuple[Any, ...]]], numbers: Iterable[str]) -> Iterator[tuple[int, int]]:
    """Without the numbers that people have found since."""
    found = sorted({int(number) for number in numbers if number.isdecimal()})
    for _, first, last in gaps:
        for number in (*(number for number in found if first <= number <= last), last + 1):
            if number > first:
                yield first, number - 1
            first = number + 1
