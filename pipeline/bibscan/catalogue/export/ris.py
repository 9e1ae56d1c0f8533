"""RIS, for EndNote, Citavi and Zotero."""

from collections.abc import Iterable, Iterator

from bibscan.catalogue.export.work import Work, inverted, one_line
from bibscan.records.parts import Person

_TYPES = {
    "article": "JOUR",
    "chapter": "CHAP",
    "book": "BOOK",
    "proceedings": "CONF",
    "thesis": "THES",
    "report": "RPRT",
    "other": "GEN",
}


def write(works: Iterable[Work]) -> Iterator[str]:
    for work in works:
        lines = "".join(
            f"{tag}  - {line}\r\n" for tag, value in _tags(work) if (line := one_line(str(value or "")))
        )
        yield f"{lines}ER  - \r\n\r\n"


def _tags(work: Work) -> Iterator[tuple[str, object]]:
    # A tag's meaning depends on the type: a book's A2 and T2 are its series' editor and title.
    editor, series = ("A3", "T2") if work.kind == "book" else ("A2", "T3")
    yield "TY", _TYPES[work.kind]
    yield "ID", work.key
    for tag, persons in (("AU", work.authors), (editor, work.editors), ("A4", work.translators)):
        yield from ((tag, _name(person)) for person in persons)
    yield from (("TI", work.title), ("T2", work.container), ("J2", work.abbreviation), (series, work.series))
    yield from (("VL", work.volume), ("IS", work.issue), ("PY", work.year or work.year_printed))
    if work.first_page and "," not in work.pages:
        yield from (("SP", work.first_page), ("EP", work.last_page))
    else:
        yield "SP", work.pages or work.extent
    yield from (
        ("CY", "; ".join(work.places)),
        ("PB", "; ".join(filter(None, (work.publisher, work.institution)))),
    )
    yield from (
        ("ET", work.edition),
        ("M3", work.genre),
        ("SN", work.isbn),
        ("DO", work.doi),
        ("UR", work.url),
    )
    yield from (("KW", subject) for subject in work.subjects)
    yield from (("N1", note) for note in (*work.notes, f"As printed: {work.text}"))


def _name(person: Person) -> str:
    """A closing comma keeps readers from taking an institution's last word for a surname."""
    return f"{person.family}," if person.institution else inverted(person)
