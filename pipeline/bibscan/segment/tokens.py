"""The tokens that all segmenters share, held as arrays over a whole batch of entries.

A token is a run of letters and digits, or a ditto dash that opens an entry. What stands between two
tokens is a delimiter, so that "London:Routledge" and "1988;10:1-28" can be parted anywhere.
"""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from bibscan.records.entry import Entry
from bibscan.records.page import Style

Bools = NDArray[np.bool_]
Ints = NDArray[np.int64]

_WORD = r"[^\W_]+(?:[\u0300-\u036f\u00ad]+[^\W_]*)*"
_SPLIT = re.compile(f"({_WORD})")
_DITTO = re.compile(r"(\s*(?:\[?\d+[a-z]?[.\])]\s+)?)([-‐‑‒–—―−_⸺⸻]+(?: [-–—_]+)*)(?![^\W_A-Z])")
_GAP = re.compile(r"\t|\u2003|[^\S\n]{2}")


@dataclass(frozen=True)
class Tokens:
    """Token k of entry e has the index `offsets[e] + k` in every array."""

    entries: Sequence[Entry]
    offsets: Ints  # one more than there are entries
    start: Ints  # offsets into the entry's text
    end: Ints
    words: list[str]  # the distinct words, composed (NFC)
    word: Ints  # index into `words`
    delimiters: list[str]  # the distinct delimiters, as printed
    before: Ints  # index into `delimiters`
    after: Ints

    def __len__(self) -> int:
        return len(self.word)

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.offsets)

    @cached_property
    def entry(self) -> Ints:
        return np.repeat(np.arange(len(self.entries)), self.lengths)

    @cached_property
    def position(self) -> Ints:
        return np.arange(len(self)) - self.offsets[self.entry]

    @cached_property
    def gap_after(self) -> Bools:
        return self.followed_by(is_gap)

    def where(self, test: Callable[[str], object]) -> Bools:
        """Which tokens pass a test. It is asked once for each distinct word."""
        return _ask(test, self.words)[self.word]

    def followed_by(self, test: Callable[[str], object]) -> Bools:
        return _ask(test, self.delimiters)[self.after]

    def preceded_by(self, test: Callable[[str], object]) -> Bools:
        return _ask(test, self.delimiters)[self.before]

    def styled(self, style: Style) -> Bools:
        return self._styles[style]

    def covering(self, entries: Ints, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
        """For stretches of text, the first token and the one past the last whose middles lie inside."""
        base = self._text_offsets[entries]
        limit = self._text_offsets[entries + 1]
        first = np.searchsorted(self._middles, np.minimum(base + starts, limit))
        return first, np.maximum(first, np.searchsorted(self._middles, np.minimum(base + ends, limit)))

    def mask(self, stretches: Sequence[tuple[int, int, int]]) -> Bools:
        """Which tokens lie in any of the stretches, each given as (entry, start, end)."""
        first, stop = self.covering(*np.array(stretches, dtype=np.int64).reshape(-1, 3).T)
        size = len(self) + 1
        depth = np.cumsum(np.bincount(first, minlength=size) - np.bincount(stop, minlength=size))
        return depth[:-1] > 0

    @cached_property
    def _text_offsets(self) -> Ints:
        return np.cumsum([0, *(len(entry.text) for entry in self.entries)])

    @cached_property
    def _middles(self) -> Ints:
        middles: Ints = self._text_offsets[self.entry] + (self.start + self.end - 1) // 2
        return middles

    @cached_property
    def _styles(self) -> dict[Style, Bools]:
        stretches: dict[Style, list[tuple[int, int, int]]] = {style: [] for style in get_args(Style)}
        for index, entry in enumerate(self.entries):
            for start, end, style in entry.styles:
                stretches[style].append((index, start, end))
        return {style: self.mask(found) for style, found in stretches.items()}


def is_gap(delimiter: str) -> bool:
    return _GAP.search(delimiter) is not None


def tokenize(entries: Sequence[Entry]) -> Tokens:
    printed, between, counts = _Interned(), _Interned(), []
    for entry in entries:
        pieces = _split(entry.text)
        printed.add(pieces[1::2])
        between.add(pieces[::2])  # one more than the entry has tokens
        counts.append(len(pieces) // 2)
    offsets = np.cumsum([0, *counts])
    entry_of = np.repeat(np.arange(len(entries)), counts)
    spellings, spelling = printed.result()
    delimiters, delimiter = between.result()
    words, word = _composed(spellings)
    before = delimiter[np.arange(len(spelling)) + entry_of]
    after = delimiter[np.arange(len(spelling)) + entry_of + 1]
    width = _lengths(spellings)[spelling]
    reach = np.concatenate([[0], np.cumsum(width + _lengths(delimiters)[before])])
    end = reach[1:] - reach[offsets[entry_of]]
    return Tokens(entries, offsets, end - width, end, words, word[spelling], delimiters, before, after)


def _split(text: str) -> list[str]:
    """Delimiters and tokens by turns, beginning and ending with a delimiter."""
    if ditto := _DITTO.match(text):
        return [*_SPLIT.split(ditto[1]), ditto[2], *_SPLIT.split(text[ditto.end() :])]
    return _SPLIT.split(text)


class _Interned:
    """Numbers strings as they come, so that only the distinct ones are held."""

    def __init__(self) -> None:
        self._index: defaultdict[str, int] = defaultdict(count().__next__)
        self._numbers = array("q")

    def add(self, strings: Iterable[str]) -> None:
        self._numbers.extend(map(self._index.__getitem__, strings))

    def result(self) -> tuple[list[str], Ints]:
        return list(self._index), np.array(self._numbers, np.int64)


def _composed(spellings: list[str]) -> tuple[list[str], Ints]:
    """The distinct words, and that of each spelling. Mostly they are the same."""
    joined = " ".join(spellings)
    if "\u00ad" not in joined and unicodedata.is_normalized("NFC", joined):
        return spellings, np.arange(len(spellings))
    words = _Interned()
    words.add(unicodedata.normalize("NFC", text).replace("\u00ad", "") for text in spellings)
    return words.result()


def _lengths(strings: list[str]) -> Ints:
    return np.fromiter(map(len, strings), np.int64, len(strings))


def _ask(test: Callable[[str], object], strings: list[str]) -> Bools:
    return np.fromiter(map(bool, map(test, strings)), np.bool_, len(strings))
