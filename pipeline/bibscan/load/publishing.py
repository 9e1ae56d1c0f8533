"""The one way by which entries change: the machine's reading plus the corrections, compared with the rows.

A load brings a new reading, and a correction or its undoing a new list of corrections. Either way
only the entries that differ are written.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

import msgspec
from sqlalchemy import Connection, delete, select, update

from bibscan.errors import BibscanError
from bibscan.load.bulk import batches, insert
from bibscan.load.links import resolve_citations, resolve_links
from bibscan.load.overlay.change import standing_corrections
from bibscan.load.overlay.replay import Outcome, replay
from bibscan.load.rows import EntryRows, Prepared, prepare
from bibscan.load.settings import Conventions
from bibscan.load.subjects import count_entries, rebuild_tree
from bibscan.load.writing import replace_entries
from bibscan.records.entry import Entry
from bibscan_schema import models
from bibscan_schema.models import Correction, ReplacedEntry, Volume

_ENTRIES_AT_ONCE = 10_000  # bounds the memory that their rows take


def publish(connection: Connection, volume: str, machine: Sequence[Entry], conventions: Conventions) -> int:
    """Gives the number of entries written."""
    outcome = replay(machine, standing_corrections(connection, volume), conventions.fields)
    written = _write(connection, volume, list(prepare(volume, outcome.entries, conventions)), conventions)
    _record(connection, volume, machine, outcome)
    count_entries(connection, volume, (shown.entry for shown in outcome.entries))
    rebuild_tree(connection)
    resolve_links(connection, volume)
    resolve_citations(connection, volume)
    return written


def republish(connection: Connection, volume: str) -> None:
    """After a change in the volume's corrections."""
    if conventions := stored_conventions(connection, volume):
        publish(connection, volume, machine_reading(connection, volume), conventions)


def stored_conventions(connection: Connection, volume: str) -> Conventions | None:
    return conventions_by_volume(connection, [volume]).get(volume)


def conventions_by_volume(connection: Connection, volumes: Collection[str]) -> dict[str, Conventions]:
    stored = connection.execute(select(Volume.name, Volume.conventions).where(Volume.name.in_(volumes)))
    return {name: _decoded(conventions) for name, conventions in stored}


@lru_cache(maxsize=8)
def _decoded(conventions: str) -> Conventions:
    """Decoding checks every pattern, and most volumes have the same."""
    return msgspec.json.decode(conventions, type=Conventions)


def machine_reading(connection: Connection, volume: str) -> list[Entry]:
    shown = select(models.Entry.position, models.Entry.record).filter_by(volume=volume)
    replaced = select(ReplacedEntry.position, ReplacedEntry.record).filter_by(volume=volume)
    records = {
        position: record for rows in (shown, replaced) for position, record in connection.execute(rows).all()
    }
    decoder = msgspec.json.Decoder(Entry)
    return [decoder.decode(records[position]) for position in sorted(records)]


def _write(connection: Connection, volume: str, entries: Sequence[Prepared], conventions: Conventions) -> int:
    stored = connection.execute(select(models.Entry.id, models.Entry.version).filter_by(volume=volume)).all()
    versions = dict(stored)
    fresh = [entry for entry in entries if versions.get(entry.shown.entry.id) != entry.version]
    _check_ids(connection, volume, [e.shown.entry.id for e in fresh if e.shown.entry.id not in versions])
    stale = versions.keys() - {
        e.shown.entry.id for e in entries if versions.get(e.shown.entry.id) == e.version
    }
    for start in range(0, len(fresh) or bool(stale), _ENTRIES_AT_ONCE):
        rows = EntryRows(volume, conventions)
        for entry in fresh[start : start + _ENTRIES_AT_ONCE]:
            rows.add(entry)
        replace_entries(connection, () if start else stale, rows)
    return len(fresh)


def _check_ids(connection: Connection, volume: str, ids: Sequence[str]) -> None:
    for batch in batches(ids):
        taken = select(models.Entry.id, models.Entry.volume).where(models.Entry.id.in_(batch))
        if other := connection.execute(taken).first():
            raise BibscanError(
                f"volume {volume}: the id {other.id} is taken by volume {other.volume}; rename one"
            )


def _record(connection: Connection, volume: str, machine: Sequence[Entry], outcome: Outcome) -> None:
    connection.execute(update(Volume).filter_by(name=volume).values(entry_count=len(outcome.entries)))
    connection.execute(delete(ReplacedEntry).filter_by(volume=volume))
    rows = [
        (volume, machine[position].id, position, successor, msgspec.json.encode(machine[position]).decode())
        for position, successor in outcome.successors.items()
    ]
    insert(connection, ReplacedEntry, rows)
    orphaned = update(Correction).filter_by(volume=volume, state="orphaned")
    connection.execute(orphaned.values(state="applied"))
    for batch in batches(outcome.orphans):
        connection.execute(update(Correction).where(Correction.id.in_(batch)).values(state="orphaned"))
