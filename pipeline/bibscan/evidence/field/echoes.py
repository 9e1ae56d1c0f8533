"""Words that an entry's translation repeats. They are mostly names, and perhaps transcribed otherwise."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bibscan.evidence.keys import Keyed, key_of
from bibscan.segment.tokens import Bools, Ints

# Letters that one transcription has for those of another: Mehmet and Meḥmed, Celâl and Ǧalāl, Ömer and ʿUmar.
_SOUNDS = str.maketrans("bdcjqweoy", "ptggkvaui")
_DOUBLED = re.compile(r"(.)\1")
_GLUED = re.compile(r"^[^\W\d][a-z]{1,3}(?=[^\W\da-z])")
_STEM = 4


def echoed(batch: Keyed, translations: Sequence[re.Pattern[str]]) -> Bools:
    """Capitalised words outside the translation that begin like one in it."""
    tokens = batch.tokens
    inside = tokens.mask(
        [
            (index, *match.span("this"))
            for pattern in translations
            for index, entry in enumerate(batch.entries)
            for match in pattern.finditer(entry.text)
            if match["this"]
        ]
    )
    stems = list(map(_stem, tokens.words))
    numbers = {"": 0}

    def in_entries(words: list[str]) -> Ints:
        number = np.array([numbers.setdefault(word, len(numbers)) for word in words], np.int64)
        return np.asarray(number[tokens.word] * len(batch.entries) + tokens.entry)

    # A short name may have grown together with the next: "Ali Rıza" and "ʿAlīriżā".
    whole, short = in_entries(stems), in_entries([stem[: _STEM - 1] for stem in stems])
    asked = ~inside & (whole >= len(batch.entries))
    found = np.zeros(len(tokens), np.bool_)
    found[asked] = np.isin(whole[asked], np.concatenate([whole[inside], short[inside]]))

    # The translation may abbreviate the one or two given names before a surname.
    letters = in_entries([key[:1] for key in batch.distinct])
    initials = letters[inside & batch.capitalised & tokens.where(lambda word: len(word) == 1)]
    abbreviated = ~inside & batch.capitalised & np.isin(letters, initials)
    for _ in range(2):
        found |= abbreviated & np.roll(found & (tokens.position > 0), -1)
    return found


@lru_cache(maxsize=1 << 18)
def _stem(word: str) -> str:
    """Empty for a word that is no name. OCR may have glued a small word to its front, as in "vonNabi"."""
    if word.islower() or len(word) < _STEM - 1 or not word.isalpha():
        return ""
    if (glued := _GLUED.match(word)) and word[glued.end()].isupper():
        word = word[glued.end() :]
    return _DOUBLED.sub(r"\1", key_of(word).translate(_SOUNDS))[:_STEM]
