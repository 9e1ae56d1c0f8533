"""The load stage: a volume is replaced whole, in one transaction, or not at all."""

import re
from collections import Counter
from pathlib import Path

import msgspec
from sqlalchemy import Connection, Engine, delete, select

from bibscan.collector import collector_paused
from bibscan.errors import BibscanError
from bibscan.load.bulk import insert, upsert
from bibscan.load.connection import writing
from bibscan.load.keys import LONGEST_KEY
from bibscan.load.links import resolve_links
from bibscan.load.publishing import publish, stored_conventions
from bibscan.load.rows import VERSION, link_row, volume_sort_key
from bibscan.load.settings import LoadSettings, conventions_of
from bibscan.load.statistics import refresh_statistics
from bibscan.load.subjects import store_headings
from bibscan.load.writing import insert_links
from bibscan.profile import Profile
from bibscan.records.volume import Volume
from bibscan_schema import models

__all__ = ["VERSION", "LoadSettings", "check", "drop_volume", "load_volume", "loaded_keys", "outside_files"]

_LARGEST_INTEGER = 2**31 - 1


def check(profile: Profile) -> None:
    """Raises UsageError for a wrong setting or list."""
    conventions_of(profile)


def outside_files(profile: Profile) -> list[Path]:
    settings = profile.settings("load", LoadSettings)
    return [profile.path(name) for name in (settings.subjects, settings.journals) if name]


def loaded_keys(engine: Engine) -> dict[str, str]:
    """What each volume was loaded from."""
    volumes = select(models.Volume.name, models.Volume.load_key).order_by(models.Volume.sort_key)
    with engine.connect() as connection:
        return dict(connection.execute(volumes).all())


def load_volume(engine: Engine, volume: Volume, key: str, profile: Profile) -> None:
    volume, conventions = _storable(volume), conventions_of(profile)
    row = (volume.name, volume_sort_key(volume.name), 0, key, msgspec.json.encode(conventions).decode())
    with collector_paused(), writing(engine) as connection:
        upsert(connection, models.Volume, [row])
        store_headings(connection, volume, conventions)
        _store_pages(connection, volume)
        _store_passages(connection, volume)
        refresh_statistics(connection, publish(connection, volume.name, volume.entries, conventions))


def drop_volume(engine: Engine, name: str) -> None:
    """Its corrections stay, as orphans, and apply again if it comes back."""
    with writing(engine) as connection:
        if conventions := stored_conventions(connection, name):
            for model in (models.Passage, models.Heading):
                connection.execute(delete(model).filter_by(volume=name))
            publish(connection, name, (), conventions)
            connection.execute(delete(models.Volume).filter_by(name=name))
            resolve_links(connection, name)


def _storable(volume: Volume) -> Volume:
    ids = Counter(entry.id for entry in volume.entries)
    if len(ids) < len(volume.entries):
        raise BibscanError(f"volume {volume.name}: two entries have the id {ids.most_common(1)[0][0]!r}")
    # PostgreSQL cannot hold U+0000, which the text layers of some PDFs are full of.
    encoded = msgspec.json.encode(volume)
    if rb"\u0000" not in encoded:
        return volume
    mended = re.sub(rb"\\\\|\\u0000", lambda escape: escape[0].replace(b"0000", b"fffd"), encoded)
    return msgspec.json.decode(mended, type=Volume)


def _store_pages(connection: Connection, volume: Volume) -> None:
    pages = [
        (
            *(
                volume.name,
                at,
                page.name,
                page.source,
                page.printed_number,
                page.image,
                page.width,
                page.height,
            ),
            *(msgspec.json.encode(page.to_scan).decode(), page.confidence, page.error or None),
        )
        for at, page in enumerate(volume.pages)
    ]
    upsert(connection, models.Page, pages)
    connection.execute(
        delete(models.Page).filter_by(volume=volume.name).where(models.Page.position >= len(pages))
    )
    connection.execute(delete(models.Gap).filter_by(volume=volume.name))
    gaps = [(volume.name, at, *gap) for at, gap in enumerate(volume.gaps) if gap[1] <= _LARGEST_INTEGER]
    insert(connection, models.Gap, gaps)


def _store_passages(connection: Connection, volume: Volume) -> None:
    connection.execute(delete(models.Passage).filter_by(volume=volume.name))
    passages = [
        (
            *(volume.name, at, passage.kind, passage.label, passage.text),
            passage.regions[0].page if passage.regions else None,
            passage.subjects[-1][:LONGEST_KEY] or None if passage.subjects else None,
        )
        for at, passage in enumerate(volume.passages)
    ]
    insert(connection, models.Passage, passages)
    links = [
        link_row(volume.name, None, at, link.kind, None, link)
        for at, passage in enumerate(volume.passages)
        for link in passage.links
    ]
    insert_links(connection, links)
    citations = [
        (
            *(volume.name, cited.passage, at, cited.start, cited.end, cited.printed, cited.sentence),
            *(msgspec.json.encode(cited.candidates).decode(), cited.entry, None),
        )
        for at, cited in enumerate(volume.citations)
    ]
    insert(connection, models.Citation, citations)
