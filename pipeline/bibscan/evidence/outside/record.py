"""What bibscan uses of a catalogue's record, in whichever format it came."""

from collections.abc import Sequence
from typing import Protocol

from bibscan.errors import BibscanError
from bibscan.records.base import Record


class CatalogueError(BibscanError):
    """A catalogue cannot be read or reached. The run goes on without it."""


class CatalogueRecord(Record, frozen=True):
    title: str = ""
    names: tuple[tuple[str, str], ...] = ()  # family and given
    container: str = ""
    place: str = ""
    publisher: str = ""
    year: str = ""

    def text(self) -> str:
        names = (part for name in self.names for part in name)
        return " ".join((self.title, *names, self.container, self.place, self.publisher, self.year))


class Catalogue(Protocol):
    def search(self, words: Sequence[str]) -> Sequence[CatalogueRecord]:
        """Raises CatalogueError."""
