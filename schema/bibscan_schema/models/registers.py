"""Persons, journals and books, and places, and the entries that mention them.

An id is the name without case, diacritics and punctuation, so it is the same in every run and sorts
alphabetically. A mention keeps its own spelling, and the register shows the best of them.
"""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from bibscan_schema.models.base import Base, EntryId, Key


class Person(Base):
    __tablename__ = "persons"

    id: Mapped[Key] = mapped_column(primary_key=True)  # "gursel,nedim"
    name: Mapped[str] = mapped_column(index=True)  # "Gürsel, Nedim"
    family: Mapped[str] = mapped_column(index=True)
    given: Mapped[str]
    mentions: Mapped[int]


class EntryPerson(Base):
    __tablename__ = "entry_persons"

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    person_id: Mapped[Key] = mapped_column(ForeignKey("persons.id"), index=True)
    family: Mapped[str]
    given: Mapped[str]
    role: Mapped[str]  # author, editor, translator, reviewer
    review: Mapped[int | None]  # the position of a reviewer's review


class Container(Base):
    """A journal, or a book that is no entry itself."""

    __tablename__ = "containers"

    id: Mapped[Key] = mapped_column(primary_key=True)  # "journal:wzkm"
    kind: Mapped[str]  # journal, book
    name: Mapped[str]  # as printed, often an abbreviation
    title: Mapped[str]  # from the profile's list of abbreviations, or empty
    mentions: Mapped[int]


class Appearance(Base):
    """Where a work, or one of its reviews, appeared."""

    __tablename__ = "appearances"

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    container_id: Mapped[Key | None] = mapped_column(ForeignKey("containers.id"), index=True)
    kind: Mapped[str]
    name: Mapped[str]
    title: Mapped[str]
    review: Mapped[int | None]  # null for the work itself
    volume: Mapped[str]
    issue: Mapped[str]
    year: Mapped[int | None]
    year_printed: Mapped[str]
    first_page: Mapped[int | None]
    last_page: Mapped[int | None]
    pages_printed: Mapped[str]


class Place(Base):
    __tablename__ = "places"

    id: Mapped[Key] = mapped_column(primary_key=True)
    name: Mapped[str]
    mentions: Mapped[int]


class EntryPlace(Base):
    __tablename__ = "entry_places"

    entry_id: Mapped[EntryId] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    place_id: Mapped[Key] = mapped_column(ForeignKey("places.id"), index=True)
    name: Mapped[str]


class Spelling(Base):
    """How often each spelling occurs, so that a load need not count the whole corpus."""

    __tablename__ = "spellings"

    register: Mapped[Key] = mapped_column(primary_key=True)  # persons, containers, places
    id: Mapped[Key] = mapped_column(primary_key=True)
    spelling: Mapped[Key] = mapped_column(primary_key=True)  # the parts of the name, separated by tabs
    mentions: Mapped[int]
