"""A correction as it is stored: these entries, as a person saw them, are to read like those."""

from typing import Literal, NamedTuple

import msgspec
from sqlalchemy import Connection, select

from bibscan.records.base import Record
from bibscan.records.entry import Entry
from bibscan_schema.models import Correction

Action = Literal["mend", "confirm", "split", "merge"]

# Splitting and merging leave fields that nobody has looked at.
UNCHECKED = "fields_unchecked"


class Change(Record, frozen=True):
    before: tuple[Entry, ...]  # neighbours, in printed order
    after: tuple[Entry, ...]
    rivals: tuple[str, ...] = ()  # the volume's most similar other texts, not to be taken for `before`
    follows: tuple[int, ...] = ()  # the corrections that gave `before`
    adopts: int | None = None  # the orphan whose results `after` repeats


class Standing(NamedTuple):
    """A correction that is not undone."""

    id: int
    action: str
    change: Change


def standing_corrections(connection: Connection, volume: str | None = None) -> list[Standing]:
    """Oldest first."""
    rows = select(Correction.id, Correction.action, Correction.change).where(Correction.state != "undone")
    if volume is not None:
        rows = rows.filter_by(volume=volume)
    decoder = msgspec.json.Decoder(Change)
    return [
        Standing(number, action, decoder.decode(change))
        for number, action, change in connection.execute(rows.order_by(Correction.id))
    ]


def last_words(corrections: list[Standing]) -> dict[int, list[Entry]]:
    """For each correction, those of its results that no later one has changed again."""
    changed = {
        (earlier, entry.text)
        for _, _, change in corrections
        for earlier in change.follows
        for entry in change.before
    }
    adopted = {change.adopts for _, _, change in corrections}
    return {
        number: [entry for entry in change.after if (number, entry.text) not in changed]
        for number, _, change in corrections
        if number not in adopted
    }
