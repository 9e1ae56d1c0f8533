"""An entry of a bibliography. As JSON it is the format that bibscan reads and exports."""

from typing import NamedTuple

from bibscan.records.base import Record
from bibscan.records.geometry import Box
from bibscan.records.page import StyleSpan
from bibscan.records.parts import Details, Person


class Span(NamedTuple):
    """A field. Offsets count code points, end exclusive."""

    start: int
    end: int
    label: str


class Region(NamedTuple):
    """The printed line from which `text[start:end]` was read."""

    start: int
    end: int
    page: int  # index into the volume's pages
    line: int  # index into that page's lines
    box: Box


class Entry(Record, frozen=True):
    """The entries stage fills in the first group of attributes, and the segment stage the second."""

    text: str  # a tab or several spaces are a wide gap
    id: str = ""  # unique in the corpus, and the same in every run
    doc: str = ""  # the volume or article
    number: str = ""  # the running number, repaired where it was misread: "771", "12a"
    styles: tuple[StyleSpan, ...] = ()
    subjects: tuple[str, ...] = ()  # the headings that it stands under, outermost first
    regions: tuple[Region, ...] = ()
    flags: tuple[str, ...] = ()  # reasons for a person to look at it, such as "number_repaired"

    type: str | None = None
    spans: tuple[Span, ...] = ()
    probabilities: tuple[float, ...] = ()  # one for each span
    confidence: float | None = None  # that the whole entry is segmented rightly
    persons: tuple[Person, ...] = ()
    details: Details | None = None
