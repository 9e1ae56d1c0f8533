"""The entry point for existing OCR."""

from collections.abc import Sequence

from bibscan.records.page import Layout, Page
from bibscan.records.source import Source


def read_existing(source: Source, layouts: Sequence[Layout]) -> list[Page] | None:
    return None
