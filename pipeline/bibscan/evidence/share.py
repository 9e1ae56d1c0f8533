"""What the corpus says about one run of entries. It is all that the segment stage sees of the others."""

from collections import defaultdict

import numpy as np

from bibscan.records.base import Record
from bibscan.segment.labelling import Facts
from bibscan.segment.tokens import Bools, Tokens

_RUNS = ("KnownName", "KnownJournal", "KnownPlace", "Matching")
_CATALOGUE = ("Title", "Name", "Container", "Place", "Publisher", "Year")

# All that a rule file can declare as `fact Name(entry, position)`.
FACTS = (
    *("KnownGiven", "Parting", "CommonWord", "KnownPair", "Echoed", "TwinGap"),
    *(
        name + suffix
        for name in (*_RUNS, *(f"Catalogue{field}" for field in _CATALOGUE))
        for suffix in ("", "Start", "End")
    ),
)


class Evidence(Record, frozen=True):
    cues: dict[str, list[int]] = {}  # for each fact the tokens where it holds, counted through all entries
    surnames: dict[str, str] = {}  # the right spelling for each misread one, by `mending.reading`

    def facts(self, tokens: Tokens) -> Facts:
        masks = {name: np.zeros(len(tokens), np.bool_) for name in self.cues}
        for name, where in self.cues.items():
            masks[name][where] = True
        return Facts(masks)


class Marks:
    """Collects the cues of an `Evidence`."""

    def __init__(self) -> None:
        self.cues: defaultdict[str, list[int]] = defaultdict(list)

    def token(self, fact: str, index: int) -> None:
        self.cues[fact].append(index)

    def where(self, fact: str, mask: Bools) -> None:
        self.cues[fact] += np.flatnonzero(mask).tolist()

    def run(self, fact: str, first: int, stop: int) -> None:
        self.cues[fact] += range(first, stop)
        self.cues[f"{fact}Start"].append(first)
        self.cues[f"{fact}End"].append(stop - 1)
