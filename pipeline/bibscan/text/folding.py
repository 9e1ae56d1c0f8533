"""Keys under which spellings of one word meet."""

import re
import unicodedata
from collections.abc import Callable

# Letters that Unicode does not decompose, and the marks of transliterated Arabic and Russian.
_PLAIN = str.maketrans(
    {"ı": "i", "ł": "l", "đ": "d", "ð": "d", "ø": "o", "ħ": "h", "ə": "e", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("ʿʾʻʼʹʺ\u00ad", "")
)
# Greek and Cyrillic letters that OCR puts for Latin ones.
_LATIN_TWINS = str.maketrans(
    "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοικντυρϊАВЕКМНОРСТХІЈаеорсухіј",
    "ABEZHIKMNOPTYXoikvtupïABEKMHOPCTXIJaeopcyxij",
)
_LATIN_LETTER = re.compile(r"[A-Za-z\u00c0-\u024f\u1e00-\u1eff]")
_OTHER_LETTER = re.compile(r"[\u0370-\u04ff\u1f00-\u1fff]")


class Translation(dict[int, str]):
    """A table for `str.translate` that works out each character when it is first met."""

    def __init__(self, translate: Callable[[str], str]) -> None:
        self._translate = translate

    def __missing__(self, code: int) -> str:
        self[code] = self._translate(chr(code))
        return self[code]


def _folded(letter: str) -> str:
    decomposed = unicodedata.normalize("NFKD", letter).casefold()
    return "".join(char for char in decomposed if not unicodedata.combining(char)).translate(_PLAIN)


_FOLDED = Translation(_folded)


def fold(text: str) -> str:
    """Without case and diacritics: "Işık" and "ISIK" both give "isik"."""
    if text.isascii():
        return text.lower()
    return text.translate(_FOLDED)


def for_patterns(text: str) -> str:
    """As a profile's patterns expect it: with composed accents, and plain spaces for unbreakable ones."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u202f", " ")


def latinise(word: str) -> str:
    """The word in Latin letters if its others only look Latin ("LEiτscH", "ΤΑ"); else as it is."""
    if word.isascii() or not _OTHER_LETTER.search(word):
        return word
    latin = word.translate(_LATIN_TWINS)
    mixed_or_capitals = _LATIN_LETTER.search(word) or word.isupper()
    return latin if mixed_or_capitals and not _OTHER_LETTER.search(latin) else word
