"""Where entries that open alike go on differently. Works of one author part at the end of the name."""

import re
from collections.abc import Sequence
from itertools import pairwise

from bibscan.evidence.keys import Keyed, key_of
from bibscan.evidence.share import Marks
from bibscan.records.entry import Entry

_WORD = r"([\w\u0300-\u036f]++)"
_FIRST_WORDS = re.compile(rf"\W*+(?:\d++\W++)?+{_WORD}\W++{_WORD}\W++{_WORD}\W++{_WORD}")


class Openings:
    def __init__(self) -> None:
        self._next_word: dict[tuple[str, ...], str] = {}
        self._parting: set[tuple[str, ...]] = set()

    def add(self, entries: Sequence[Entry]) -> None:
        for match in filter(None, (_FIRST_WORDS.match(entry.text) for entry in entries)):
            first, second, third, fourth = map(key_of, match.groups())
            for opening, word in (((first, second), third), ((first, second, third), fourth)):
                if self._next_word.setdefault(opening, word) != word:
                    self._parting.add(opening)

    def mark(self, batch: Keyed, marks: Marks) -> None:
        keys = batch.keys
        for start, stop in pairwise(batch.offsets):
            first = start + (start < stop and keys[start].isdecimal())
            for end in (first + 2, first + 3):
                if end < stop and tuple(keys[first:end]) in self._parting:
                    marks.token("Parting", end - 1)
