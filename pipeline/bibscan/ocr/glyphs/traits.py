"""The traits by which the glyph network describes a character. It was trained on them in this order."""

import string
import unicodedata
from functools import cache
from typing import NamedTuple

_SIGNS = (*".,:;()[]„•ß+&?!=*ʿʾ", "-‐", "–—−", "'‘’ʼʻ`", '"“”', "/⁄")
SHAPES = (" ", "other", "foreign", *string.ascii_lowercase, *string.digits, *(each[0] for each in _SIGNS))
CASES = ("none", "lower", "capital", "small capital", "superscript")
# Combining marks. Above: grave, acute, circumflex, tilde, macron, breve, dot, dieresis, ring, double acute,
# caron. Below: dot, cedilla, ogonek, breve, macron, and the stroke through ł, đ and ø.
ABOVE = ("", *"\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c")
BELOW = ("", *"\u0323\u0327\u0328\u032e\u0331\u0337")
SCRIPTS = ("latin", "greek", "cyrillic")

VALUES = {
    "shape": SHAPES,
    "case": CASES,
    "above": ABOVE,
    "below": BELOW,
    "script": SCRIPTS,
    "italic": ("no", "yes"),
    "bold": ("no", "yes"),
    "half": ("left", "right"),  # tells where one glyph ends and the next begins
}
HEADS = {trait: len(values) for trait, values in VALUES.items()}

DOT = "\u0307"
STROKED = {"ł": "l", "đ": "d", "ø": "o", "ħ": "h", "Ł": "L", "Đ": "D", "Ð": "D", "Ø": "O", "Ħ": "H"}
_COMMA_BELOW, _CEDILLA = "\u0326", "\u0327"
_SIGN_OF = {char: group[0] for group in _SIGNS for char in group}
_TWINS = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсух", "abezhikmnoptyxoabekmhopctxaeopcyx", strict=True))


class Traits(NamedTuple):
    """Indexes into the tuples above."""

    shape: int
    case: int
    above: int
    below: int
    script: int


@cache
def traits_of(char: str) -> Traits:
    base, *marks = list(unicodedata.normalize("NFD", char).replace(_COMMA_BELOW, _CEDILLA))
    if base in STROKED:
        base, marks = STROKED[base], [BELOW[-1]]
    if base in "ij" and not any(mark in ABOVE for mark in marks):
        marks.append(DOT)
    script = 1 if "\u0370" <= base < "\u0400" else 2 if "\u0400" <= base < "\u0500" else 0
    shape = _TWINS.get(base, "foreign") if script else _SIGN_OF.get(base, base.replace("ı", "i").lower())
    return Traits(
        SHAPES.index(shape if shape in SHAPES else "other"),
        1 if char.islower() else 2 if char.isupper() else 0,
        next((ABOVE.index(mark) for mark in marks if mark in ABOVE), 0),
        next((BELOW.index(mark) for mark in marks if mark in BELOW), 0),
        script,
    )


@cache
def character(shape: int, above: int, below: int) -> str | None:
    """The small Latin letter, digit or sign with these traits, if there is one."""
    base = SHAPES[shape]
    if BELOW[below] == BELOW[-1]:
        return None if above else next((char for char in STROKED if STROKED[char] == base), None)
    if base == "i" and not above and not below:
        return "ı"
    mark = "" if base in "ij" and ABOVE[above] == DOT else ABOVE[above]
    char = unicodedata.normalize("NFC", base + BELOW[below] + mark)
    return char if len(char) == 1 else None


@cache
def is_foreign(char: str) -> bool:
    """Whether it is a letter of another alphabet than the Latin."""
    return char.isalpha() and not unicodedata.name(char, "").startswith(("LATIN", "MODIFIER"))


def capital(char: str) -> str:
    return upper if len(upper := char.upper()) == 1 else char


def small(char: str) -> str:
    return "i" if char == "İ" else char.lower()
