"""The words that a search finds, and the keys under which names meet and sort."""

import re

from bibscan.text.folding import Translation, fold, latinise

_GREEK_OR_CYRILLIC = re.compile(r"[\u0370-\u04ff]")
# Chinese and Japanese have no spaces, so each of their characters is a word.
_IDEOGRAPH = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]")
_NO_LETTER = re.compile(r"[\W_]")
_SEARCHED = Translation(lambda char: _IDEOGRAPH.sub(r" \g<0> ", _NO_LETTER.sub(" ", fold(char))))
_LONGEST_WORD = 60
_CONFUSED = re.compile(r"rn|cl|ii|[l10c5]")
_MEANT = {"rn": "m", "cl": "d", "ii": "u", "l": "i", "1": "i", "0": "o", "c": "e", "5": "s"}

LONGEST_KEY = 300  # PostgreSQL refuses index rows of more than 2,704 bytes


def words(text: str) -> list[str]:
    """Without case, diacritics and punctuation."""
    if _GREEK_OR_CYRILLIC.search(text):
        text = " ".join(map(latinise, text.split()))
    found = text.translate(_SEARCHED).split()
    return [word[:_LONGEST_WORD] for word in found] if len(text) > _LONGEST_WORD else found


def slug(name: str) -> str:
    return "-".join(words(name))[: LONGEST_KEY // 3]


def person_id(family: str, given: str) -> str:
    """Empty for a name without letters."""
    return f"{slug(family)},{slug(given)}".strip(",")


def outline(word: str) -> str:
    """The same for "kreiser" and "krelser", or "kemal" and "kernal"."""
    return _CONFUSED.sub(lambda shape: _MEANT[shape[0]], word)


def natural(name: str) -> str:
    """Sorts 9 before 10 as plain text."""
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(8), fold(name))
