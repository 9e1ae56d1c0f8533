"""What the fields of an entry mean, once parsed."""

from typing import Literal

from bibscan.records.base import Record

LinkKind = Literal["contained_in", "repeats", "see_also"]


class Person(Record, frozen=True):
    role: str  # the field that names them ("author", "editor", "translator"), or "reviewer"
    family: str  # or the whole name of an institution
    given: str = ""
    particle: str = ""  # "van den", "de"
    suffix: str = ""  # "Jr."
    institution: bool = False
    printed: str = ""  # as read, before a ditto mark was resolved or a misreading mended


class Appearance(Record, frozen=True):
    """Where a work or a review appeared: in a journal, or in a book."""

    container: str = ""
    kind: Literal["journal", "book"] = "journal"
    volume: str = ""
    issue: str = ""
    year: int | None = None
    year_printed: str = ""
    first_page: int | None = None
    last_page: int | None = None
    pages_printed: str = ""


class Link(Record, frozen=True):
    """A pointer to another entry, by its volume's name and its number there."""

    kind: LinkKind
    volume: str
    number: str
    printed: str = ""


class Review(Record, frozen=True):
    text: str
    kind: Literal["review", "report"] = "review"
    persons: tuple[Person, ...] = ()
    appearance: Appearance | None = None
    link: Link | None = None  # where it appeared in a book that is an entry itself


class Details(Record, frozen=True):
    """An entry's values without the punctuation and marker words that surround them in print."""

    title: str = ""
    year: int | None = None
    year_printed: str = ""
    page_count: int | None = None
    pages_printed: str = ""
    places: tuple[str, ...] = ()
    appearances: tuple[Appearance, ...] = ()
    links: tuple[Link, ...] = ()
    reviews: tuple[Review, ...] = ()
    other: tuple[tuple[str, str], ...] = ()  # every further field as (label, value): series, doi, ...
