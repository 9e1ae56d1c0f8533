"""The reduced alphabet: key words and word classes, the shapes of all other words, and punctuation."""

from collections import Counter

import numpy as np

from bibscan.segment.learning.columns import Codes, Directory, coded, joined
from bibscan.segment.learning.lexicon import PhraseFinder
from bibscan.segment.learning.spelling import NUMBERS, Spelling, shape

KEY_WORD_COUNT = 4  # a word as common as this in the training entries is a symbol of its own


def key_words(spelling: Spelling) -> tuple[str, ...]:
    counts: Counter[str] = Counter()
    tokens = spelling.tokens
    for word, folded, count in zip(
        tokens.words, spelling.folded, np.bincount(tokens.word).tolist(), strict=True
    ):
        if shape(word) not in (*NUMBERS, "initial"):
            counts[folded] += count
    return tuple(sorted(word for word, count in counts.items() if count >= KEY_WORD_COUNT))


class Alphabet:
    def __init__(self, finder: PhraseFinder, words: tuple[str, ...]) -> None:
        self._finder = finder
        self._words = Directory(np.unique(coded(words)))

    def classes(self, spelling: Spelling) -> Codes:
        """Such as "month", "four digits" or "capitalised and a place"."""
        lists = self._finder.find(spelling.tokens, spelling.word)
        listed = joined(spelling.shape, lists["place"], lists["given"], lists["publisher"] & ~lists["place"])
        return np.where(
            spelling.marker, spelling.marker, np.where(spelling.shaped("capitalised"), listed, spelling.shape)
        )

    def symbols(self, spelling: Spelling, classes: Codes) -> Codes:
        """A key word stands for itself, and any other word for its class."""
        is_key = (self._words.find(spelling.word) >= 0) & ~spelling.shaped("initial")
        return np.where(is_key, joined(classes, spelling.word), classes)
