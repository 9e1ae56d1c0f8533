"""The sentence around a citation."""

import re

from bibscan.articles.citations.mention import Stretch
from bibscan.articles.citations.words import unwrapped

_REACH = 700  # characters to either side, so that text without stops costs no more than any other
_END = re.compile(r"""[.?!]["”’»)\]]*[¹²³⁰-⁹]*(?=\s+["“„«¿¡]?\s?[^\W\d_])|\n\s*\n""")
_ABBREVIATED = re.compile(
    r"(?:\b[^\W\d_]|\b(?i:al|cf|vgl|bzw|ca|cit|dr|prof|eds?|figs?|eq|hrsg|hg|jr|mrs?|nr|pp|st|vol|vs))\.$"
)


def sentence_ends(text: str, start: int, end: int) -> list[int]:
    """Offsets just after each sentence that ends in this stretch."""
    return [match.end() for match in _END.finditer(text, start, end) if _ends_sentence(text, match)]


def sentence_around(text: str, span: Stretch, body: Stretch) -> str:
    first, last = max(span[0] - _REACH, body[0]), min(span[1] + _REACH, body[1])
    start = max(sentence_ends(text, first, span[0] + 1), default=first)
    ends = (match.end() for match in _END.finditer(text, span[1], last) if _ends_sentence(text, match))
    return unwrapped(text[min(start, span[0]) : next(ends, last)])


def _ends_sentence(text: str, match: re.Match[str]) -> bool:
    if match[0][0] == "\n":
        return True
    following = text[match.end() : match.end() + 8].lstrip()[:1]
    at = match.start() + 1
    return not following.islower() and not _ABBREVIATED.search(text, max(at - 6, 0), at)
