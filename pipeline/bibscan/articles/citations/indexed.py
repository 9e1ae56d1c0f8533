"""Citations by number or key: [3, 5-7], (3), ³ and [Knu68]."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bibscan.articles.citations.mention import Mention, Stretch, linked
from bibscan.articles.citations.works import Work
from bibscan.text.superscripts import RAISED_DIGITS as _RAISED

_LOWERED = str.maketrans(_RAISED + "⁻˒", "0123456789-,")
_DASH = r"\s?(?:--?|[‐‑–—−])\s?"
_NUMBERS = rf"\d{{1,4}}(?:(?:{_DASH}|\s?[,;]\s*)\d{{1,4}})*"
_TIGHT_NUMBERS = r"\d{1,3}(?:[-–,]\d{1,3})*"
_PAGE = r"(?:(?:,\s*[^\W\d_]|,\s*§|\s?:)[^\[\]]{0,30})?"
_LEAD_IN = r"(?:(?:[^\W\d_]{1,6}[.,]*\s){1,3})?"
_NO_CITATION = r"(?<![Ee]q\.\s)(?<![Ee]qs\.\s)(?<!quation\s)(?<!quations\s)"
# An article keeps to one of these. The first is certain enough to be preferred.
_STYLES = (
    re.compile(rf"\[\s?{_LEAD_IN}(?P<list>{_NUMBERS}(?:\]{_DASH}\[\d{{1,4}})?){_PAGE}\s?\]"),
    re.compile(rf"(?<!\b[ckm]m)(?<!\bm)(?<![\d⁻{_RAISED}])(?P<list>[{_RAISED}]+(?:[,˒⁻–-] ?[{_RAISED}]+)*)"),
    re.compile(rf"{_NO_CITATION}\(\s?(?:refs?\.\s)?(?P<list>{_NUMBERS})\s?\)"),
    # Raised numbers that lost their height: "as was shown.3,4"
    re.compile(
        rf"(?:(?<=[a-zà-ÿ]{{3}})|(?<=[^\W\d][^\W\d][.,;)”])|(?<=\)\.))(?P<list>{_TIGHT_NUMBERS})(?![\w%/]|[.,]\d)"
    ),
)
_ITEM = re.compile(rf"(\d+)(?:\]?{_DASH}\[?(\d+))?")
_KEYS = re.compile(r"\[([^\[\]]{2,200})\]")
_KEY = re.compile(r"[^\s,;][^,;]*")
_LIKE_A_KEY = re.compile(r"[A-Z][A-Za-z+]{1,7}\d\d[a-z]?")
_LONGEST_RUN = 100
_LEAST_COVERAGE = 0.25  # of the list, for the styles that equations and footnotes share


def indexed_mentions(text: str, bodies: Sequence[Stretch], works: Sequence[Work]) -> list[Mention]:
    by_key: dict[str, list[int]] = defaultdict(list)
    for number, work in enumerate(works):
        if work.key:
            by_key[_plain(work.key)].append(number)
    if 2 * sum(map(len, by_key.values())) < len(works):
        return []
    if not all(key.isdecimal() for key in by_key):
        return [mention for body in bodies for mention in _keyed(text, body, by_key)]
    found = [
        [mention for body in bodies for mention in _numbered(style, text, body, by_key)] for style in _STYLES
    ]
    coverage = [len({mention.reference for mention in mentions} - {None}) / len(works) for mentions in found]
    best = max(range(len(found)), key=lambda style: coverage[style] * (1 if style else 2))
    return found[best] if best < 2 or coverage[best] >= _LEAST_COVERAGE else []


def _numbered(
    style: re.Pattern[str], text: str, body: Stretch, by_key: dict[str, list[int]]
) -> Iterator[Mention]:
    highest = max(map(int, by_key), default=0)
    # In square brackets a number somewhat past the list's end is a citation whose reference is missing.
    limit = min(2 * highest + 20, max(highest, 999)) if style is _STYLES[0] else highest
    for match in style.finditer(text, *body):
        offset = match.start("list")
        cited = [
            (number, (offset + item.start(), offset + item.end()))
            for item in _ITEM.finditer(match["list"].translate(_LOWERED))
            for number in _run(item[1], item[2] or item[1])
        ]
        if all(0 < number <= limit for number, _ in cited):
            for number, span in cited:
                yield Mention(match.span(), span, (), None, *linked(by_key.get(str(number), ())))


def _run(first: str, last: str) -> Sequence[int]:
    """ "123-5" ends at 125."""
    run = range(int(first), int(first[: -len(last)] + last) + 1)
    return run if 0 < len(run) <= _LONGEST_RUN else (0,)


def _keyed(text: str, body: Stretch, by_key: dict[str, list[int]]) -> Iterator[Mention]:
    for match in _KEYS.finditer(text, *body):
        for key in _KEY.finditer(text, *match.span(1)):
            fitting = by_key.get(_plain(key[0]), ())
            if fitting or _LIKE_A_KEY.fullmatch(key[0]):
                yield Mention(match.span(), key.span(), (), None, *linked(fitting))


def _plain(key: str) -> str:
    return "".join(key.split()).lstrip("0")
