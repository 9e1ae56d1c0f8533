"""Taking off what surrounds a value in print."""

import re
import unicodedata
from collections.abc import Iterable

from bibscan.text.folding import latinise

_CLOSERS = {
    "(": ")",
    "[": "]",
    "“": "”",
    "„": "“”",
    '"': '"',
    "«": "»",
    "»": "«",
    "‘": "’",
    "'": "'",
    "‚": "‘’",
}
_PLAIN = re.compile(r"(\w.*\w\w)[.,;:]?")
_LOOSE = " ,;:/-–—"
_ABBREVIATION = re.compile(r"(?:\.\.|\b\w\. ?[^\W\d])\.$")
_SHORT_WORD = re.compile(r"[ .][A-Z][a-z]{0,4}\.[,:]$")
_DASH = re.compile(r"[‐‑‒–—―−\u00ad]")
_WITH_OTHER_SCRIPT = re.compile(r"\w*[\u0370-\u04ff]\w*")
_OTHER_SCRIPT = re.compile(r"[\u0370-\u04ff]")


def tidy(text: str) -> str:
    """With composed accents and single spaces."""
    text = text if text.isascii() else unicodedata.normalize("NFC", text)
    return text.strip() if text.isprintable() and "  " not in text else " ".join(text.split())


def plain_dashes(text: str) -> str:
    return text if text.isascii() else _DASH.sub("-", text)


def latinised(text: str) -> str:
    """Without the look-alikes that OCR mixes in. Text that really is Greek or Cyrillic stays."""
    if text.isascii() or not _OTHER_SCRIPT.search(text):
        return text
    mended = _WITH_OTHER_SCRIPT.sub(lambda word: latinise(word[0]), text)
    return text if len(_OTHER_SCRIPT.findall(mended)) > 1 else mended


def bare(text: str) -> str:
    """Without the punctuation that ends a field, and without brackets or quotes around all of it."""
    if plain := _PLAIN.fullmatch(text):
        return plain[1]
    if text.endswith((".,", ".:")) and text[0] not in _CLOSERS and _SHORT_WORD.search(text[-8:]):
        return text[:-1]  # the stop of "Mass.," is its own
    while text := _unstopped(text.strip(_LOOSE).removeprefix(". ")):
        first, last = text[0], text[-1]
        closers = _CLOSERS.get(first, "")
        if last in closers and not any(closer in text[1:-1] for closer in closers if closer not in "'’"):
            text = text[1:-1]
        elif first in "([" and closers not in text:
            text = text[1:]
        elif last in "([" or (last in ")]" and "(["[last == "]"] not in text):
            text = text[:-1]
        else:
            break
    return text


def any_of(words: Iterable[str]) -> str:
    """A pattern for any of the words, the longest first. Their full stops and spaces may be missing."""
    kept = sorted(filter(None, (word.rstrip(".:") for word in words)), key=len, reverse=True)
    if not kept:
        return "(?!)"
    initials = re.escape("".join(sorted({word[0] for word in kept})))  # most places fail on this alone
    choices = "|".join(re.escape(word).replace(r"\.\ ", r"\.?\ ?") for word in kept)
    return f"(?=[{initials}])(?:{choices})"


def _unstopped(text: str) -> str:
    if text.endswith(".") and not _ABBREVIATION.search(text, max(len(text) - 6, 0)):
        return text[:-1].rstrip(_LOOSE)
    return text


def between(pattern: re.Pattern[str], text: str) -> list[str]:
    """Like `split`, but without the groups that a profile's pattern may have."""
    return pattern.split(text)[:: pattern.groups + 1]
