"""Joins the end of a line to the next: drops the hyphen of a broken word, and keeps a true one."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal

from bibscan.entries.rows import Row
from bibscan.entries.splitting.cues import ADDRESS
from bibscan.text.roman import ROMAN

Joint = Literal["space", "closed", "hyphen", "drop"]  # "hyphen" puts a plain one for the line's last sign

HYPHENS = "-‐¬\u00ad⸗"
_WORD = re.compile(r"[^\W\d_]+")
_COMPOUND = re.compile(r"([^\W\d_]+)-(?=([^\W\d_]+))")
_TAIL = re.compile(r"[^\W\d_]*$")
_ADDRESS_PART = re.compile(r"[a-z\d][\w%~-]*[/._=?#&-][\w/]")

# Before these a hyphen is suspended: "Sprach- und Kulturgeschichte".
_CONJUNCTION = re.compile(r"und|oder|bzw\.?|sowie|and")
# Words that take a hyphen far more often than they are a syllable.
_FIRST_PART = re.compile(
    r"self|non|well|cross|half|quasi|socio|anglo|franco|gra?eco|italo|russo|sino|turco|austro|serbo|jud[eé]o"
    r"|indo|afro|two|three|five|seven|eight|twenty|thirty|long|short|large|small|high|low|middle"
)
_SECOND_PART = re.compile(
    r"century|based|related|specific|oriented|dependent|driven|induced|scale|term|level|order|making"
    r"|speaking|free|tolerant|known|called"
)
_ENDING = re.compile(r"ers?|est|ing|ly|ty|teen|teenth|eenth|sense|less|ness|ways?|lands?|lights?|roads?")
_ADJECTIVE = re.compile(r"\w{4,}isch|\w+teenth|twentieth")


class Hyphenation:
    """The volume is its own dictionary: how it spells a word within a line decides."""

    def __init__(self, rows: Sequence[Row]) -> None:
        text = "\n".join([row.text for row in rows]).lower()
        self._words = Counter(_WORD.findall(text))
        self._compounds = Counter(_COMPOUND.findall(" ".join(word for word in text.split() if "-" in word)))
        self._breaks_words = _breaks_words(self._known(*parts) for parts in _breaks(rows))

    def joint(self, last: str, first: str) -> Joint:
        """Between the last word of a line and the first of the next."""
        if len(last) < 2:
            return "space"
        if ADDRESS.search(last):
            goes_on = (
                last.endswith(("/", "_", "=", ":", "www."))
                and not first[0].isupper()
                and first[0] not in "(["
            )
            return "closed" if goes_on or last[-1] == "-" or _ADDRESS_PART.match(first) else "space"
        if last[-1] not in HYPHENS:
            return "closed" if last[-1] in "–—/" and last[-2].isalnum() else "space"
        head, tail = _parts(last, first)
        if not head or not tail:
            return "hyphen"
        if (broken := self._known(head, tail)) is not None:
            return "drop" if broken else "hyphen"
        if (_CONJUNCTION.fullmatch(first) and len(head) > 2) or first == "u.":
            return "space"
        return "drop" if self._breaks_words and not _is_compound(head, tail, last, first) else "hyphen"

    def _known(self, head: str, tail: str) -> bool | None:
        """Whether it is one broken word, where capitals or other occurrences tell."""
        whole, hyphenated = self._words[(head + tail).lower()], self._compounds[head.lower(), tail.lower()]
        if whole != hyphenated:
            return whole > hyphenated
        if tail[0].isupper() and not (head.isupper() and tail.isupper()):
            return head in ("Mc", "Mac")
        return None


def _parts(last: str, first: str) -> tuple[str, str]:
    head, tail = _TAIL.search(last[-40:-1]), _WORD.match(first)
    return head[0] if head else "", tail[0] if tail else ""


def _breaks(rows: Sequence[Row]) -> Iterable[tuple[str, str]]:
    ends = (_parts(a.words[-1].text, b.words[0].text) for a, b in pairwise(rows) if a.text[-1] in HYPHENS)
    return filter(all, ends)


def _breaks_words(verdicts: Iterable[bool | None]) -> bool:
    """Some volumes never divide a word, and all their hyphens are true."""
    counts = Counter(verdicts)
    return counts[True] > 0 or counts[False] < max(4, counts[None])


def _is_compound(head: str, tail: str, last: str, first: str) -> bool:
    if len(head) == 1 or len(tail) == 1 or (ROMAN.fullmatch(head) and ROMAN.fullmatch(tail)):
        return True
    head, tail = head.lower(), tail.lower()
    if head in ("al", "el") and last[0].islower() and not first.isascii():  # al-ʿarabī
        return True
    if head in ("of", "the") and "-" in last[:-1]:  # state-of-the-art
        return True
    if _ENDING.fullmatch(tail):
        return False
    return bool(_FIRST_PART.fullmatch(head) or _SECOND_PART.fullmatch(tail) or _ADJECTIVE.fullmatch(head))
