"""BibTeX and BibLaTeX files."""

import codecs
import re

import latexcodec  # noqa: F401 (it registers the codec "ulatex")
from pybtex import errors
from pybtex.database import Entry, parse_string
from pybtex.exceptions import PybtexError
from pybtex.scanner import PybtexSyntaxError

from bibscan.evidence.outside.record import CatalogueError, CatalogueRecord

_YEAR = re.compile(r"\d{4}")
_MARKUP = re.compile(r"\\[a-zA-Z]+\s*|[{}]")


def bibtex_records(text: str) -> tuple[list[CatalogueRecord], list[str]]:
    """The records, and what is wrong with those that were left out or cut short."""
    try:
        with errors.capture() as captured:
            entries = parse_string(text, "bibtex").entries.values()
    except PybtexError as error:
        raise CatalogueError(f"not BibTeX: {error}") from error
    problems = [str(error) for error in captured if isinstance(error, PybtexSyntaxError)]
    return [_record(entry) for entry in entries], problems


def _record(entry: Entry) -> CatalogueRecord:
    def field(*names: str) -> str:
        return _plain(next((entry.fields[name] for name in names if name in entry.fields), ""))

    year = _YEAR.search(field("year", "date"))
    return CatalogueRecord(
        title=f"{field('title')} {field('subtitle')}".strip(),
        names=tuple(
            (_plain(" ".join(it.prelast_names + it.last_names)), _plain(" ".join(it.bibtex_first_names)))
            for persons in entry.persons.values()
            for it in persons
        ),
        container=field("journal", "journaltitle", "booktitle"),
        place=field("address", "location"),
        publisher=field("publisher"),
        year=year[0] if year else "",
    )


def _plain(latex: str) -> str:
    if "\\" in latex:
        # The codec takes a bare percent sign for the start of a comment.
        latex = codecs.decode(re.sub(r"(?<!\\)%", r"\\%", latex), "ulatex")  # type: ignore[call-overload]
    return _MARKUP.sub("", latex).replace("~", " ")
