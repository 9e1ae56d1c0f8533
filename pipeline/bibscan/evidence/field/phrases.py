"""A hash index of names, journals or places, which remembers where each was seen."""

from collections.abc import Iterator, Sequence

import numpy as np

from bibscan.evidence.keys import Keyed, NearKeys
from bibscan.records.entry import Entry

EVERYWHERE = 0  # the source of a phrase that supports every entry, even the one that it comes from
_UNFINISHED = 1  # that of the beginning of a phrase
_MOST_WORDS = 12


def source_of(entry: Entry) -> int:
    return hash(entry.text)


class PhraseIndex:
    def __init__(self, *, tolerant: bool) -> None:
        """A `tolerant` index finds a phrase although one letter of a word is misread."""
        self._sources: dict[str, int] = {}
        self._words = NearKeys()
        self._tolerant = tolerant
        self._readings: dict[str, list[str]] = {}

    def add(self, keys: Sequence[str], source: int) -> None:
        if not 0 < len(keys) <= _MOST_WORDS:
            return
        phrase = ""
        for key in keys:
            phrase = f"{phrase} {key}"
            if phrase not in self._sources:
                self._sources[phrase] = _UNFINISHED
                self._words.add(key)
        self._sources[phrase] = source if self._sources[phrase] in (_UNFINISHED, source) else EVERYWHERE
        self._readings.clear()

    def find(self, batch: Keyed, shortest: int = 1) -> Iterator[tuple[int, int]]:
        """The longest runs of tokens that some other entry has as a phrase."""
        tokens = batch.tokens
        readings = [self._read(word, key) for word, key in zip(tokens.words, batch.distinct, strict=True)]
        known = np.array(list(map(bool, readings)), np.bool_)[tokens.word]
        opens = np.array([any(f" {key}" in self._sources for key in it) for it in readings], np.bool_)
        starts = np.flatnonzero(
            opens[tokens.word] & (np.roll(known, -1) if shortest > 1 else batch.capitalised)
        )
        words = tokens.word.tolist()
        stop = 0
        for first, entry in zip(starts.tolist(), tokens.entry[starts].tolist(), strict=True):
            if first >= stop:
                following = words[first : min(first + _MOST_WORDS, batch.offsets[entry + 1])]
                length = self._longest(map(readings.__getitem__, following), source_of(batch.entries[entry]))
                if length >= shortest:
                    stop = first + length
                    yield first, stop

    def _read(self, word: str, key: str) -> list[str]:
        if not self._tolerant or word.islower():
            return [key] * (key in self._words)
        if key not in self._readings:
            self._readings[key] = self._words.near(key)
        return self._readings[key]

    def _longest(self, readings: Iterator[list[str]], source: int) -> int:
        sources, longest, phrases = self._sources, 0, [""]
        for length, keys in enumerate(readings, start=1):
            phrases = [
                longer for phrase in phrases for key in keys if (longer := f"{phrase} {key}") in sources
            ]
            if not phrases:
                break
            for phrase in phrases:
                if sources[phrase] not in (_UNFINISHED, source):
                    longest = length
        return longest
