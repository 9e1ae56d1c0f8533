"""What the running text of titles and comments teaches about words."""

from collections.abc import Sequence

import numpy as np

from bibscan.evidence.keys import Keyed, key_of
from bibscan.evidence.settings import compiled
from bibscan.evidence.share import Marks
from bibscan.records.entry import Entry
from bibscan.text.folding import for_patterns

# After a small word, as in "von Ziya Gökalp", two capitalised ones are not a given name and a title's start.
_PAIR = compiled(r" \p{Ll}{2,}+ (\p{Lu}\w++) (?=(\p{Lu}\w+))")


class Vocabulary:
    def __init__(self) -> None:
        self._common: set[str] = set()
        self._pairs: set[tuple[str, str]] = set()

    def add(self, entries: Sequence[Entry]) -> None:
        text = for_patterns("\n".join(entry.text for entry in entries))
        words = set(text.split(" "))
        self._common.update(map(key_of, filter(str.islower, filter(str.isalpha, words))))
        self._pairs.update((key_of(first), key_of(second)) for first, second in _PAIR.findall(text))

    def mark(self, batch: Keyed, marks: Marks) -> None:
        tokens, keys = batch.tokens, batch.keys
        marks.where("CommonWord", batch.among(self._common) & batch.capitalised)
        following = np.roll(batch.capitalised & (tokens.position > 0), -1)
        pairs = batch.capitalised & following & tokens.followed_by(str.isspace)
        for at in np.flatnonzero(pairs).tolist():
            if (keys[at], keys[at + 1]) in self._pairs:
                marks.token("KnownPair", at)
