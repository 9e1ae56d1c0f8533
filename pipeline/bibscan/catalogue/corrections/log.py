"""The corrections that have been made."""

from datetime import UTC, datetime
from typing import NamedTuple

import msgspec
from sqlalchemy import ColumnElement, Connection, Engine, select

from bibscan.catalogue.corrections.edits import InvalidCorrection
from bibscan.catalogue.entries import storable
from bibscan.load.overlay.change import Change, last_words, standing_corrections
from bibscan.records.entry import Entry
from bibscan_schema import models

_LARGEST_ID = 2**31 - 1


class Correction(NamedTuple):
    id: int
    volume: str
    action: str  # mend, confirm, split, merge
    state: str  # applied, orphaned, undone
    made_at: datetime
    made_by: str
    before: tuple[Entry, ...]
    after: tuple[Entry, ...]
    follows: tuple[int, ...]  # the corrections that gave `before`


def history(engine: Engine, entry_id: str) -> list[Correction]:
    """Newest first: those of this entry, undone ones too, and those of the entries that it was made from."""
    with engine.connect() as connection:
        own = select(models.Entry.volume, models.Entry.correction_id)
        entry = connection.execute(own.where(models.Entry.id.in_(storable([entry_id])))).first()
        corrections = _read(connection, models.Correction.volume == entry.volume) if entry else []
    wanted, found = {entry.correction_id if entry else None}, []
    for correction in corrections:
        names_it = any(each.id == entry_id for each in (*correction.before, *correction.after))
        if correction.id in wanted:
            wanted.update(correction.follows)
        if correction.id in wanted or (names_it and correction.state != "applied"):
            found.append(correction)
    return found


def orphans(engine: Engine) -> list[Correction]:
    """Newest first: those whose entry cannot be found, unless a later correction has taken their place."""
    with engine.connect() as connection:
        lost = _read(connection, models.Correction.state == "orphaned")
        results = last_words(standing_corrections(connection)) if lost else {}
    return [correction for correction in lost if results.get(correction.id)]


def correction_with(connection: Connection, correction_id: int) -> Correction:
    if 0 < correction_id <= _LARGEST_ID and (
        found := _read(connection, models.Correction.id == correction_id)
    ):
        return found[0]
    raise InvalidCorrection(f"there is no correction {correction_id}")


def _read(connection: Connection, condition: ColumnElement[bool]) -> list[Correction]:
    corrections = []
    for row in connection.execute(
        select(models.Correction).where(condition).order_by(models.Correction.id.desc())
    ):
        change = msgspec.json.decode(row.change, type=Change)
        # SQLite forgets the time zone.
        made_at = row.made_at.astimezone(UTC) if row.made_at.tzinfo else row.made_at.replace(tzinfo=UTC)
        about = (row.id, row.volume, row.action, row.state, made_at, row.made_by)
        corrections.append(Correction(*about, change.before, change.after, change.follows))
    return corrections
