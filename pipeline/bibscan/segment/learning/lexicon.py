"""The word lists that a model was trained with. It keeps them, so that it never changes its answers."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from bibscan.files.toml import read_toml
from bibscan.records.base import Record
from bibscan.segment.learning.columns import Codes, Directory, coded, joined, shifted
from bibscan.segment.learning.vocabulary import MODELS, vocabularies
from bibscan.segment.tokens import Bools, Ints, Tokens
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
        self._names = list(lexicon.lists)
        member_of: dict[int, dict[str, int]] = defaultdict(lambda: defaultdict(int))  # one bit for each list
        for bit, phrases in enumerate(lexicon.lists.values()):
            for phrase in phrases:
                member_of[phrase.count(" ") + 1][phrase] |= 1 << bit
        self._by_length = {length: _directory(phrases) for length, phrases in member_of.items()}

    def find(self, tokens: Tokens, words: Codes) -> dict[str, Bools]:
        """For each list, the tokens that lie in one of its phrases."""
        ahead = [shifted(tokens, words, distance) for distance in range(max(self._by_length, default=0))]
        found = np.zeros(len(tokens), np.int64)
        for length, (directory, lists) in self._by_length.items():
            starting = lists[directory.find(joined(*ahead[:length]))]
            for distance in range(length):
                found |= np.roll(starting, distance)
        return {name: found >> bit & 1 > 0 for bit, name in enumerate(self._names)}


def _phrases(items: Iterable[str]) -> tuple[str, ...]:
    phrases = (_WORD.findall(fold(item)) for item in items if "{" not in item)
    return tuple(sorted({" ".join(words) for words in phrases if 0 < len(words) <= LONGEST_PHRASE}))


def _directory(phrases: dict[str, int]) -> tuple[Directory, Ints]:
    """Of phrases of one length. The last of the values is for a phrase that is not found."""
    codes = joined(*map(coded, zip(*(phrase.split(" ") for phrase in phrases), strict=True)))
    order = np.argsort(codes)
    return Directory(codes[order]), np.append(np.array(list(phrases.values()))[order], 0)
