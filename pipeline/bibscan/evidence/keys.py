"""Keys under which a word meets its other readings, whatever case, diacritics and look-alikes OCR gave it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterable
from functools import cached_property, lru_cache

import numpy as np
from rapidfuzz.distance import Levenshtein

from bibscan.segment.tokens import Bools, Tokens
from bibscan.text.folding import fold, latinise

_WORD = re.compile(r"[^\W_]+")
_LOOK_ALIKES = str.maketrans("l105", "iios")


@lru_cache(maxsize=1 << 18)
def key_of(word: str) -> str:
    """One for "YILDIZ", "Yıldız" and "Ylldiz"."""
    folded = fold(latinise(word))
    return folded if folded.isdecimal() else folded.translate(_LOOK_ALIKES).replace("rn", "m")


def words_in(text: str) -> list[str]:
    return [text] if text.isalpha() else _WORD.findall(unicodedata.normalize("NFC", text))


def keys_in(text: str) -> list[str]:
    return list(map(key_of, words_in(text)))


class Keyed:
    """A batch of entries as tokens, with the key of each."""

    def __init__(self, tokens: Tokens) -> None:
        self.entries = tokens.entries
        self.tokens = tokens
        self.distinct = list(map(key_of, self.tokens.words))  # one for each of `tokens.words`
        self.offsets: list[int] = self.tokens.offsets.tolist()

    @cached_property
    def keys(self) -> list[str]:
        keys: list[str] = np.array(self.distinct, object)[self.tokens.word].tolist()
        return keys

    @cached_property
    def capitalised(self) -> Bools:
        return self.tokens.where(lambda word: word.lstrip("ʿʾ")[:1].isupper())

    def among(self, keys: Container[str]) -> Bools:
        """Which tokens have one of these keys."""
        found = np.frombuffer(bytes(map(keys.__contains__, self.distinct)), np.bool_)
        return found[self.tokens.word]

    def of_entry(self, index: int) -> list[str]:
        return self.keys[self.offsets[index] : self.offsets[index + 1]]


class NearKeys:
    """Finds the keys that are one letter off. Two such keys are equal once a letter is left out."""

    _SHORTEST = 5  # among shorter words, one letter makes another word
    _LONGEST = 40

    def __init__(self, keys: Iterable[str]) -> None:
        self._by_remainder: defaultdict[str, list[str]] = defaultdict(list)
        for key in keys:
            for remainder in self._remainders(key):
                self._by_remainder[remainder].append(key)

    def near(self, key: str) -> list[str]:
        others = set().union(*filter(None, map(self._by_remainder.get, self._remainders(key))))
        return sorted(other for other in others if Levenshtein.distance(key, other) == 1)

    def _remainders(self, key: str) -> list[str]:
        if not self._SHORTEST <= len(key) <= self._LONGEST:
            return []
        return [key[:at] + key[at + 1 :] for at in range(len(key) + 1)]
