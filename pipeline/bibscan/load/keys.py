"""The words that a search finds, and the keys under which names meet and sort."""

import re
from functools import lru_cache

from bibscan.text.folding import fold, latinise

# Chinese and Japanese have no spaces, so each of their characters is a word.
_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|[^\W_\u3040-\u30ff\u3400-\u9fff]+")
_LONGEST_WORD = 60
_CONFUSED = re.compile(r"rn|cl|ii|[l10c5]")
_MEANT = {"rn": "m", "cl": "d", "ii": "u", "l": "i", "1": "i", "0": "o", "c": "e", "5": "s"}

LONGEST_KEY = 300  # PostgreSQL refuses index rows of more than 2,704 bytes


def words(text: str) -> list[str]:
    """Without case, diacritics and punctuation."""
    return [word for chunk in text.split() for word in _words_in(chunk)]


@lru_cache(maxsize=1 << 17)
def _words_in(chunk: str) -> tuple[str, ...]:
    return tuple(word[:_LONGEST_WORD] for word in _WORD.findall(fold(latinise(chunk))))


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
