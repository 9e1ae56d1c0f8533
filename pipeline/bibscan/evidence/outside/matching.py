"""Chooses an entry's records by the paper's query and relevance, and finds their values in the entry."""

import logging
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from bibscan.evidence.keys import Keyed, keys_in, words_in
from bibscan.evidence.outside.local import LocalCatalogue, read_catalogue
from bibscan.evidence.outside.record import Catalogue, CatalogueError, CatalogueRecord
from bibscan.evidence.outside.sru import SruCatalogue
from bibscan.evidence.settings import CatalogueSettings
from bibscan.evidence.share import Marks

log = logging.getLogger(__name__)

_QUERY_WORDS, _SHORTEST_WORD = 6, 3
_BEST_RECORDS, _LEAST_RELEVANCE = 2, 0.3
_LEAST_FOUND = 0.7  # of a value's words
_COMPARED = 200  # tokens


class OutsideCatalogue:
    def __init__(self, files: Sequence[Path], settings: CatalogueSettings, cache: Path) -> None:
        self.failures: set[str] = set()
        records: list[CatalogueRecord] = []
        for path in files:
            try:
                records += read_catalogue(path)
            except CatalogueError as error:
                self._report(error)
        self._catalogues: list[Catalogue] = [LocalCatalogue(records)]
        if settings.sru:
            self._catalogues.append(SruCatalogue(settings.sru, settings, cache))

    def mark(self, batch: Keyed, marks: Marks) -> None:
        for index, entry in enumerate(batch.entries):
            keys, offset = batch.of_entry(index)[:_COMPARED], batch.offsets[index]
            for record in most_relevant(self._search(query_for(entry.text)), keys):
                for field, (first, stop) in _values_in(keys, record):
                    marks.run(f"Catalogue{field}", offset + first, offset + stop)

    def _search(self, query: Sequence[str]) -> list[CatalogueRecord]:
        records: list[CatalogueRecord] = []
        for catalogue in self._catalogues if query else ():
            try:
                records += catalogue.search(query)
            except CatalogueError as error:
                self._report(error)
        return records

    def _report(self, error: CatalogueError) -> None:
        if str(error) not in self.failures:
            log.warning("%s; going on without it", error)
            self.failures.add(str(error))


def query_for(text: str) -> list[str]:
    """No catalogue knows the entry's running number, so a leading number is left out."""
    words = words_in(text)
    words = words[1:] if words and words[0][0].isdecimal() else words
    return [word for word in words if len(word) >= _SHORTEST_WORD][:_QUERY_WORDS]


def most_relevant(records: Sequence[CatalogueRecord], keys: Sequence[str]) -> list[CatalogueRecord]:
    """Relevance is the share of the entry's tokens that the record has too."""
    relevance = {
        record: sum(map(set(keys_in(record.text())).__contains__, keys)) / len(keys) for record in records
    }
    relevant = [record for record in relevance if relevance[record] > _LEAST_RELEVANCE]
    return sorted(relevant, key=relevance.__getitem__, reverse=True)[:_BEST_RECORDS]


def _values_in(keys: list[str], record: CatalogueRecord) -> Iterator[tuple[str, tuple[int, int]]]:
    """A word that the title shares with another value, as a place or year may be, is the title's."""
    keys = keys.copy()
    values = {
        "Title": record.title,
        "Container": record.container,
        "Publisher": record.publisher,
        "Place": record.place,
        "Year": record.year,
    }
    for field, value in values.items():
        if run := _value_run(keys, keys_in(value)):
            yield field, run
            keys[run[0] : run[1]] = [""] * (run[1] - run[0])
    for family, given in record.names:
        if run := _name_run(keys, keys_in(family), keys_in(given)):
            yield "Name", run


def _value_run(keys: list[str], value: list[str]) -> tuple[int, int] | None:
    """From the first word found to the last, if little is missing or lies between them."""
    blocks = SequenceMatcher(None, keys, value, autojunk=False).get_matching_blocks()[:-1]
    if not blocks:
        return None
    first, stop = blocks[0].a, blocks[-1].a + blocks[-1].size
    if sum(block.size for block in blocks) < _LEAST_FOUND * max(len(value), stop - first):
        return None
    # A misread first word still belongs to the value.
    misread = (
        blocks[0].b == 1 and first > 0 and Levenshtein.normalized_similarity(keys[first - 1], value[0]) > 0.6
    )
    return first - misread, stop


def _name_run(keys: list[str], family: list[str], given: list[str]) -> tuple[int, int] | None:
    """The family name, with the given names or their initials on either side."""
    at = next((at for at in range(len(keys)) if family and keys[at : at + len(family)] == family), None)
    if at is None:
        return None
    first, stop = at, at + len(family)
    for name in given:
        if stop < len(keys) and _is_same_given(keys[stop], name):
            stop += 1
    for name in reversed(given) if stop == at + len(family) else ():
        if first > 0 and _is_same_given(keys[first - 1], name):
            first -= 1
    return first, stop


def _is_same_given(key: str, other: str) -> bool:
    return key == other or key == other[:1] or key[:1] == other
