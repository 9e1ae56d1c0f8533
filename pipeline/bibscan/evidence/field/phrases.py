"""A hash index of names, journals or places, which remembers where each was seen."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

import numpy as np

from bibscan.evidence.keys import Keyed
from bibscan.records.entry import Entry
from bibscan.segment.tokens import Bools

T = TypeVar("T")

EVERYWHERE = 0  # the source of a phrase that supports every entry, even the one that it comes from
_UNFINISHED = 1  # that of the beginning of a phrase
_MOST_WORDS = 12


def source_of(entry: Entry) -> int:
    return hash(entry.text)


def note(sources: dict[T, int], value: T, source: int) -> None:
    """Remembers where a value was seen."""
    if sources.setdefault(value, source) != source:
        sources[value] = EVERYWHERE


class PhraseIndex:
    def __init__(self, phrases: Iterable[tuple[Sequence[str], int]]) -> None:
        """From the keys of each phrase, and its source."""
        self._sources: dict[str, int] = {}
        for keys, source in phrases:
            note(self._sources, " ".join(keys[:_MOST_WORDS]), source)
        for phrase in list(self._sources):
            while (phrase := phrase.rpartition(" ")[0]) and phrase not in self._sources:
                self._sources[phrase] = _UNFINISHED

    def find(self, batch: Keyed, starts: Bools) -> Iterator[tuple[int, int]]:
        """The longest runs of tokens that some other entry has as a phrase."""
        stop = 0
        for first, limit, source in _candidates(batch, starts & batch.among(self._sources)):
            if first >= stop and (length := self._longest(batch.keys[first:limit], source)):
                stop = first + length
                yield first, stop

    def find_misread(self, batch: Keyed, readings: Mapping[int, Iterable[str]]) -> Iterator[tuple[int, int]]:
        """Those that are found once a token is read in another way. They may begin a few tokens before it."""
        for at, others in readings.items():
            entry = int(batch.tokens.entry[at])
            start, limit = max(batch.offsets[entry], at - 3), min(batch.offsets[entry + 1], at + 4)
            keys, source = batch.keys[start:limit], source_of(batch.entries[entry])
            for keys[at - start] in others:
                for first in range(start, at + 1):
                    if (stop := first + self._longest(keys[first - start :], source)) > at:
                        yield first, stop

    def _longest(self, keys: Sequence[str], source: int) -> int:
        longest, phrase = 0, ""
        for length, key in enumerate(keys, start=1):
            phrase = f"{phrase} {key}" if phrase else key
            if (known := self._sources.get(phrase)) is None:
                break
            if known not in (_UNFINISHED, source):
                longest = length
        return longest


def _candidates(batch: Keyed, starts: Bools) -> Iterator[tuple[int, int, int]]:
    first = np.flatnonzero(starts)
    entry = batch.tokens.entry[first]
    limit = np.minimum(first + _MOST_WORDS, batch.tokens.offsets[entry + 1])
    sources = map(source_of, map(batch.entries.__getitem__, entry.tolist()))
    return zip(first.tolist(), limit.tolist(), sources, strict=True)
