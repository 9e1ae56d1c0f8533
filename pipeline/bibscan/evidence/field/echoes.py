"""Words that an entry's translation repeats. They are mostly names, and perhaps transcribed otherwise."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bibscan.evidence.keys import Keyed, key_of
from bibscan.segment.tokens import Bools, Tokens

# Letters that one transcription has for those of another: Mehmet and Meḥmed, Celâl and Ǧalāl, Ömer and ʿUmar.
_SOUNDS = bytes.maketrans(b"bdcjqweoy", b"ptggkvaui")
_DOUBLED = re.compile(rb"(.)(?=\1)")
_GLUED = re.compile(r"[^\W\d][a-z]{1,3}(?=[^\W\da-z])")
_STEM, _SHORTEST_STEM = 4, 3  # letters
_EARLY = 24  # tokens: later ones are past any list of authors


def echoed(batch: Keyed, translations: Sequence[re.Pattern[str]]) -> Bools:
    """Capitalised words early in an entry that begin like one in its translation."""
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
    translated = np.bincount(tokens.entry[inside], minlength=len(batch.entries))[tokens.entry] > 0
    asked = batch.capitalised & translated & ~inside & (tokens.position < _EARLY)
    repeated = set(_stems(tokens, inside & ~tokens.where(str.islower)))
    # A short name may have grown together with the next: "Ali Rıza" and "ʿAlīriżā".
    repeated |= {(entry, stem[:_SHORTEST_STEM]) for entry, stem in repeated}
    stems = _stems(tokens, asked)
    found, abbreviated = np.zeros((2, len(tokens)), np.bool_)
    found[asked] = [len(stem) >= _SHORTEST_STEM and (entry, stem) in repeated for entry, stem in stems]

    # The translation may abbreviate the one or two given names before a surname.
    abbreviated[asked] = [(entry, stem[:1]) in repeated for entry, stem in stems]
    for _ in range(2):
        found |= abbreviated & np.roll(found & (tokens.position > 0), -1)
    return found


def _stems(tokens: Tokens, chosen: Bools) -> list[tuple[int, bytes]]:
    """Each with the index of its entry."""
    words = map(tokens.words.__getitem__, tokens.word[chosen].tolist())
    return list(zip(tokens.entry[chosen].tolist(), map(_stem, words), strict=True))


@lru_cache(maxsize=1 << 18)
def _stem(word: str) -> bytes:
    """Empty for a number. OCR may have glued a small word to a name, as in "vonNedim"."""
    if not word.istitle() and (glued := _GLUED.match(word)) and word[glued.end()].isupper():
        word = word[glued.end() :]
    return _DOUBLED.sub(b"", key_of(word)[: 2 * _STEM].encode().translate(_SOUNDS, b"0123456789"))[:_STEM]
