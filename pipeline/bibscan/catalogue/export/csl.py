"""CSL-JSON, for Zotero, Pandoc and other citation processors."""

from collections.abc import Iterable, Iterator

import msgspec

from bibscan.catalogue.export.work import Work
from bibscan.records.parts import Person

_TYPES = {
    "article": "article-journal",
    "chapter": "chapter",
    "book": "book",
    "proceedings": "book",
    "thesis": "thesis",
    "report": "report",
    "other": "document",
}


def write(works: Iterable[Work]) -> Iterator[str]:
    yield "["
    for index, work in enumerate(works):
        yield ("," if index else "") + "\n" + msgspec.json.encode(_item(work)).decode()
    yield "\n]\n"


def _item(work: Work) -> dict[str, object]:
    undated = {"literal": work.year_printed} if work.year_printed else None
    item = {
        "id": work.key,
        "type": _TYPES[work.kind],
        "title": work.title,
        "author": list(map(_name, work.authors)),
        "editor": list(map(_name, work.editors)),
        "translator": list(map(_name, work.translators)),
        "container-title": work.container,
        "container-title-short": work.abbreviation,
        "volume": work.volume,
        "issue": work.issue,
        "page": work.pages,
        "number-of-pages": work.extent,
        "issued": {"date-parts": [[work.year]]} if work.year else undated,
        "publisher-place": "; ".join(work.places),
        "publisher": "; ".join(filter(None, (work.publisher, work.institution))),
        "collection-title": work.series,
        "edition": work.edition,
        "genre": work.genre,
        "DOI": work.doi,
        "ISBN": work.isbn,
        "URL": work.url,
        "keyword": "; ".join(work.subjects),
        "note": "\n".join(work.notes),
        "annote": work.text,
    }
    return {name: value for name, value in item.items() if value}


def _name(person: Person) -> dict[str, str]:
    if person.institution:
        return {"literal": person.family}
    family = person.family.removeprefix(f"{person.particle} ") if person.particle else person.family
    particle = person.particle if family != person.family else ""
    parts = {
        "family": family,
        "given": person.given,
        "non-dropping-particle": particle,
        "suffix": person.suffix,
    }
    return {name: value for name, value in parts.items() if value}
