"""The words of a name, and the shape that they make."""

import re
from functools import lru_cache

from bibscan.segment.fields.persons import vocabulary
from bibscan.segment.fields.settings import PersonSettings
from bibscan.text.folding import fold

# A shape has one of these letters for each word.
WORD = "w"
CAPITALS = "C"  # in capitals or small capitals, which mark a surname
INITIALS = "i"
SHORT = "S"  # two or three bare capitals: a surname ("KUT") or initials ("Doe JR")
PARTICLE = "p"
SUFFIX = "x"
AND = "&"
MAYBE_AND = "y"
INSTITUTION = "O"

_DIGRAPHS = "Th|Ph|Ch|Chr|Sh|Zh|Kh|Ju|Ja|Yu|Ya|St|Sp|Fr|Wm|Cl|Gy|Zs|Sz"
_INITIALS = re.compile(rf"(?:-?[^\W\d_]{{1,3}}\.)+(?:-?[^\W\d_])?|[^\W\d_](?:-[^\W\d_]\.?)*|(?:{_DIGRAPHS})")


class WordClasses:
    def __init__(self, settings: PersonSettings) -> None:
        self._particles = vocabulary.PARTICLES | {fold(word) for word in settings.particles}
        self._institutions = vocabulary.INSTITUTION_WORDS | {
            fold(word) for word in settings.institution_words
        }
        self.of = lru_cache(maxsize=1 << 16)(self._classify)

    def _classify(self, word: str) -> str:
        key = fold(word).replace("’", "'")
        lower = word.islower()
        if (lower and key in vocabulary.CONJUNCTIONS) or word in ("&", "AND", "UND", "ET"):
            return AND
        if lower and key in vocabulary.WEAK_CONJUNCTIONS:
            return MAYBE_AND
        if key in self._particles and (
            lower or not (key in vocabulary.AMBIGUOUS_PARTICLES or word.isupper())
        ):
            return PARTICLE
        if key in vocabulary.SUFFIXES and word not in ("JR", "S.J.", "O.P.", "IV"):
            return SUFFIX
        if key.strip(".()") in self._institutions or (lower and key in vocabulary.FUNCTION_WORDS):
            return INSTITUTION
        return _by_letters(word)


def _by_letters(word: str) -> str:
    if _INITIALS.fullmatch(word) and (word[0].isupper() or word[0] == "-" or len(word) <= 2):
        is_short_name = word[-1] == "." and word[:-1].isalpha() and len(word) > 2
        if not is_short_name or re.fullmatch(_DIGRAPHS, word[:-1]):
            return INITIALS
    letters = word.rstrip(".")
    if letters.isupper():
        return SHORT if len(letters.replace("-", "")) <= 3 else CAPITALS
    return CAPITALS if sum(map(str.isupper, letters)) > 2 + letters.count("-") else WORD
