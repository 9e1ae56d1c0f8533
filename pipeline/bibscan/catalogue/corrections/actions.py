"""Making and undoing corrections. Each is one transaction, and gives the ids of the entries that result.

`version` is that of the entry as the person saw it. If it has changed since, Conflict is raised.
"""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

import msgspec
from msgspec.structs import replace
from sqlalchemy import Connection, Engine, func, insert, select, update

from bibscan.catalogue.corrections import edits
from bibscan.catalogue.corrections.edits import InvalidCorrection
from bibscan.catalogue.corrections.log import correction_with
from bibscan.catalogue.entries import NoSuchEntry, Stored, read_entry
from bibscan.errors import UsageError
from bibscan.load.connection import writing
from bibscan.load.overlay.change import Action, Change, last_words, standing_corrections
from bibscan.load.overlay.matching import rivals_of
from bibscan.load.publishing import republish, stored_conventions
from bibscan.records.entry import Entry
from bibscan.segment.fields.parser import FieldParser
from bibscan_schema import models
from bibscan_schema.models import Correction

_LONGEST_NAME = 100


class Conflict(UsageError):  # noqa: N818
    """Somebody else, or a run, was first. Nothing was changed."""


def mend(
    engine: Engine,
    entry_id: str,
    version: str,
    text: str | None = None,
    spans: Iterable[tuple[int, int, str]] | None = None,
    type: str | None = None,
    by: str = "",
) -> list[str]:
    """What is not given stays; the fields then move along with the text. The entry counts as checked."""
    with writing(engine) as connection:
        stored = _as_seen(connection, entry_id, version)
        if type and type not in stored.types:
            raise InvalidCorrection(f"there is no type {type}; expected one of {', '.join(stored.types)}")
        old = stored.entry
        new = replace(edits.mended(old, text, spans, stored.labels), type=type or old.type)
        same = (new.text, new.spans, new.type) == (old.text, old.spans, old.type)
        return _correct(connection, "confirm" if same else "mend", [old], [new], by)


def confirm(engine: Engine, entry_id: str, version: str, by: str = "") -> list[str]:
    with writing(engine) as connection:
        entry = _as_seen(connection, entry_id, version).entry
        return _correct(connection, "confirm", [entry], [edits.confirmed(entry)], by)


def split(engine: Engine, entry_id: str, version: str, offset: int, by: str = "") -> list[str]:
    """The second entry starts at `offset`. Both stay in the queue until their fields are checked."""
    with writing(engine) as connection:
        entry = _as_seen(connection, entry_id, version).entry
        return _correct(
            connection, "split", [entry], edits.parted(entry, offset, _volume_of(connection, entry)), by
        )


def merge(
    engine: Engine, entry_id: str, version: str, next_id: str, next_version: str, by: str = ""
) -> list[str]:
    """With the entry that follows it in print."""
    with writing(engine) as connection:
        first = _as_seen(connection, entry_id, version).entry
        second = _as_seen(connection, next_id, next_version).entry
        printed = select(models.Entry.id).filter_by(volume=_volume_of(connection, first))
        place = select(models.Entry.sort_key).filter_by(id=entry_id).correlate(None).scalar_subquery()
        later = printed.where(models.Entry.sort_key > place).order_by(models.Entry.sort_key)
        if connection.scalar(later.limit(1)) != next_id:
            raise InvalidCorrection(f"entry {next_id} does not follow entry {entry_id} in its volume")
        return _correct(connection, "merge", [first, second], [edits.merged(first, second)], by)


def undo(engine: Engine, correction_id: int, by: str = "") -> list[str]:
    """It stays in the history. An orphan leaves no entries."""
    with writing(engine) as connection:
        correction = correction_with(connection, correction_id)
        if correction.state == "undone":
            raise Conflict(f"correction {correction_id} is undone already")
        for later in reversed(standing_corrections(connection, correction.volume)):
            if correction_id in later.change.follows:
                raise Conflict(f"correction {later.id} builds on correction {correction_id}; undo that first")
        positions = connection.scalars(
            select(models.Entry.position).filter_by(correction_id=correction_id)
        ).all()
        undone = {"state": "undone", "undone_at": datetime.now(UTC), "undone_by": _name(by)}
        connection.execute(update(Correction).filter_by(id=correction_id).values(undone))
        republish(connection, correction.volume)
        there = (
            select(models.Entry.id)
            .filter_by(volume=correction.volume)
            .where(models.Entry.position.in_(positions))
        )
        return list(connection.scalars(there.order_by(models.Entry.sort_key)))


def reattach(engine: Engine, correction_id: int, entry_id: str, version: str, by: str = "") -> list[str]:
    """Puts an orphan's result in the place of the entry that a person has recognised as its own."""
    with writing(engine) as connection:
        orphan = correction_with(connection, correction_id)
        results = last_words(standing_corrections(connection)).get(correction_id)
        if orphan.state != "orphaned" or not results:
            raise Conflict(f"correction {correction_id} is no orphan")
        entry = _as_seen(connection, entry_id, version).entry
        after = [replace(result, id=entry.id) for result in results]
        return _correct(connection, "mend", [entry], after, by, adopts=correction_id)


def _as_seen(connection: Connection, entry_id: str, version: str) -> Stored:
    try:
        stored = read_entry(connection, entry_id)
    except NoSuchEntry:
        raise Conflict(f"entry {entry_id} is gone: it was merged into another, or a run removed it") from None
    if stored.version != version:
        raise Conflict(f"entry {entry_id} has changed since you opened it; look at it again")
    return stored


def _volume_of(connection: Connection, entry: Entry) -> str:
    return connection.execute(select(models.Entry.volume).filter_by(id=entry.id)).scalar_one()


def _correct(
    connection: Connection,
    action: Action,
    before: Sequence[Entry],
    after: Sequence[Entry],
    by: str,
    adopts: int | None = None,
) -> list[str]:
    volume, ids = _volume_of(connection, before[0]), {entry.id for entry in before}
    neighbours = select(models.Entry.id, models.Entry.text, models.Entry.correction_id).filter_by(
        volume=volume
    )
    rows = connection.execute(neighbours.order_by(models.Entry.sort_key)).all()
    conventions = stored_conventions(connection, volume)
    assert conventions is not None
    parsed = FieldParser(conventions.fields).parse(after)
    change = Change(
        # Boxes belong to one reading of the page, and are taken from the latest.
        tuple(replace(entry, regions=()) for entry in before),
        tuple(replace(new, regions=(), flags=entry.flags) for new, entry in zip(parsed, after, strict=True)),
        rivals_of(before, (row.text for row in rows if row.id not in ids)),
        tuple(dict.fromkeys(row.correction_id for row in rows if row.id in ids and row.correction_id)),
        adopts,
    )
    number = (connection.scalar(select(func.max(Correction.id))) or 0) + 1
    values = {"id": number, "volume": volume, "entry_id": before[0].id, "action": action, "state": "applied"}
    signed = {"made_at": datetime.now(UTC), "made_by": _name(by)}
    connection.execute(
        insert(Correction).values(**values, **signed, change=msgspec.json.encode(change).decode())
    )
    republish(connection, volume)
    results = select(models.Entry.id).filter_by(correction_id=number).order_by(models.Entry.sort_key)
    return list(connection.scalars(results))


def _name(typed: str) -> str:
    return "".join(filter(str.isprintable, typed)).strip()[:_LONGEST_NAME]
