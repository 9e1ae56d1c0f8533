"""CSV with one row an entry."""

import csv
import io
from collections.abc import Iterable, Iterator

from bibscan.catalogue.export.work import Work, inverted, one_line
from bibscan.records.parts import Person

COLUMNS = (
    *("id", "kind", "authors", "editors", "translators", "title", "container", "abbreviation"),
    *("volume", "issue", "pages", "first_page", "last_page", "extent", "page_count", "year", "year_printed"),
    *("places", "publisher", "institution", "series", "edition", "genre", "doi", "isbn", "url"),
    *("subjects", "reviews", "remarks", "text"),
)


def write(works: Iterable[Work]) -> Iterator[str]:
    # Without the byte-order mark Excel reads UTF-8 as its local code page.
    yield "\ufeff" + _row(COLUMNS)
    for work in works:
        yield _row(_cell(getattr(work, column)) for column in COLUMNS)


def _row(cells: Iterable[str]) -> str:
    row = io.StringIO(newline="")
    csv.writer(row).writerow(cells)
    return row.getvalue()


def _cell(value: object) -> str:
    if not value:
        return ""
    if isinstance(value, list | tuple):
        value = "; ".join(inverted(item) if isinstance(item, Person) else item for item in value)
    text = one_line(str(value))
    # A spreadsheet would run it as a formula.
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
