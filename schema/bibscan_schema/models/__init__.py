"""The tables. docs/database.md describes them."""

from bibscan_schema.models.base import Base
from bibscan_schema.models.entries import Entry, Field, Link, Region, Review
from bibscan_schema.models.history import Correction, ReplacedEntry, Run
from bibscan_schema.models.registers import (
    Appearance,
    Container,
    EntryPerson,
    EntryPlace,
    Person,
    Place,
    Spelling,
)
from bibscan_schema.models.search import NameWord, SearchEntry
from bibscan_schema.models.subjects import EntrySubject, Heading, Subject, SubjectTitle
from bibscan_schema.models.volumes import Citation, Gap, Page, Passage, Volume

__all__ = [
    "Appearance",
    "Base",
    "Citation",
    "Container",
    "Correction",
    "Entry",
    "EntryPerson",
    "EntryPlace",
    "EntrySubject",
    "Field",
    "Gap",
    "Heading",
    "Link",
    "NameWord",
    "Page",
    "Passage",
    "Person",
    "Place",
    "Region",
    "ReplacedEntry",
    "Review",
    "Run",
    "SearchEntry",
    "Spelling",
    "Subject",
    "SubjectTitle",
    "Volume",
]
