"""Reading entries for export, a batch at a time, with what other entries and tables add to them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import msgspec
from sqlalchemy import Connection, select

from bibscan.catalogue.entries import NoSuchEntry, storable
from bibscan.catalogue.export.work import Work, inside, repeating, work_of
from bibscan.catalogue.search.matches import Matches
from bibscan.catalogue.search.query import Query
from bibscan.load.bulk import batches
from bibscan.load.publishing import conventions_by_volume
from bibscan.load.settings import Conventions
from bibscan.records.entry import Entry
from bibscan_schema import models
from bibscan_schema.models import Link, Review, Subject

Selection = Query | Sequence[str] | None

_BATCH = 500
_MOST_HOPS = 3  # from a repetition to its original to that one's book; misread links can form a circle


def selected_ids(connection: Connection, selection: Selection) -> Iterator[Sequence[str]]:
    """A wrong query or id is raised at once, before any is given."""
    if selection is None:
        ids = select(models.Entry.id).order_by(models.Entry.sort_key)
    elif isinstance(selection, Query):
        matches = Matches(connection, selection)
        if connection.execute(matches.select(1).limit(1)).first() is None:
            matches.widen()
        ids = matches.ids()
    else:
        return _listed_ids(
            connection, list(dict.fromkeys([selection] if isinstance(selection, str) else selection))
        )
    return connection.execute(ids.execution_options(yield_per=_BATCH)).scalars().partitions()


def _listed_ids(connection: Connection, ids: list[str]) -> Iterator[Sequence[str]]:
    for batch in batches(ids):
        found = set(connection.scalars(select(models.Entry.id).where(models.Entry.id.in_(storable(batch)))))
        if missing := [entry_id for entry_id in batch if entry_id not in found]:
            raise NoSuchEntry(missing[0])
    return batches(ids)


def works(connection: Connection, ids: Sequence[str]) -> list[Work]:
    """As they are cited, so without later reviews. In any order, and without those that do not exist."""
    return list(WorkReader(connection).completed(storable(ids)).values())


class WorkReader:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._conventions: dict[str, Conventions] = {}  # by volume
        self._subjects: dict[str, str] = {}  # titles by code
        self._decoder = msgspec.json.Decoder(Entry)

    def read(self, ids: Sequence[str]) -> list[Work]:
        found = self.completed(ids)
        for entry_id, reviews in self._later_reviews(ids).items():
            found[entry_id].reviews = [*found[entry_id].reviews, *reviews]
        return [found[entry_id] for entry_id in ids if entry_id in found]

    def completed(self, ids: Collection[str], hops: int = _MOST_HOPS) -> dict[str, Work]:
        found = self._alone(ids)
        pointers = select(Link.entry_id, Link.kind, Link.appearance, Link.target_id).where(
            Link.entry_id.in_(ids)
        )
        links = [
            link
            for link in self._connection.execute(pointers.order_by(Link.id.desc())).all()
            if link.target_id
            and (link.kind == "repeats" or (link.kind, link.appearance) == ("contained_in", 0))
        ]
        if not (links and hops):
            return found
        targets = self.completed({link.target_id for link in links}, hops - 1)
        for entry_id, link in {link.entry_id: link for link in links}.items():
            complete = repeating if link.kind == "repeats" else inside
            found[entry_id] = complete(found[entry_id], targets[link.target_id])
        return found

    def _alone(self, ids: Collection[str]) -> dict[str, Work]:
        stored = select(models.Entry.volume, models.Entry.record).where(models.Entry.id.in_(ids))
        rows = self._connection.execute(stored).all()
        entries = [(volume, self._decoder.decode(record)) for volume, record in rows]
        if codes := {code for _, entry in entries for code in entry.subjects} - self._subjects.keys():
            titles = select(Subject.code, Subject.title).where(Subject.code.in_(codes))
            self._subjects.update(self._connection.execute(titles).all())
        if volumes := {volume for volume, _ in entries} - self._conventions.keys():
            self._conventions |= conventions_by_volume(self._connection, volumes)
        return {
            entry.id: work_of(entry, self._conventions[volume], self._subjects) for volume, entry in entries
        }

    def _later_reviews(self, ids: Sequence[str]) -> dict[str, list[str]]:
        """Those listed under repetitions."""
        reviews = defaultdict(list)
        later = (
            select(Link.target_id, Review.text)
            .join(Review, Review.entry_id == Link.entry_id)
            .join(models.Entry, models.Entry.id == Link.entry_id)
            .where(Link.target_id.in_(ids), Link.kind == "repeats", Link.entry_id != Link.target_id)
            .order_by(models.Entry.sort_key, Review.position)
        )
        for original, text in self._connection.execute(later).all():
            reviews[str(original)].append(text)
        return reviews
