"""What the word and phrase declarations say about each word. A word is matched once, in whichever batch."""

import re
from collections.abc import Sequence
from itertools import filterfalse

import numpy as np

from bibscan.segment.mln.compiler.matchers import Matcher
from bibscan.segment.tokens import Bools
from bibscan.text.folding import fold, latinise

_MOST_WORDS = 1_000_000
_WORTH_JOINING = 2000  # words
_NO_MARKS = bytes(set(range(256)) - set(b"\1\n"))
_MAY_SEE_BREAKS = re.compile(r"\\(?![dw])\w|\[\^|\(\?(?!:)|[\x00-\x1f]")


class Lexicon:
    def __init__(self, matchers: Sequence[Matcher]) -> None:
        self._matchers = matchers
        self._forget()

    def look_up(self, words: list[str]) -> tuple[list[str], dict[Matcher, Bools]]:
        """The keys of distinct words, and for each matcher which of them it matches, or may begin with."""
        if len(self._keys) > _MOST_WORDS:
            self._forget()
        self._learn(list(filterfalse(self._numbers.__contains__, words)))
        numbers = list(map(self._numbers.__getitem__, words))
        matches = self._matches.take(np.array(numbers, np.int64), axis=1)
        return list(map(self._keys.__getitem__, numbers)), dict(zip(self._matchers, matches, strict=True))

    def _forget(self) -> None:
        self._numbers: dict[str, int] = {}
        self._keys: list[str] = []
        self._matches = np.empty((len(self._matchers), 0), np.bool_)

    def _learn(self, words: list[str]) -> None:
        latin = list(map(latinise, words))
        keys = list(map(fold, latin))
        lines = "\n".join(["", *latin])
        numbers = {key: number for number, key in enumerate(keys)}
        key_of_word = np.fromiter(map(numbers.__getitem__, keys), np.int64, len(keys))
        matches = np.zeros((len(self._matchers), len(words)), np.bool_)
        for row, matcher in zip(matches, self._matchers, strict=True):
            row[[numbers[key] for key in matcher.phrases.keys() & numbers.keys()]] = True
            row[:] = row[key_of_word]
            for pattern in matcher.patterns:
                row |= matching(pattern, latin, lines)
        self._numbers.update(zip(words, range(len(self._keys), len(self._keys) + len(words)), strict=True))
        self._keys += keys
        self._matches = np.hstack([self._matches, matches])


def matching(pattern: re.Pattern[str], words: list[str], lines: str) -> Bools:
    """`lines` has each word after a line break. One search through that is faster than a call for each."""
    if len(words) < _WORTH_JOINING or pattern.groups or _MAY_SEE_BREAKS.search(pattern.pattern):
        return np.frombuffer(bytes(map(bool, map(pattern.fullmatch, words))), np.bool_)
    # Each word that matches becomes a 1 with its line break, and of each other only the break is kept.
    marked = re.sub(rf"\n(?:{pattern.pattern})$", "\1", lines, flags=pattern.flags | re.MULTILINE)
    return np.asarray(np.frombuffer(marked.encode().translate(None, _NO_MARKS), np.uint8) == 1)
