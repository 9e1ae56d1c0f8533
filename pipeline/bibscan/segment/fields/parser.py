"""The way from an entry's labelled spans to its persons and details."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby

from msgspec.structs import replace

from bibscan.records.entry import Entry
from bibscan.records.parts import Link, Person
from bibscan.segment.fields.cleaning import bare
from bibscan.segment.fields.details import DetailReader
from bibscan.segment.fields.labelled_texts import NAME_PARTS, Texts, small_capitals, texts_of
from bibscan.segment.fields.persons.earlier import Earlier
from bibscan.segment.fields.persons.labelled import from_parts
from bibscan.segment.fields.persons.reader import PersonReader, repeated
from bibscan.segment.fields.settings import USUAL_MEANINGS, FieldSettings

__all__ = ["FieldParser", "FieldSettings"]

_FLAGS = ("ditto_unresolved", "reference_unparsed", "year_implausible")
_REMEMBERED = 1 << 15  # fields of names, as authors and editors recur


class FieldParser:
    def __init__(self, settings: FieldSettings) -> None:
        self._meanings = USUAL_MEANINGS | settings.meanings
        self._persons = PersonReader(settings.persons)
        remembered = lru_cache(maxsize=_REMEMBERED)
        self._plain, self._names = remembered(self._persons.plain), remembered(self._persons.read)
        self._details = DetailReader(settings, self._persons)

    def parse(self, entries: Iterable[Entry]) -> list[Entry]:
        return list(self.stream(entries))

    def stream(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        """Entries come in printed order, as a ditto mark means the persons of the entry before."""
        for _, document in groupby(entries, lambda entry: entry.doc):
            earlier = Earlier()
            for entry in document:
                texts = texts_of(entry, self._meanings)
                flags: set[str] = set()
                persons = self._read_persons(entry, texts, earlier, flags)
                earlier.note(persons)
                details = self._details.read(entry, texts, flags)
                kept = [flag for flag in entry.flags if flag not in _FLAGS] if entry.flags else ()
                yield replace(entry, persons=tuple(persons), details=details, flags=(*kept, *sorted(flags)))

    def links(self, text: str) -> tuple[Link, ...]:
        """The entries that a cross-reference points to. An empty volume means the same one."""
        return self._details.links.all_in(text, "see_also")

    def _read_persons(self, entry: Entry, texts: Texts, earlier: Earlier, flags: set[str]) -> list[Person]:
        persons: list[Person] = []
        for role, text in texts.get("persons", ()):
            if (plain := self._plain(text, role)) is not None:
                persons += plain
                continue
            marks, rest = self._persons.dittos(self._details.references.unmarked(text) if persons else text)
            # Further on in an entry, as in "in: ders. (Hg.)", it is the entry's own author; a dash is none.
            if marks and (not persons or marks[0][0].isalpha()):
                own = [person for person in persons if person.role == persons[0].role]
                persons += (meant := repeated(own or earlier.persons, marks, role))
                if not meant:
                    flags.add("ditto_unresolved")
            inverting = earlier.inverting and not persons
            persons += self._names(rest, role, small_capitals(entry), inverting=inverting)
        if NAME_PARTS in texts:
            persons += from_parts(texts[NAME_PARTS], "author", self._persons)
        for _, name in texts.get("organisation", ()):
            persons.append(Person("author", bare(name), institution=True))
        # Where an author's name is printed only once, the later works open with their year.
        opens_with_year = entry.spans and self._meanings.get(entry.spans[0].label) == "year"
        if opens_with_year and not any(person.role == "author" for person in persons):
            return [*(replace(person, printed="") for person in earlier.persons), *persons]
        return persons
