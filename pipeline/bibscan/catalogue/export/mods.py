"""MODS 3.7, for library systems."""

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape

from bibscan.catalogue.export.work import Work, one_line
from bibscan.records.parts import Person

_GENRES = {
    "article": "journal article",
    "chapter": "book chapter",
    "book": "book",
    "proceedings": "conference publication",
    "thesis": "thesis",
    "report": "technical report",
    "other": "",
}


def write(works: Iterable[Work]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<modsCollection xmlns="http://www.loc.gov/mods/v3">\n'
    for work in works:
        yield _element('mods version="3.7"', *_record(work)) + "\n"
    yield "</modsCollection>\n"


def _record(work: Work) -> Iterator[str]:
    yield _title(work.title)
    yield from (_name(person, "author") for person in work.authors)
    yield from (_name(person, "translator") for person in work.translators)
    yield _leaf("typeOfResource", "text") + _leaf("genre", _GENRES[work.kind]) + _leaf("genre", work.genre)
    if work.kind in ("article", "chapter"):
        yield _element("originInfo", _date(work))
        genre = _leaf("genre", "periodical" if work.kind == "article" else "book")
        titles = _title(work.container) + _title(work.abbreviation, ' type="abbreviated"')
        yield _element('relatedItem type="host"', titles, genre, *_publication(work))
    else:
        yield from _publication(work)
    yield _element("physicalDescription", _leaf('extent unit="pages"', work.extent))
    yield from (_element("subject", _leaf("topic", subject)) for subject in work.subjects)
    yield from (_leaf("note", remark) for remark in work.remarks)
    yield from (
        _element('relatedItem type="isReferencedBy"', _leaf('note type="review"', r)) for r in work.reviews
    )
    yield _leaf('note type="as printed"', work.text)
    yield _leaf('identifier type="citekey"', work.key) + _leaf('identifier type="doi"', work.doi)
    yield _element("location", _leaf("url", work.url))
    yield _element("recordInfo", _leaf("recordIdentifier", work.id))


def _publication(work: Work) -> Iterator[str]:
    """What belongs to the journal or book, if the work is part of one."""
    yield from (_name(person, "editor") for person in work.editors)
    places = (_element("place", _leaf('placeTerm type="text"', place)) for place in work.places)
    publishers = _leaf("publisher", work.publisher) + _leaf("publisher", work.institution)
    yield _element("originInfo", *places, publishers, _date(work), _leaf("edition", work.edition))
    yield _element('relatedItem type="series"', _title(work.series))
    yield _leaf('identifier type="isbn"', work.isbn)
    pages = _leaf("start", work.first_page) + _leaf("end", work.last_page) + _leaf("list", work.pages)
    yield _element(
        "part",
        _element('detail type="volume"', _leaf("number", work.volume)),
        _element('detail type="issue"', _leaf("number", work.issue)),
        _element('extent unit="pages"', pages),
    )


def _date(work: Work) -> str:
    return _leaf("dateIssued", work.year or work.year_printed)


def _title(title: str, attributes: str = "") -> str:
    return _element(f"titleInfo{attributes}", _leaf("title", title))


def _name(person: Person, role: str) -> str:
    term = _element("role", _leaf('roleTerm type="text" authority="marcrelator"', role))
    if person.institution:
        return _element('name type="corporate"', _leaf("namePart", person.family), term)
    parts = {"family": person.family, "given": person.given, "termsOfAddress": person.suffix}
    return _element(
        'name type="personal"', *(_leaf(f'namePart type="{k}"', v) for k, v in parts.items()), term
    )


def _leaf(opening: str, value: str | int | None) -> str:
    """The only way by which an entry's text gets into the document."""
    return _element(opening, escape(one_line(str(value)))) if value else ""


def _element(opening: str, *children: str) -> str:
    """Nothing, if it would be empty."""
    content = "".join(children)
    return f"<{opening}>{content}</{opening.partition(' ')[0]}>" if content else ""
