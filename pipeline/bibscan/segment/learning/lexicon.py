"""The word lists that a model was trained with. It keeps them, so that it never changes its answers."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from bibscan.files.toml import read_toml
from bibscan.records.base import Record
from bibscan.segment.learning.columns import Codes, coded, joined, shifted
from bibscan.segment.learning.vocabulary import MODELS, vocabularies
from bibscan.segment.tokens import Bools, Tokens
from bibscan.text.folding import fold

LONGEST_PHRASE = 4  # words

_WORD = re.compile(r"[^\W_]+")
_LISTS = {
    "given": ("given",),
    "family": ("family",),
    "place": ("place", "region"),
    "publisher": ("publisher",),
    "journal": ("journal", "abbreviation"),
    "common": ("noun", "adjective"),
}


class Lexicon(Record, frozen=True):
    markers: dict[str, str]  # a folded word's class
    lists: dict[str, tuple[str, ...]]  # phrases: folded words, with a space between them


def shipped_lexicon() -> Lexicon:
    classes = reversed(read_toml(MODELS / "markers.toml").items())
    markers = {fold(word): name for name, words in classes for word in words.split()}
    languages = vocabularies().values()
    lists = {
        name: _phrases(item for words in languages for source in sources for item in words.get(source, ()))
        for name, sources in _LISTS.items()
    }
    return Lexicon(markers, lists)


class PhraseFinder:
    def __init__(self, lexicon: Lexicon) -> None:
        self._codes = {name: _codes_by_length(phrases) for name, phrases in lexicon.lists.items()}

    def find(self, tokens: Tokens, words: Codes) -> dict[str, Bools]:
        """For each list, the tokens that lie in one of its phrases."""
        ahead = [shifted(tokens, words, distance) for distance in range(LONGEST_PHRASE)]
        found = {name: np.zeros(len(tokens), np.bool_) for name in self._codes}
        for length in range(1, LONGEST_PHRASE + 1):
            distinct, index = np.unique(joined(*ahead[:length]), return_inverse=True)
            for name, known in self._codes.items():
                if length in known:
                    starts = np.flatnonzero(np.isin(distinct, known[length], assume_unique=True)[index])
                    found[name][starts[:, None] + np.arange(length)[None, :]] = True
        return found


def _phrases(items: Iterable[str]) -> tuple[str, ...]:
    phrases = (_WORD.findall(fold(item)) for item in items if "{" not in item)
    return tuple(sorted({" ".join(words) for words in phrases if 0 < len(words) <= LONGEST_PHRASE}))


def _codes_by_length(phrases: Iterable[str]) -> dict[int, Codes]:
    by_length = defaultdict(list)
    for words in map(str.split, phrases):
        by_length[len(words)].append(words)
    return {
        length: np.unique(joined(*map(coded, zip(*group, strict=True))))
        for length, group in by_length.items()
        if length
    }
