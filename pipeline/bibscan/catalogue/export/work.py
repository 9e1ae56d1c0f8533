"""An entry as a work to be cited: what the citation formats have in common."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import get_args

from bibscan.load.keys import words
from bibscan.load.lists import letters
from bibscan.load.rows import containing_links
from bibscan.load.settings import Conventions, Kind
from bibscan.records.entry import Entry
from bibscan.records.parts import Appearance, Details, Person

# XML cannot hold these, and in the other formats they break lines.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_PLAIN_ID = re.compile(r"[a-z0-9]+(?:[.:-][a-z0-9]+)*")
_OWN_FIELDS = ("publisher", "institution", "series", "edition", "genre", "volume", "doi", "isbn", "url")
_REMARKS = ("note", "comment")
_MARKERS = {
    "doi": re.compile(r"10\.\d{4,}/.*"),
    "url": re.compile(r"(?:\w+://|www\.)[^<>]*"),
    "isbn": re.compile(r"\d[\d -]{8,}[\dXx]"),
}


@dataclass
class Work:
    id: str
    text: str  # as printed
    kind: Kind = "other"
    title: str = ""
    authors: list[Person] = field(default_factory=list)
    editors: list[Person] = field(default_factory=list)  # of a chapter's book too
    translators: list[Person] = field(default_factory=list)
    container: str = ""  # an article's journal, or a chapter's book
    abbreviation: str = ""  # as printed, where the profile lists the journal's title
    volume: str = ""
    issue: str = ""
    pages: str = ""  # in the container
    first_page: int | None = None
    last_page: int | None = None
    extent: str = ""  # of a work on its own: "XII+308"
    page_count: int | None = None
    year: int | None = None
    year_printed: str = ""
    places: tuple[str, ...] = ()
    publisher: str = ""
    institution: str = ""
    series: str = ""
    edition: str = ""
    genre: str = ""
    doi: str = ""
    isbn: str = ""
    url: str = ""
    subjects: list[str] = field(default_factory=list)
    reviews: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # with every field that has no place above

    @property
    def key(self) -> str:
        """Made of the id alone, so that no correction changes it. BibTeX ignores the case of keys."""
        if _PLAIN_ID.fullmatch(self.id):
            return self.id
        plain = "-".join(words(self.id)).encode("ascii", "ignore").decode()
        return f"{plain}_{hashlib.blake2b(self.id.encode(), digest_size=5).hexdigest()}"

    @property
    def notes(self) -> list[str]:
        return [*self.remarks, *(f"Review: {review}" for review in self.reviews)]


def one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def inverted(person: Person) -> str:
    return ", ".join(filter(None, (person.family, person.given, person.suffix)))


def work_of(entry: Entry, conventions: Conventions, subject_titles: Mapping[str, str]) -> Work:
    details = entry.details or Details()
    work = Work(
        entry.id, entry.text, _kind(entry, details, conventions), details.title, places=details.places
    )
    work.year, work.year_printed = details.year, details.year_printed
    work.subjects = [subject_titles.get(code, code) for code in entry.subjects]
    work.reviews = [review.text for review in details.reviews]
    roles = {"author": work.authors, "editor": work.editors, "translator": work.translators}
    others = [(person.role, inverted(person)) for person in entry.persons if person.role not in roles]
    for person in entry.persons:
        roles.get(person.role, []).append(person)
    if details.appearances:
        _add_appearances(work, details, conventions)
    elif details.page_count or work.kind not in ("article", "chapter"):
        work.extent, work.page_count = details.pages_printed, details.page_count
    else:
        work.pages = details.pages_printed
    _add_fields(work, (*details.other, *others))
    return work


def inside(chapter: Work, book: Work) -> Work:
    """A chapter with what its book's entry tells of the book."""
    lent = ("year", "year_printed", "places", "publisher", "series", "edition", "isbn", "editors")
    chapter = replace(chapter, **{name: getattr(chapter, name) or getattr(book, name) for name in lent})
    book_authors = [f"Book by: {'; '.join(map(inverted, book.authors))}"] if book.authors else []
    return replace(chapter, container=book.title or chapter.container, remarks=chapter.remarks + book_authors)


def repeating(repetition: Work, original: Work) -> Work:
    """A repetition abridges its original, so it is cited as the original is."""
    filled = {
        part.name: getattr(original, part.name) or getattr(repetition, part.name) for part in fields(Work)
    }
    own = {name: getattr(repetition, name) for name in ("id", "text", "reviews", "subjects")}
    return replace(Work(**filled | own), remarks=[*repetition.remarks, f"Repeats entry {original.id}"])


def _kind(entry: Entry, details: Details, conventions: Conventions) -> Kind:
    named = next((kind for kind in get_args(Kind) if kind == entry.type), None)
    kind: Kind | None = conventions.kinds.get(entry.type or "", named)
    if details.appearances and kind in (None, "article", "chapter", "other"):
        return "article" if details.appearances[0].kind == "journal" else "chapter"
    return kind or ("book" if details.places or details.page_count else "other")


def _add_appearances(work: Work, details: Details, conventions: Conventions) -> None:
    links = containing_links(details)
    names = [
        links[at].printed if at in links else place.container for at, place in enumerate(details.appearances)
    ]
    described = list(map(_described, names, details.appearances))
    if work.kind in ("article", "chapter"):
        place = details.appearances[0]
        title = conventions.journals.get(letters(place.container)) if place.kind == "journal" else None
        work.container = title or names[0]
        work.abbreviation = place.container if work.container != names[0] else ""
        work.volume, work.issue, work.pages = place.volume, place.issue, place.pages_printed
        work.first_page, work.last_page = place.first_page, place.last_page
        work.remarks += [f"Also in: {text}" for text in described[1:]]
    else:
        work.extent, work.page_count = details.pages_printed, details.page_count
        work.remarks += [f"In: {text}" for text in described]


def _described(name: str, place: Appearance) -> str:
    return ", ".join(filter(None, (name, place.volume, place.issue, place.year_printed, place.pages_printed)))


def _add_fields(work: Work, labelled: Iterable[tuple[str, str]]) -> None:
    for label, value in labelled:
        if label in _OWN_FIELDS and not getattr(work, label):
            bare = _MARKERS[label].search(value) if label in _MARKERS else None
            setattr(work, label, bare[0] if bare else value)
        else:
            work.remarks.append(value if label in _REMARKS else f"{label.capitalize()}: {value}")
