"""A profile's fields.toml: what each label means, and how this bibliography prints its values."""

import re
from typing import Literal

from bibscan.records.base import Settings

Meaning = Literal[
    "persons",  # one or several whole names; the label is their role
    "family",  # these five are for models that label the parts of a name
    "given",
    "particle",
    "suffix",
    "organisation",
    "title",
    "year",
    "pages",
    "places",
    "container",  # a journal or a book, told apart by the entry's type and fields
    "journal",
    "book",
    "volume",  # with the issue and pages, if they stand in it
    "marker",  # a word such as "vol." that says what the next field is
    "reference",  # container, volume, year and pages in one field
    "reviews",
    "other",
    "ignored",
]
Order = Literal["family first", "given first"]

_LABELS: dict[Meaning, str] = {
    "persons": "author editor translator",
    "family": "surname family",
    "given": "forename given",
    "particle": "namelink",
    "suffix": "genname",
    "organisation": "orgname",
    "title": "title",
    "year": "year date",
    "pages": "pages extent",
    "places": "location place",
    "container": "container booktitle",
    "journal": "journal",
    "volume": "volume biblscope",
    "marker": "abbr",
    "ignored": "number bookindicator",
}
USUAL_MEANINGS = {label: meaning for meaning, labels in _LABELS.items() for label in labels.split()}

# What a profile's patterns may use, so that they stay short enough to read.
_SHORTHANDS = {
    "<year>": r"\[?[12]\d{3}(?:[-/]\d{2,4})?\]?(?:[ ]?[(\[][12]\d{3}(?:[-/]\d{2,4})?[)\]])?",
    "<pages>": r"(?:\d+|[IVXLC]+\b|[ivxlc]+\b)(?:[-+](?:\d+|[IVXLC]+\b|[ivxlc]+\b))*(?:[ ]?ff?\b)?",
    "<number>": r"\d+[a-z]?(?:\.?[-/]\d+)*(?:[ ]?\(\d+(?:-\d+)?\))?",
}


def compiled(pattern: str) -> re.Pattern[str]:
    for shorthand, expansion in _SHORTHANDS.items():
        pattern = re.sub(rf"(?<!\?P){shorthand}", f"(?:{expansion})".replace("\\", r"\\"), pattern)
    return re.compile(pattern or "(?!)")


def _check(setting: str, *patterns: str, allowed: str | None = None, required: str = "") -> None:
    for pattern in patterns:
        try:
            expression = compiled(pattern)
        except re.error as error:
            raise ValueError(
                f"{setting}: {error.msg} at character {(error.pos or 0) + 1} of the pattern"
            ) from error
        groups = set(expression.groupindex)
        if expression.match(""):
            raise ValueError(f"{setting}: a pattern matches even where there is no text")
        if allowed is not None and (unknown := groups - set(allowed.split())):
            raise ValueError(f"{setting}: unknown group {min(unknown)}; expected any of {allowed}")
        if pattern and required and required not in groups:
            raise ValueError(f"{setting}: a pattern needs a group (?P<{required}>...)")


class PersonSettings(Settings, frozen=True):
    markers: tuple[str, ...] = ()
    dittos: tuple[str, ...] = ()
    order: dict[str, Order] = {}
    capitals: Literal["keep", "restore"] = "keep"
    hyphen_separates: bool = False
    particles: tuple[str, ...] = ()
    institution_words: tuple[str, ...] = ()


class ReferenceSettings(Settings, frozen=True):
    marker: str = ""
    separator: str = ""
    repairs: tuple[tuple[str, str], ...] = ()
    journals: tuple[str, ...] = ()
    books: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _check("marker", self.marker)
        _check("separator", self.separator)
        _check("repairs", *(pattern for pattern, _ in self.repairs))
        _check("journals", *self.journals, allowed="container volume issue year pages")
        _check("books", *self.books, allowed="container volume issue year pages")


class ReviewSettings(Settings, frozen=True):
    markers: dict[str, Literal["review", "report"]] = {}
    separator: str = ""

    def __post_init__(self) -> None:
        _check("separator", self.separator)


class LinkSettings(Settings, frozen=True):
    patterns: tuple[str, ...] = ()
    further: str = ""
    repeating_types: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _check("patterns", *self.patterns, allowed="volume number last", required="number")
        _check("further", self.further, allowed="volume number last", required="number")


class FieldSettings(Settings, frozen=True):
    """docs/fields.md describes each setting."""

    meanings: dict[str, Meaning] = {}
    years: tuple[int, int] = (1450, 2050)
    page_markers: tuple[str, ...] = ()
    volume_markers: tuple[str, ...] = ()
    issue_markers: tuple[str, ...] = ()
    place_separator: str = ""
    whole_places: tuple[str, ...] = ()
    persons: PersonSettings = PersonSettings()
    references: ReferenceSettings = ReferenceSettings()
    reviews: ReviewSettings = ReviewSettings()
    links: LinkSettings = LinkSettings()

    def __post_init__(self) -> None:
        _check("place_separator", self.place_separator)
        if self.years[0] > self.years[1]:
            raise ValueError("years: expected the earliest year, then the latest")
