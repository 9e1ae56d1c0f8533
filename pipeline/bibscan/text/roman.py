"""Roman numerals."""

import re

ROMAN = re.compile(r"(?=[MDCLXVI])M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_DIGITS = ("", "a", "aa", "aaa", "ab", "b", "ba", "baa", "baaa", "ac")


def to_roman(number: int) -> str:
    """For 1 to 3999."""
    places = zip(f"{number:04}", ("M??", "CDM", "XLC", "IVX"), strict=True)
    return "".join(_DIGITS[int(digit)].translate(str.maketrans("abc", letters)) for digit, letters in places)
