"""What the running text of titles and comments teaches about words."""

from collections.abc import Iterator

import numpy as np

from bibscan.evidence.keys import Keyed
from bibscan.evidence.share import Marks
from bibscan.segment.tokens import Bools


class Vocabulary:
    def __init__(self) -> None:
        self._common: set[str] = set()
        self._pairs: set[str] = set()

    def add(self, batch: Keyed) -> None:
        tokens = batch.tokens
        spaced = tokens.followed_by(" ".__eq__)
        plain = (
            tokens.where(str.islower) & spaced & tokens.preceded_by(" ".__eq__) & ~tokens.styled("smallcaps")
        )
        self._common.update(batch.distinct[word] for word in np.unique(tokens.word[plain]).tolist())
        # After a small word, as in "von Ziya Gökalp", a pair is not a given name and a title's first word.
        in_prose = np.roll(plain & tokens.where(lambda word: len(word) > 1), 1) & (tokens.position > 0)
        self._pairs.update(pair for _, pair in _pairs(batch, in_prose))

    def mark(self, batch: Keyed, marks: Marks) -> None:
        tokens = batch.tokens
        common = np.array([key in self._common for key in batch.distinct], np.bool_)
        marks.where("CommonWord", common[tokens.word] & batch.capitalised)
        for index, pair in _pairs(batch, ~np.roll(tokens.where(str.islower), 1)):
            if pair in self._pairs:
                marks.token("KnownPair", index)


def _pairs(batch: Keyed, among: Bools) -> Iterator[tuple[int, str]]:
    """Two capitalised words with a space between them, and the index of the first."""
    tokens, keys = batch.tokens, batch.keys
    following = np.roll(batch.capitalised & (tokens.position > 0), -1)
    for index in np.flatnonzero(
        among & batch.capitalised & following & tokens.followed_by(str.isspace)
    ).tolist():
        yield index, f"{keys[index]} {keys[index + 1]}"
