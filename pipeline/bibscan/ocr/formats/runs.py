"""Turns stretches of styled text into words."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from bibscan.records.geometry import Box
from bibscan.records.page import Style, StyleSpan, Word
from bibscan.text.superscripts import raise_digits

STYLES: tuple[Style, ...] = ("italic", "smallcaps", "bold")
RAISED = "superscript"
PLAIN: frozenset[str] = frozenset()

_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_INVISIBLE = dict.fromkeys([*range(9), *range(14, 28), 0x7F, 0x200B, 0x2060, 0xFEFF, 0xFFFE, 0xFFFF])
_CLEANING = _LIGATURES | _INVISIBLE
_SOFT_HYPHEN = re.compile("\u00ad(?=.)")
_PARTS = re.compile(r"\s+|\S+")


class Run(NamedTuple):
    text: str
    styles: frozenset[str] = PLAIN  # of STYLES and RAISED
    box: Box | None = None
    confidence: float = 1.0


def is_clean_word(text: str) -> bool:
    """Whether the text can stand as a word as it is, which spares most words the slow way."""
    return (
        text.isprintable()
        and " " not in text
        and (text.isascii() or unicodedata.is_normalized("NFKC", text))
        and bool(text)
    )


def whole_word(text: str, styles: frozenset[str], box: Box, confidence: float) -> Word:
    if not styles:
        return Word(text, box, confidence)
    spans = tuple([StyleSpan(0, len(text), style) for style in STYLES if style in styles])
    return Word(text, box, confidence, spans, superscript=RAISED in styles)


def words_of(runs: Sequence[Run], box: Box) -> list[Word]:
    """Text that has no box of its own gets its share of `box`."""
    if all(run.text == " " if at % 2 else run.box and is_clean_word(run.text) for at, run in enumerate(runs)):
        return [whole_word(run.text, run.styles, run.box or box, run.confidence) for run in runs[::2]]
    groups: list[list[Run]] = [[]]
    spaces = [0]
    total, at = sum(len(run.text) for run in runs), 0
    for run in runs:
        for part in _PARTS.finditer(run.text):
            if not part[0].isspace():
                start, end = part.span()
                own = _share(run.box, start, end, len(run.text)) if run.box else None
                place = own or _share(box, at + start, at + end, total)
                groups[-1].append(Run(part[0], run.styles, place, run.confidence))
                continue
            if groups[-1]:
                groups.append([])
                spaces.append(0)
            spaces[-1] += len(part[0]) + 99 * part[0].count("\t") + 3 * part[0].count("\u2003")
        at += len(run.text)
    words = (_word(group, _is_wide(spaces, index)) for index, group in enumerate(groups) if group)
    return [word for word in words if word.text]


def changed(styles: frozenset[str], settings: Iterable[tuple[str, bool]]) -> frozenset[str]:
    for style, wanted in settings:
        styles = styles | {style} if wanted else styles - {style}
    return styles


def _share(box: Box, start: int, end: int, total: int) -> Box:
    left, width = box.left, box.right - box.left
    return Box(left + width * start // total, box.top, left + width * end // total, box.bottom)


def _is_wide(spaces: list[int], index: int) -> bool:
    """OCR programs render a justified line with several spaces between all of its words."""
    if not index or spaces[index] < 3:
        return False
    around = spaces[max(index - 1, 1) : index] + spaces[index + 1 : index + 2]
    return spaces[index] >= min(1.8 * max(around, default=1), 99)


def _word(parts: list[Run], gap_before: bool) -> Word:
    raised = all(RAISED in part.styles for part in parts)
    text = ""
    spans: list[StyleSpan] = []
    last: dict[Style, int] = {}
    for index, part in enumerate(parts):
        start, letters = len(text), part.text.translate(_CLEANING)
        # A soft hyphen shows only where a line ends in it.
        letters = _SOFT_HYPHEN.sub("", letters) if index == len(parts) - 1 else letters.replace("\u00ad", "")
        text += raise_digits(letters) if RAISED in part.styles and not raised else letters
        text = unicodedata.normalize("NFC", text)
        for style in STYLES:
            if style not in part.styles or len(text) <= start:
                continue
            if style in last and spans[last[style]].end == start:
                spans[last[style]] = spans[last[style]]._replace(end=len(text))
            else:
                last[style] = len(spans)
                spans.append(StyleSpan(start, len(text), style))
    box = Box.around(part.box for part in parts if part.box)
    confidence = round(fmean([part.confidence for part in parts]), 3)
    return Word(text, box, confidence, tuple(spans), gap_before, raised)
