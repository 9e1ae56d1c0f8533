"""Keeping the registers of persons, containers and places in step with the entries that mention them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from operator import itemgetter

from sqlalchemy import Connection, delete, select

from bibscan.load.bulk import Row, batches, store, table_of
from bibscan.load.keys import outline
from bibscan.load.rows import full_name
from bibscan_schema import models
from bibscan_schema.models import NameWord, Spelling

Mentions = Counter[tuple[str, str]]  # by id and spelling


@dataclass(frozen=True)
class Register:
    model: type[models.Base]
    mention: type[models.Base]
    columns: tuple[str, ...]  # of a mention: the id, then the parts of the spelling
    values: Callable[..., Row] = lambda *parts: parts  # the register's columns between id and count

    def stored_mentions(self, connection: Connection, entry_ids: Collection[str]) -> Mentions:
        table = table_of(self.mention)
        found = select(*(table.c[name] for name in self.columns))
        return _counted(
            row
            for batch in batches(entry_ids)
            for row in connection.execute(found.where(table.c.entry_id.in_(batch)))
        )

    def mentions_in(self, rows: Iterable[Row]) -> Mentions:
        names = table_of(self.mention).c.keys()
        return _counted(map(itemgetter(*map(names.index, self.columns)), rows))

    def update(self, connection: Connection, removed: Mentions, added: Mentions) -> None:
        """After the old mentions are deleted, and before the new ones are inserted."""
        changes = {key: change for key in {*removed, *added} if (change := added[key] - removed[key])}
        ids = {key for key, _ in changes}
        spellings = self._spellings(connection, ids)
        known = set(spellings)
        for (key, spelling), change in changes.items():
            spellings[key][spelling] += change
        self._save_spellings(connection, {(key, name): spellings[key][name] for key, name in changes}, known)
        living = {key: +counts for key, counts in spellings.items() if counts.total()}
        rows = [
            (key, *self.values(*_best(counts).split("\t")), counts.total()) for key, counts in living.items()
        ]
        store(connection, self.model, rows, lambda row: row[0] in known)
        table = table_of(self.model)
        for batch in batches(known - set(living)):
            connection.execute(delete(table).where(table.c.id.in_(batch)))
        if self.model is models.Person:
            _update_name_words(connection, known - set(living), set(living) - known)

    def _spellings(self, connection: Connection, ids: Collection[str]) -> dict[str, Counter[str]]:
        spellings: dict[str, Counter[str]] = defaultdict(Counter)
        own = select(Spelling.id, Spelling.spelling, Spelling.mentions).filter_by(
            register=self.model.__tablename__
        )
        for batch in batches(ids):
            for key, spelling, mentions in connection.execute(own.where(Spelling.id.in_(batch))).all():
                spellings[key][spelling] = mentions
        return spellings

    def _save_spellings(
        self, connection: Connection, counts: Mapping[tuple[str, str], int], known: Collection[str]
    ) -> None:
        register = self.model.__tablename__
        rows = [(register, *key, count) for key, count in counts.items()]
        store(connection, Spelling, rows, lambda row: row[1] in known)
        unused = delete(Spelling).filter_by(register=register, mentions=0)
        for batch in batches({key for (key, _), count in counts.items() if not count}):
            connection.execute(unused.where(Spelling.id.in_(batch)))


def _counted(mentions: Iterable[Iterable[str]]) -> Mentions:
    return Counter((key, "\t".join(parts)) for key, *parts in mentions if key)


def _best(spellings: Counter[str]) -> str:
    """Properly capitalised, then the most frequent, then the richest in diacritics."""

    def merit(spelling: str) -> tuple[bool, int, int, str]:
        return _looks_right(spelling), spellings[spelling], len(spelling.encode()), spelling

    return max(spellings, key=merit) if len(spellings) > 1 else next(iter(spellings))


def _looks_right(spelling: str) -> bool:
    """Neither "GÜRSEL" nor "gürsel" nor "GüRsel". Only a name's last word counts, because of "van"."""
    return all(part.split()[-1].istitle() for part in spelling.split("\t") if part.strip())


def _update_name_words(connection: Connection, gone: Collection[str], new: Collection[str]) -> None:
    counts = Counter(word for key in new for word in _name_words(key))
    counts.subtract(word for key in gone for word in _name_words(key))
    stored = select(NameWord.word, NameWord.persons)
    known = {
        word: persons
        for batch in batches(counts)
        for word, persons in connection.execute(stored.where(NameWord.word.in_(batch)))
    }
    counts.update(known)
    rows = [(word, word[::-1], outline(word), persons) for word, persons in counts.items() if persons]
    store(connection, NameWord, rows, lambda row: row[0] in known)
    for batch in batches([word for word, persons in counts.items() if not persons]):
        connection.execute(delete(NameWord).where(NameWord.word.in_(batch)))


def _name_words(person_id: str) -> set[str]:
    return {word for word in person_id.replace(",", "-").split("-") if len(word) > 2}


REGISTERS = (
    Register(
        models.Person,
        models.EntryPerson,
        ("person_id", "family", "given"),
        lambda family, given: (full_name(family, given), family, given),
    ),
    Register(models.Container, models.Appearance, ("container_id", "kind", "name", "title")),
    Register(models.Place, models.EntryPlace, ("place_id", "name")),
)
