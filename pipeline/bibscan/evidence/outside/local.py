"""A catalogue in files, searched through an index of its words."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.evidence.keys import key_of, keys_in
from bibscan.evidence.outside.csl import csl_records
from bibscan.evidence.outside.marc import marc_records, parse_xml
from bibscan.evidence.outside.record import CatalogueError, CatalogueRecord
from bibscan.files.decoding import decode

log = logging.getLogger(__name__)

_RAREST_WORDS = 3
_MOST_CANDIDATES = 200  # for one word: a search costs no more in a large catalogue than in a small one


class LocalCatalogue:
    def __init__(self, records: Iterable[CatalogueRecord]) -> None:
        self._records = list(records)
        self._keys = [frozenset(keys_in(record.text())) for record in self._records]
        self._holding: defaultdict[str, list[int]] = defaultdict(list)
        for number, keys in enumerate(self._keys):
            for key in keys:
                self._holding[key].append(number)

    def search(self, words: Sequence[str]) -> list[CatalogueRecord]:
        """The records that hold most of the words, as some of them may be misread."""
        keys = set(map(key_of, words))
        known = sorted((len(self._holding[key]), key) for key in keys if key in self._holding)
        numbers = {
            number for _, key in known[:_RAREST_WORDS] for number in self._holding[key][:_MOST_CANDIDATES]
        }
        return [self._records[it] for it in sorted(numbers) if 2 * len(keys & self._keys[it]) > len(keys)]


def read_catalogue(path: Path) -> list[CatalogueRecord]:
    """The format is told from the content."""
    try:
        records = _read(path)
    except OSError as error:
        raise CatalogueError(f"{path}: {error.strerror}") from error
    except UsageError as error:
        raise CatalogueError(str(error)) from error
    except CatalogueError as error:
        raise CatalogueError(f"{path}: {error}") from error
    if not any(record.title for record in records):
        raise CatalogueError(f"{path}: holds no record in CSL-JSON, BibTeX or MARCXML")
    return records


def _read(path: Path) -> list[CatalogueRecord]:
    content = path.read_bytes()
    if content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return marc_records(parse_xml(content.lstrip()))  # XML names its own encoding
    text = decode(content, str(path))
    if text.lstrip().startswith(("[", "{")):
        return csl_records(text)
    from bibscan.evidence.outside.bibtex import bibtex_records  # pybtex is slow to import

    records, problems = bibtex_records(text)
    for problem in problems:
        log.warning("%s: %s", path, problem)
    return records
