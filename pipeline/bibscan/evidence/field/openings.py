"""Where entries that open alike go on differently. Works of one author part at the end of the name."""

from collections.abc import Iterator
from itertools import pairwise

from bibscan.evidence.keys import Keyed
from bibscan.evidence.share import Marks

_SHORTEST, _LONGEST = 2, 4  # words
_SEVERAL = ""


class Openings:
    def __init__(self) -> None:
        self._next_word: dict[str, str] = {}

    def add(self, batch: Keyed) -> None:
        for index, opening in _openings(batch):
            word = batch.keys[index + 1]
            if self._next_word.setdefault(opening, word) != word:
                self._next_word[opening] = _SEVERAL

    def mark(self, batch: Keyed, marks: Marks) -> None:
        for index, opening in _openings(batch):
            if self._next_word.get(opening) == _SEVERAL:
                marks.token("Parting", index)


def _openings(batch: Keyed) -> Iterator[tuple[int, str]]:
    """The first few words of each entry after its number, with the index of the last."""
    keys = batch.keys
    for start, stop in pairwise(batch.offsets):
        first = start + (start < stop and keys[start].isdecimal())
        for end in range(first + _SHORTEST, min(first + _LONGEST + 1, stop)):
            yield end - 1, " ".join(keys[first:end])
