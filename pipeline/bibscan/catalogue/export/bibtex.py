"""BibTeX in UTF-8, with the fields that biblatex adds where BibTeX has none."""

import re
from collections.abc import Iterable, Iterator

from bibscan.catalogue.export.work import Work, one_line
from bibscan.records.parts import Person

_TYPES = {
    "article": "article",
    "chapter": "incollection",
    "book": "book",
    "proceedings": "proceedings",
    "thesis": "phdthesis",
    "report": "techreport",
    "other": "misc",
}
# BibTeX counts even escaped braces, so a lone one needs a name.
_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "%&$#_"}
    | {"\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)
_VERBATIM = str.maketrans({"{": "%7B", "}": "%7D", "\\": "%5C"})
_NAME_SYNTAX = re.compile(r",|\band\b", re.IGNORECASE)


def write(works: Iterable[Work]) -> Iterator[str]:
    for work in works:
        fields = "".join(f"  {name} = {{{value}}},\n" for name, value in _fields(work).items() if value)
        yield f"@{_TYPES[work.kind]}{{{work.key},\n{fields}}}\n\n"


def _fields(work: Work) -> dict[str, str]:
    container = "journal" if work.kind == "article" else "booktitle"
    plain = {
        container: work.container,
        "shortjournal": work.abbreviation,
        "volume": work.volume,
        "number": work.issue,
        "pages": re.sub(r"\s*[-–—]+\s*", "--", work.pages),
        "pagetotal": work.extent,
        "year": str(work.year or work.year_printed),
        "address": " and ".join(work.places),
        "publisher": work.publisher,
        "school" if work.kind == "thesis" else "institution": work.institution,
        "series": work.series,
        "edition": work.edition,
        "type": work.genre,
        "isbn": work.isbn,
        "keywords": "; ".join(work.subjects),
        "note": ". ".join(note.rstrip(".") for note in work.notes),
        "annote": work.text,
    }
    return {
        "author": _names(work.authors),
        "editor": _names(work.editors),
        "translator": _names(work.translators),
        # The inner braces keep a style from lowering the capitals of German nouns and of names.
        "title": f"{{{_escaped(work.title)}}}" if work.title else "",
        **{name: _escaped(value) for name, value in plain.items() if value},
        "doi": one_line(work.doi).translate(_VERBATIM),
        "url": one_line(work.url).translate(_VERBATIM),
    }


def _escaped(text: str) -> str:
    return one_line(text).translate(_ESCAPES)


def _names(persons: Iterable[Person]) -> str:
    return " and ".join(map(_name, persons))


def _name(person: Person) -> str:
    if not person.given:
        return f"{{{_escaped(f'{person.family} {person.suffix}')}}}"
    parts = map(_escaped, filter(None, (person.family, person.suffix, person.given)))
    return ", ".join(f"{{{part}}}" if _NAME_SYNTAX.search(part) else part for part in parts)
