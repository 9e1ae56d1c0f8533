"""The conditions of a query that are no words."""

from collections.abc import Iterator, Sequence

from sqlalchemy import ColumnElement, Connection, false, func, or_, select

from bibscan.catalogue.entries import storable
from bibscan.catalogue.search.language import Filter, year_range
from bibscan.catalogue.search.query import Query
from bibscan.load.keys import words
from bibscan.load.links import entry_number
from bibscan_schema.models import (
    Appearance,
    Entry,
    EntryPerson,
    EntrySubject,
    SearchEntry,
    Subject,
    SubjectTitle,
)

_LAST_YEAR = 9999


def conditions(
    connection: Connection, query: Query, typed: Sequence[Sequence[Filter]]
) -> Iterator[ColumnElement[bool]]:
    if query.volumes:
        yield SearchEntry.volume.in_(storable(query.volumes))
    if query.types:
        yield SearchEntry.type.in_(storable(query.types))
    if query.year_from is not None or query.year_to is not None:
        yield _years(query.year_from, query.year_to)
    if query.subject:
        yield _under([query.subject])
    if query.person:
        named = EntryPerson.person_id.in_(storable([query.person]))
        yield SearchEntry.entry_id.in_(select(EntryPerson.entry_id).where(named))
    if query.container:
        there = Appearance.container_id.in_(storable([query.container]))
        yield SearchEntry.entry_id.in_(select(Appearance.entry_id).where(there))
    for either in typed:
        yield or_(*(_typed(connection, each) for each in either))


def _typed(connection: Connection, typed: Filter) -> ColumnElement[bool]:
    values = storable([typed.value])
    condition: ColumnElement[bool]
    match typed.field:
        case "year":
            condition = _years(*year_range(typed.value))
        case "volume":
            condition = SearchEntry.volume.in_(values)
        case "type":
            condition = SearchEntry.type.in_([*values, *map(str.lower, values)])
        case "number":
            condition = SearchEntry.entry_id.in_(
                select(Entry.id).where(Entry.number.in_(map(entry_number, values)))
            )
        case _:
            condition = _under(_subjects(connection, typed.value))
    # An entry without a year is not from 1990 either.
    return ~func.coalesce(condition, false()) if typed.negated else condition


def _years(first: int | None, last: int | None) -> ColumnElement[bool]:
    bounds = (0 if first is None else first, _LAST_YEAR if last is None else last)
    earliest, latest = (min(max(year, -1), _LAST_YEAR) for year in bounds)
    return SearchEntry.year.between(earliest, latest)


def _under(codes: Sequence[str]) -> ColumnElement[bool]:
    return SearchEntry.entry_id.in_(
        select(EntrySubject.entry_id).where(EntrySubject.subject.in_(storable(codes)))
    )


def _subjects(connection: Connection, value: str) -> list[str]:
    """The one with this code, or else those with these words in a title, in any language."""
    titles = connection.execute(
        select(Subject.code, Subject.title).union(select(SubjectTitle.code, SubjectTitle.title))
    ).all()
    wanted = words(value)
    phrase = " " + " ".join(wanted) + ("" if value.endswith("*") else " ")
    return (
        [code for code, _ in titles if code == value]
        or [code for code, _ in titles if words(code) == wanted]
        or [code for code, title in titles if phrase in f" {' '.join(words(title))} "]
    )
