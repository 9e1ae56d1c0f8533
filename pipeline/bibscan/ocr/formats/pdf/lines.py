"""From glyphs to words and lines, with what the size and height of letters tell of their style."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from statistics import median

from bibscan.ocr.formats.pdf.glyphs import Glyph
from bibscan.ocr.formats.runs import RAISED, Run, words_of
from bibscan.ocr.formats.sheet import Fragment, box_of

# In ems.
_X_HEIGHT = 0.45
_WIDEST_SPACE = 0.9  # what lies further apart may be in two columns

# TeX sets an accent as a glyph of its own, above or below its letter.
_ACCENTS = dict(
    zip(
        "`´ˆ˜¯˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)


def fragments_of(glyphs: list[Glyph]) -> list[Fragment]:
    lines = list(_lines(glyphs))
    return [fragment for line in lines if (fragment := _fragment(line)).words]


def _lines(glyphs: list[Glyph]) -> Iterator[list[Glyph]]:
    line: list[Glyph] = []
    last = None
    for glyph in glyphs:
        if glyph.text == " ":
            line += [glyph] if line and line[-1].text != " " else []
            continue
        if last:
            em, space = max(glyph.size, last.size), glyph.left - last.right
            if abs(glyph.baseline - last.baseline) > 0.6 * em or not -1.5 * em < space < _WIDEST_SPACE * em:
                yield line
                line = []
        line.append(last := glyph)
    if line:
        yield line


def _fragment(line: list[Glyph]) -> Fragment:
    ink = [glyph for glyph in line if glyph.text != " "]
    baseline = median(glyph.baseline for glyph in ink)
    size = Counter(glyph.size for glyph in ink).most_common(1)[0][0]
    # Where shrunken capitals are in the majority, the line's size is that of the others.
    level = [glyph for glyph in ink if abs(glyph.baseline - baseline) < 0.15 * size] or ink
    if all(glyph.text.isupper() for glyph in level if glyph.size == size and glyph.text.isalpha()):
        size = max(glyph.size for glyph in level)
    runs = []
    for blank, word in groupby(line, lambda glyph: glyph.text == " "):
        runs += [Run(" ")] if blank else _runs(_accented(list(word)), baseline, size)
    return Fragment(words_of(runs, box_of(0, 0, 0, 0)), _X_HEIGHT * size)


def _accented(word: list[Glyph]) -> list[Glyph]:
    for accent in [glyph for glyph in word if glyph.text in _ACCENTS]:
        middle = (accent.left + accent.right) / 2
        under = [
            g
            for g in word
            if g.text.isalpha() and g.text not in _ACCENTS and g.left - 5 < middle < g.right + 5
        ]
        if under:
            letter = under[0]._replace(text=under[0].text.replace("ı", "i") + _ACCENTS[accent.text])
            word = [letter if glyph is under[0] else glyph for glyph in word if glyph is not accent]
    return word


def _runs(word: list[Glyph], baseline: float, size: float) -> list[Run]:
    raised = [baseline - glyph.baseline > 0.2 * size and glyph.size < 0.9 * size for glyph in word]
    shrunken = [
        g.text.isupper() and g.size < 0.9 * size and not up for g, up in zip(word, raised, strict=True)
    ]
    small = any(shrunken) or _are_small_capitals(word)
    return [
        Run(
            glyph.text.replace("İ", "I").lower() if lower else glyph.text,
            glyph.styles | ({RAISED} if up else {"smallcaps"} if small else set()),
            box_of(*glyph[1:5]),
        )
        for glyph, up, lower in zip(word, raised, shrunken, strict=True)
    ]


def _are_small_capitals(word: list[Glyph]) -> bool:
    """OpenType fonts hold them under their usual name: small letters that neither rise nor descend."""
    rises = [(glyph.baseline - glyph.top) / glyph.size for glyph in word if glyph.text in "bdfhikl"]
    drops = [(glyph.bottom - glyph.baseline) / glyph.size for glyph in word if glyph.text in "gpy"]
    return (
        bool(rises or drops)
        and all(0.3 < rise < 0.58 for rise in rises)
        and all(drop < 0.06 for drop in drops)
    )
