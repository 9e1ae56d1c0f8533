"""A volume: its entries, and everything else that its pages hold."""

from typing import Literal

from bibscan.records.base import Record
from bibscan.records.citation import Citation
from bibscan.records.entry import Entry, Region
from bibscan.records.geometry import Affine
from bibscan.records.page import Page, StyleSpan
from bibscan.records.parts import Link

PassageKind = Literal["running_head", "cross_reference", "body", "note", "skipped", "unplaced"]


class ReadPage(Record, frozen=True):
    """A page on its way into the entries stage. One that failed has no `page`."""

    name: str  # unique in the volume
    source: str  # the name of the source that gave it
    page: Page | None = None
    image: str | None = None  # the prepared image, relative to the work folder
    error: str | None = None


class VolumePage(Record, frozen=True):
    """What is kept of a page once its lines have become entries."""

    name: str
    source: str
    printed_number: str = ""
    image: str | None = None
    width: int = 0
    height: int = 0
    to_scan: Affine = Affine()
    confidence: float | None = None  # the mean over its words
    error: str | None = None


class Heading(Record, frozen=True):
    code: str  # as entries list it in `subjects`; the title itself where headings have no codes
    title: str
    parent: str | None = None  # a code
    regions: tuple[Region, ...] = ()


class Passage(Record, frozen=True):
    """Text that is neither entry nor heading. "skipped" lies outside the list; "unplaced" fits nowhere."""

    kind: PassageKind
    text: str
    label: str = ""  # the mark of a note
    styles: tuple[StyleSpan, ...] = ()
    subjects: tuple[str, ...] = ()
    regions: tuple[Region, ...] = ()
    links: tuple[Link, ...] = ()  # filled in by the segment stage


class Volume(Record, frozen=True):
    """Every line of every page is in a region of exactly one entry, heading or passage."""

    name: str
    pages: tuple[VolumePage, ...] = ()
    entries: tuple[Entry, ...] = ()
    headings: tuple[Heading, ...] = ()
    passages: tuple[Passage, ...] = ()
    gaps: tuple[tuple[int, int], ...] = ()  # first and last of each run of missing numbers
    citations: tuple[Citation, ...] = ()  # filled in by the segment stage, for articles
