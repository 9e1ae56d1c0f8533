"""An entry as the search index holds it. We cut and fold the words, so both databases find the same."""

from collections.abc import Iterable
from typing import NamedTuple

from bibscan.load.keys import words
from bibscan.records.entry import Entry
from bibscan.records.parts import Person

# No word holds this character, so a query meets a tag only where it asks for one.
_MARK = "§"
TAGS = {"author": "a", "editor": "e", "translator": "t", "reviewer": "r", "place": "p"}

_LAST_POSITION = 16383  # in a tsvector


class Document(NamedTuple):
    """Its zones, in falling order of weight."""

    names: list[str]
    title: list[str]
    source: list[str]
    text: list[str]
    tags: list[str]  # words that carry their field with them, as PostgreSQL has but four weights


WEIGHTS = dict(zip(Document._fields, "ABCDD", strict=True))


def tagged(field: str, word: str) -> str:
    return f"{_MARK}{TAGS[field]}{word}"


def document(entry: Entry, persons: Iterable[Person], sources: Iterable[str]) -> Document:
    """A lone mark parts two names, so that no phrase runs from one into the next."""
    names: list[str] = []
    tags: list[str] = []
    for person in persons:
        family = words(person.family)
        # A phrase finds a name in either order.
        name = [*family, *words(person.given), *family] if person.given else family
        names += (*name, _MARK)
        if person.role in TAGS:
            tags += (*(tagged(person.role, word) for word in name), _MARK)
    for place in entry.details.places if entry.details else ():
        tags += (*(tagged("place", word) for word in words(place)), _MARK)
    title = words(entry.details.title) if entry.details else []
    source = [word for name in sources for word in (*words(name), _MARK)]
    return Document(names, title, source, words(entry.text), tags)


def as_tsvector(zones: Document) -> str:
    lexemes: list[str] = []
    start = 1
    for zone, weight in zip(zones, WEIGHTS.values(), strict=True):
        lexemes += [f"{word}:{at}{weight}" for at, word in enumerate(zone, start) if word != _MARK]
        start += len(zone) + 1
    return " ".join(lexemes[:_LAST_POSITION])
