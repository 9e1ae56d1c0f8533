"""Giving a surname its case back, after OCR has read small capitals as capitals or at random."""

import re
from functools import lru_cache

_PART = re.compile(r"[^\W\d_]+")
_PREFIXED = re.compile(r"(?:Mc|Mac|Fitz|D[aeiu]|Del|L[aeo]|Van|Von|Al|El)(?=[A-Z])")
_TURKISH = re.compile("[İıŞşĞğ]|(?i:o[gğ]lu\\b)|Ç(?![AO])")
_BACK_VOWEL = re.compile("[aouı]")
_VOWEL = re.compile("[aeiouıöüâîû]")
_ARTICLES = {
    "al",
    "el",
    "ad",
    "an",
    "ar",
    "as",
    "at",
    "az",
    "d",
    "l",
    "de",
    "del",
    "dell",
    "van",
    "von",
    "ul",
}


def is_ragged(name: str) -> bool:
    """As in "ErüNSAL": no printer sets a name like that, in capitals or otherwise."""
    return any(
        not (part.isupper() or part[1:].islower() or _is_prefixed(part)) for part in _PART.findall(name)
    )


@lru_cache(maxsize=1 << 14)
def restored(name: str, given: str = "") -> str:
    """The given name only helps to tell whether the name is Turkish, with its dotless i."""
    turkish = _TURKISH.search(f"{name} {given}") is not None

    def part(match: re.Match[str]) -> str:
        letters = match[0]
        before, after = name[match.start() - 1 : match.start()], name[match.end() : match.end() + 1]
        if letters.islower() and (before in ("'", "’", "ʿ", "ʾ") or (after and letters in _ARTICLES)):
            return letters
        if letters.istitle() or _is_prefixed(letters):
            return letters
        if before in ("'", "’") and match.start() > 2 and not name[match.start() - 2].islower():
            return _lower(letters, turkish)
        return _capitalised(letters, turkish)

    return _PART.sub(part, name)


def _is_prefixed(part: str) -> bool:
    prefix = _PREFIXED.match(part)
    return prefix is not None and len(part) > prefix.end() + 2 and part[prefix.end() :].istitle()


def _capitalised(part: str, turkish: bool) -> str:
    if part[0] in "ʿʾ" and len(part) > 1:
        return part[0] + _capitalised(part[1:], turkish)
    if len(part) > 3 and part.replace("l", "").isupper() and part[1:].count("l") < len(part) - 2:
        part = part.replace("l", "I")  # among capitals, an l is a misread I
    if part[:2] in ("Mc", "MC") and len(part) > 4:
        return "Mc" + _capitalised(part[2:], turkish)
    first = "İ" if turkish and part[0] == "i" else part[0].upper()
    return first + _lower(part, turkish)[1:]


def _lower(part: str, turkish: bool) -> str:
    """A capital I is dotless beside a dotted one, and otherwise goes by the harmony of Turkish vowels."""
    lowered = ""
    for letter in part:
        if letter == "I" and turkish:
            vowels = _VOWEL.findall(lowered) or _VOWEL.findall(part.replace("I", "").lower())[:1]
            lowered += "ı" if "İ" in part or not vowels or _BACK_VOWEL.match(vowels[-1]) else "i"
        else:
            lowered += letter.lower()[0]
    return lowered
