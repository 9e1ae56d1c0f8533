"""The rows that an entry gives in each table."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import msgspec

from bibscan.load.bulk import Row
from bibscan.load.documents import Document, document
from bibscan.load.keys import LONGEST_KEY, natural, person_id, slug
from bibscan.load.links import entry_number, volume_name
from bibscan.load.lists import letters
from bibscan.load.overlay.replay import Shown
from bibscan.load.settings import Conventions
from bibscan.records.entry import Entry, Region
from bibscan.records.geometry import Box
from bibscan.records.parts import Appearance, Details, Link, Person
from bibscan_schema import models

VERSION = 1

_SORTED_LETTERS = 24


class Prepared(NamedTuple):
    shown: Shown
    sort_key: str
    record: str
    version: str


def prepare(volume: str, entries: Iterable[Shown], conventions: Conventions) -> Iterator[Prepared]:
    """An entry's version is a digest of all that its rows depend on."""
    shared = hashlib.blake2b(
        msgspec.json.encode((VERSION, conventions.check_below, conventions.journals)), digest_size=8
    )
    shelf = volume_sort_key(volume)
    for shown in entries:
        record = msgspec.json.encode(shown.entry).decode()
        sort_key = f"{shelf} {shown.position:07}" + (f".{shown.part:03}" if shown.part else "")
        digest = shared.copy()
        digest.update(f"{sort_key} {shown.status} {shown.correction} {record}".encode())
        yield Prepared(shown, sort_key, record, digest.hexdigest())


def volume_sort_key(name: str) -> str:
    """The digest keeps apart names that differ only in case or leading zeros."""
    return f"{natural(name)}  {hashlib.blake2b(name.encode(), digest_size=2).hexdigest()}"


def full_name(family: str, given: str) -> str:
    return f"{family}, {given}" if given else family


def containing_links(details: Details) -> dict[int, Link]:
    """By its position, the link of each appearance in a book that is an entry itself."""
    unnamed = (
        at for at, place in enumerate(details.appearances) if place.kind == "book" and not place.container
    )
    return dict(zip(unnamed, (link for link in details.links if link.kind == "contained_in"), strict=False))


class EntryRows:
    """Rows of links and of the search index still lack their serial numbers."""

    def __init__(self, volume: str, conventions: Conventions) -> None:
        self._volume = volume
        self._conventions = conventions
        self.tables: dict[type[models.Base], list[Row]] = defaultdict(list)
        self.links: list[Row] = []
        self.searchable: list[tuple[Row, Document]] = []

    def add(self, prepared: Prepared) -> None:
        shown, sort_key, record, version = prepared
        entry = shown.entry
        details = entry.details or Details()
        creators = _creators(entry.persons)
        self.tables[models.Entry].append(
            (
                *(
                    entry.id,
                    self._volume,
                    shown.position,
                    sort_key,
                    entry_number(entry.number),
                    entry.type or None,
                ),
                *(
                    details.year,
                    details.page_count,
                    entry.confidence,
                    self._doubt(entry),
                    " ".join(entry.flags),
                ),
                *(shown.status, shown.correction, version, creators, details.title, _source(details)),
                *(details.year_printed, details.pages_printed, entry.text, record),
            )
        )
        self._add_fields(entry)
        self._add_context(entry, details)
        self._add_links(entry.id, details)
        zones = document(entry, self._add_persons(entry, details), self._add_appearances(entry.id, details))
        by_name = [slug(name)[:_SORTED_LETTERS] or None for name in (creators, details.title)]
        self.searchable.append(
            ((entry.id, self._volume, entry.type or None, details.year, sort_key, *by_name), zones)
        )

    def _doubt(self, entry: Entry) -> float | None:
        confidence = 1.0 if entry.confidence is None else entry.confidence
        if entry.flags or confidence < self._conventions.check_below:
            return round(1 - confidence + bool(entry.flags), 6)
        return None

    def _add_fields(self, entry: Entry) -> None:
        probabilities = entry.probabilities or (None,) * len(entry.spans)
        self.tables[models.Field] += [
            (entry.id, at, label, start, end, entry.text[start:end], probabilities[at])
            for at, (start, end, label) in enumerate(entry.spans)
        ]

    def _add_context(self, entry: Entry, details: Details) -> None:
        self.tables[models.Region] += [
            (entry.id, at, self._volume, page, box.left, box.top, box.width, box.height)
            for at, (page, box) in enumerate(_columns(entry.regions))
        ]
        upwards = dict.fromkeys(code[:LONGEST_KEY] for code in reversed(entry.subjects) if code)
        self.tables[models.EntrySubject] += [(entry.id, code, at) for at, code in enumerate(upwards)]
        self.tables[models.EntryPlace] += [
            (entry.id, at, key, _short(name)) for at, name in enumerate(details.places) if (key := slug(name))
        ]
        self.tables[models.Review] += [
            (entry.id, at, review.kind, _listed(review.persons), review.text)
            for at, review in enumerate(details.reviews)
        ]

    def _add_persons(self, entry: Entry, details: Details) -> list[Person]:
        named: list[tuple[Person, int | None]] = [(person, None) for person in entry.persons]
        named += [(person, at) for at, review in enumerate(details.reviews) for person in review.persons]
        for at, (person, review) in enumerate(named):
            family, given = _short(person.family), _short(_given(person))
            if key := person_id(family, given):
                self.tables[models.EntryPerson].append(
                    (entry.id, at, key, family, given, person.role, review)
                )
        return [person for person, _ in named]

    def _add_appearances(self, entry_id: str, details: Details) -> list[str]:
        """Gives the names of the work's own journals and books."""
        places: list[tuple[Appearance, int | None]] = [(place, None) for place in details.appearances]
        places += [(review.appearance, at) for at, review in enumerate(details.reviews) if review.appearance]
        names = []
        for at, (place, review) in enumerate(places):
            name = _short(place.container)
            title = (
                _short(self._conventions.journals.get(letters(name), "")) if place.kind == "journal" else ""
            )
            key = slug(title or name)
            self.tables[models.Appearance].append(
                (
                    *(entry_id, at, f"{place.kind}:{key}" if key else None, place.kind, name, title, review),
                    *(place.volume, place.issue, place.year, place.year_printed),
                    *(place.first_page, place.last_page, place.pages_printed),
                )
            )
            if review is None:
                names += [place.container, title]
        return names

    def _add_links(self, entry_id: str, details: Details) -> None:
        positions = {id(link): at for at, link in containing_links(details).items()}
        for link in details.links:
            self.links.append(
                link_row(self._volume, entry_id, None, link.kind, positions.get(id(link)), link)
            )
        placed = (review for review in details.reviews if review.appearance)
        for at, review in enumerate(placed, len(details.appearances)):
            if review.link:
                self.links.append(link_row(self._volume, entry_id, None, "reviewed_in", at, review.link))


def link_row(
    volume: str, entry_id: str | None, passage: int | None, kind: str, appearance: int | None, link: Link
) -> Row:
    target = (volume_name(link.volume) if link.volume else volume, entry_number(link.number), None)
    return (volume, entry_id, passage, kind, appearance, link.printed, *target)


def _short(name: str) -> str:
    return name[:LONGEST_KEY].replace("\t", " ")


def _given(person: Person) -> str:
    return f"{person.given}, {person.suffix}".strip(", ") if person.suffix else person.given


def _listed(persons: Iterable[Person]) -> str:
    return "; ".join(full_name(person.family, _given(person)) for person in persons)


def _creators(persons: Sequence[Person]) -> str:
    return _listed(p for p in persons if p.role == "author") or _listed(
        p for p in persons if p.role == "editor"
    )


def _source(details: Details) -> str:
    if not details.appearances:
        return ", ".join(details.places)
    place, link = details.appearances[0], containing_links(details).get(0)
    numbering = ".".join(filter(None, (place.volume, place.issue)))
    name = " ".join(filter(None, (link.printed if link else place.container, numbering)))
    return ", ".join(filter(None, (name, place.pages_printed)))


def _columns(regions: Sequence[Region]) -> Iterator[tuple[int, Box]]:
    """A line that stands higher than the one before begins a new column."""
    start = 0
    for at, line in enumerate(regions, 1):
        if at == len(regions) or regions[at].page != line.page or regions[at].box.bottom < line.box.top:
            yield line.page, Box.around(region.box for region in regions[start:at])
            start = at
