"""The way from an entry's labelled spans to its persons and details."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from bibscan.records.entry import Entry
from bibscan.records.parts import Appearance, Details, Link, LinkKind, Person, Review
from bibscan.segment.fields.cleaning import bare, between, tidy
from bibscan.segment.fields.links import LinkReader
from bibscan.segment.fields.numbers import Numbering, NumberReader
from bibscan.segment.fields.persons.labelled import PARTS, from_parts
from bibscan.segment.fields.persons.reader import PersonReader, repeated
from bibscan.segment.fields.references import Kind, ReferenceReader
from bibscan.segment.fields.reviews import ReviewReader
from bibscan.segment.fields.settings import USUAL_MEANINGS, FieldSettings, compiled

__all__ = ["FieldParser", "FieldSettings"]

_FLAGS = ("ditto_unresolved", "reference_unparsed", "year_implausible")
_NAME_WORD = re.compile(r"[^\s,;.]+")

Fields = dict[str, list[tuple[str, str]]]  # for each meaning, labels and texts in printed order


@dataclass(slots=True)
class _Found:
    """What the fields of one entry have given so far."""

    fields: Fields
    small_capitals: frozenset[str]
    flags: set[str] = field(default_factory=set)

    def texts(self, meaning: str) -> list[str]:
        return [text for _, text in self.fields.get(meaning, ())]

    def first(self, meaning: str) -> str:
        return self.fields[meaning][0][1] if meaning in self.fields else ""


class FieldParser:
    def __init__(self, settings: FieldSettings) -> None:
        self._settings = settings
        self._meanings = USUAL_MEANINGS | settings.meanings
        self._numbers = NumberReader(settings)
        self._links = LinkReader(settings.links)
        self._persons = PersonReader(settings.persons)
        self._references = ReferenceReader(settings.references, self._numbers, self._links)
        self._reviews = ReviewReader(settings.reviews, self._persons, self._references)
        self._place_separator = compiled(settings.place_separator)

    def parse(self, entries: Sequence[Entry]) -> list[Entry]:
        """Entries come in printed order, as a ditto mark means the persons of the entry before."""
        parsed = []
        before: list[Person] = []
        for index, entry in enumerate(entries):
            if index and entry.doc != entries[index - 1].doc:
                before = []
            found = _Found(self._fields(entry), _small_capitals(entry))
            persons = self._read_persons(found, before)
            if persons:
                before = [person for person in persons if person.role == persons[0].role]
            details = self._details(entry, found)
            flags = (*(flag for flag in entry.flags if flag not in _FLAGS), *sorted(found.flags))
            parsed.append(replace(entry, persons=tuple(persons), details=details, flags=flags))
        return parsed

    def links(self, text: str) -> tuple[Link, ...]:
        """The entries that a cross-reference points to. An empty volume means the same one."""
        return self._links.all_in(text, "see_also")

    def _fields(self, entry: Entry) -> Fields:
        fields: Fields = {}
        marker = ""
        for start, end, label in entry.spans:
            meaning = self._meanings.get(label, "other")
            if meaning == "ignored":
                continue
            text = tidy(entry.text[start:end])
            if meaning in PARTS:
                fields.setdefault("name parts", []).append((meaning, text))
            elif meaning != "marker":
                fields.setdefault(meaning, []).append((label, marker + text if meaning == "volume" else text))
            marker = f"{text} " if meaning == "marker" else ""
        return fields

    def _read_persons(self, found: _Found, before: Sequence[Person]) -> list[Person]:
        persons: list[Person] = []
        for role, text in found.fields.get("persons", ()):
            marks, rest = self._persons.dittos(self._references.unmarked(text) if persons else text)
            # Further on in an entry, as in "in: ders. (Hg.)", it is the entry's own author; a dash is none.
            if marks and (not persons or marks[0][0].isalpha()):
                meant = repeated([p for p in persons if p.role == persons[0].role] or before, marks, role)
                persons += meant
                if not meant:
                    found.flags.add("ditto_unresolved")
            persons += self._persons.read(rest, role, found.small_capitals)
        if "name parts" in found.fields:
            persons += from_parts(found.fields["name parts"], "author", self._persons)
        persons += [Person("author", bare(name), institution=True) for name in found.texts("organisation")]
        return persons

    def _details(self, entry: Entry, found: _Found) -> Details:
        year, year_printed = self._year(found)
        pages, page_count = (
            self._numbers.pages(found.first("pages")) if "pages" in found.fields else ("", None)
        )
        other = [(label, bare(text)) for label, text in found.fields.get("other", ())]
        other += [(label, bare(text)) for label, text in found.fields.get("title", ())[1:]]
        appearances, links = self._read_references(found)
        if contained := self._appearance(entry, found, year_printed, pages):
            appearances.append(contained)
            page_count = None
        else:
            other += [(label, bare(text)) for label, text in found.fields.get("volume", ())]
        other += [
            (label, bare(text)) for label, text in found.fields.get("year", ()) if bare(text) != year_printed
        ]
        if appearances and not year_printed:
            year, year_printed = appearances[0].year, appearances[0].year_printed
        if any(place.year is None and self._numbers.implausible(place.year_printed) for place in appearances):
            found.flags.add("year_implausible")
        reviews: list[Review] = []
        for text in found.texts("reviews"):
            reviews += self._reviews.read(text, found.small_capitals)
        return Details(
            title=bare(found.first("title")),
            year=year,
            year_printed=year_printed,
            page_count=page_count,
            pages_printed=pages,
            places=self._places(found),
            appearances=tuple(appearances),
            links=(*links, *self._pointers(entry, found)),
            reviews=tuple(reviews),
            other=tuple(pair for pair in other if pair[1]),
        )

    def _year(self, found: _Found) -> tuple[int | None, str]:
        dates = [bare(text) for text in found.texts("year")]
        for printed in dates:
            if (year := self._numbers.year(printed)) is not None:
                return year, printed
        if any(map(self._numbers.implausible, dates)):
            found.flags.add("year_implausible")
        return None, dates[0] if dates else ""

    def _read_references(self, found: _Found) -> tuple[list[Appearance], list[Link]]:
        references = [each for text in found.texts("reference") for each in self._references.read(text)]
        if not all(reference.understood for reference in references):
            found.flags.add("reference_unparsed")
        appearances = [reference.appearance for reference in references]
        return appearances, [reference.link for reference in references if reference.link]

    def _appearance(self, entry: Entry, found: _Found, year: str, pages: str) -> Appearance | None:
        """From container, volume and pages that are fields of their own."""
        fields = found.fields
        container = found.first("journal") or found.first("book") or found.first("container")
        if not container:
            return None
        numbering = (
            self._numbers.numbering(", ".join(found.texts("volume"))) if "volume" in fields else Numbering()
        )
        if "journal" in fields or "book" in fields or entry.type in ("article", "chapter"):
            is_book = "journal" not in fields and ("book" in fields or entry.type == "chapter")
        else:
            is_book = "places" in fields or not (numbering.volume or numbering.issue)
        kind: Kind = "book" if is_book else "journal"
        name = bare(self._references.unmarked(container))
        volume, issue, own_pages = numbering
        return self._references.appearance(kind, name, volume, issue, year, pages or own_pages)

    def _places(self, found: _Found) -> tuple[str, ...]:
        places = []
        for text in found.texts("places"):
            for number, whole in enumerate(self._settings.whole_places):
                text = text.replace(whole, f"\0{number}\0") if whole in text else text
            for place in between(self._place_separator, bare(text)):
                pieces = place.split("\0")
                pieces[1::2] = [self._settings.whole_places[int(number)] for number in pieces[1::2]]
                places.append(bare("".join(pieces)))
        return tuple(dict.fromkeys(filter(None, places)))

    def _pointers(self, entry: Entry, found: _Found) -> tuple[Link, ...]:
        repeats = entry.type in self._settings.links.repeating_types
        kind: LinkKind = "repeats" if repeats else "see_also"
        texts = found.texts("other") + (found.texts("title") if repeats else [])
        return self._links.all_in(" ".join(texts), kind) if texts else ()


def _small_capitals(entry: Entry) -> frozenset[str]:
    stretches = [entry.text[start:end] for start, end, style in entry.styles if style == "smallcaps"]
    return frozenset(_NAME_WORD.findall(tidy(" ".join(stretches))) if stretches else ())
