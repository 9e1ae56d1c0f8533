"""Where entries that open alike go on differently. Works of one author part at the end of the name."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from bibscan.evidence.keys import Keyed, keys_in
from bibscan.evidence.share import Marks
from bibscan.records.entry import Entry

_SHORTEST, _LONGEST = 2, 3  # words
_CHARACTERS = 60  # that nearly always hold a number, the longest opening and the next word
_SEVERAL = ""


class Openings:
    def __init__(self) -> None:
        self._next_word: dict[str, str] = {}

    def add(self, entries: Sequence[Entry]) -> None:
        for entry in entries:
            keys = keys_in(entry.text[:_CHARACTERS])
            for length, opening in _openings(keys):
                if self._next_word.setdefault(opening, keys[length]) != keys[length]:
                    self._next_word[opening] = _SEVERAL

    def mark(self, batch: Keyed, marks: Marks) -> None:
        for start, stop in pairwise(batch.offsets):
            for length, opening in _openings(batch.keys[start : min(stop, start + _LONGEST + 2)]):
                if self._next_word.get(opening) == _SEVERAL:
                    marks.token("Parting", start + length - 1)


def _openings(keys: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The first few words after an entry's number, and the position of the word that follows them."""
    first = 1 if keys and keys[0].isdecimal() else 0
    for end in range(first + _SHORTEST, min(first + _LONGEST + 1, len(keys))):
        yield end, " ".join(keys[first:end])
