"""The runs to be scored: made here and now, or read from a file."""

import logging
from collections import defaultdict, deque
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bibscan.errors import UsageError
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.learning.examples import read_examples
from bibscan.segment.stage import Segmentation

log = logging.getLogger(__name__)


class Run(NamedTuple):
    name: str
    entries: list[Entry]  # in the order of the labelled ones


class Setup(NamedTuple):
    name: str
    profile: Profile
    method: str | None = None
    model: Path | None = None

    def run(self, gold: Sequence[Entry]) -> Run:
        """The segmenter gets to see none of the labels."""
        bare = [Entry(entry.text, entry.id, entry.doc, styles=entry.styles) for entry in gold]
        return Run(self.name, Segmentation(self.profile, self.method, self.model).entries(bare))


def read_run(path: Path, gold: Sequence[Entry]) -> Run:
    """Entries are paired by their text. One that the file lacks counts as having no fields."""
    by_text: dict[str, deque[Entry]] = defaultdict(deque)
    for entry in read_examples(path):
        by_text[entry.text].append(entry)
    found = [by_text[entry.text].popleft() if by_text[entry.text] else None for entry in gold]
    missing = found.count(None)
    if missing == len(gold):
        raise UsageError(f"{path}: no entry has the text of one of the labelled entries")
    if missing:
        log.warning("%s lacks %d of the %d labelled entries; they count as wrong", path, missing, len(gold))
    return Run(
        str(path), [entry or Entry(labelled.text) for entry, labelled in zip(found, gold, strict=True)]
    )
