"""A page's characters with their places and fonts, as PDFium gives them."""

import ctypes
import math
import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

SCALE = 10  # units to the point, so that whole numbers are exact enough

_FONT_NAMES = {
    "italic": re.compile(
        r"(?i:ital|obli|kursiv|slant|(?:^|\+)(?:cm|sf|ec)b?x?(?:ti|sl|it)\d)|It(?![a-z])|[-._]B?I$|T[BZ]?I$"
    ),
    "smallcaps": re.compile(
        r"(?i:small.?cap|(?<![a-z])caps|(?:^|\+)(?:cmcsc|sfcc|eccc)\d)|Caps|(?<=[a-z\d-])SC(?![a-z])"
    ),
    "bold": re.compile(
        r"(?i:bold|black|heavy|demi|-medi(?!um)|(?:^|\+)(?:cm|sf|ec)bx?(?:ti|sl)?\d)|[-._]BI?$|T[BZ]I?$"
    ),
}
_FONT_FLAGS = {"italic": 1 << 6, "smallcaps": 1 << 17, "bold": 1 << 18}
_OLD_SMALL_CAPITALS = range(0xF721, 0xF800)  # Adobe's private codes for them, and for old-style figures


class Glyph(NamedTuple):
    """Places are on the page turned so that its text is upright, from the top left corner."""

    text: str  # a space where PDFium sees one; U+FFFD where the font does not tell
    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    size: float
    styles: frozenset[str]
    hidden: bool
    named_font: bool


class _Font(NamedTuple):
    size: float
    styles: frozenset[str]
    hidden: bool
    named: bool
    quarters: int


def read_glyphs(page: pypdfium2.PdfPage) -> tuple[float, float, list[Glyph]]:
    """The page's width, its height and its glyphs. Those that run another way are left out."""
    text = page.get_textpage()
    fonts: dict[bytes, _Font] = {}
    used = []
    for index in range(text.count_chars()):
        if item := raw.FPDFText_GetTextObject(text, index):
            key = bytes(item)
            used.append((index, fonts.get(key) or fonts.setdefault(key, _font(text, index, item))))
        elif used:
            used.append((index, used[-1][1]))
    quarters = Counter(font.quarters for _, font in used).most_common(1)[0][0] if used else 0
    west, south, east, north = page.get_bbox()
    width, height = (north - south, east - west) if quarters % 2 else (east - west, north - south)

    def upright(x: float, y: float) -> tuple[float, float]:
        sides = (x - west, north - y, east - x, y - south)
        return SCALE * sides[-quarters], SCALE * sides[(1 - quarters) % 4]

    x0, x1, y0, y1, x, y = (ctypes.c_double() for _ in range(6))
    glyphs = []
    for index, font in used:
        raw.FPDFText_GetCharBox(text, index, x0, x1, y0, y1)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        (a, b), (c, d) = upright(x0.value, y0.value), upright(x1.value, y1.value)
        char, styles = _character(text, index, font.styles)
        on_page = 0 <= a <= SCALE * width and 0 <= b <= SCALE * height
        if char == " " or (font.quarters == quarters and on_page):
            box = min(a, c), min(b, d), max(a, c), max(b, d)
            glyphs.append(Glyph(char, *box, upright(x.value, y.value)[1], font.size, styles, *font[2:4]))
    return SCALE * width, SCALE * height, glyphs


def _character(text: pypdfium2.PdfTextPage, index: int, styles: frozenset[str]) -> tuple[str, frozenset[str]]:
    code = raw.FPDFText_GetUnicode(text, index)
    if code in (2, 0xFFFE) and raw.FPDFText_IsHyphen(text, index):
        return "-", styles
    if code in _OLD_SMALL_CAPITALS:
        char = chr(code - 0xF700)
        return char, styles | {"smallcaps"} if char.isalpha() else styles
    char = chr(code) if code < 0x110000 else "\ufffd"
    if char.isspace():
        return " ", styles
    known = (char.isprintable() or char == "\u00ad") and raw.FPDFText_HasUnicodeMapError(text, index) != 1
    return char if known else "\ufffd", styles


def _font(text: pypdfium2.PdfTextPage, index: int, item: object) -> _Font:
    name, flags, matrix = ctypes.create_string_buffer(256), ctypes.c_int(), raw.FS_MATRIX()
    raw.FPDFText_GetFontInfo(text, index, name, len(name), flags)
    raw.FPDFText_GetMatrix(text, index, matrix)
    a, b, c, d = matrix.a, matrix.b, matrix.c, matrix.d
    area = abs(a * d - b * c) or 1
    styles = _styles(name.value.decode("latin-1"), flags.value)
    if abs(a * c + b * d) > 0.12 * area:  # roman type slanted for want of an italic
        styles |= {"italic"}
    size = SCALE * abs(raw.FPDFText_GetFontSize(text, index)) * area / (math.hypot(a, b) or 1)
    hidden = raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    return _Font(max(size, 1), styles, hidden, bool(name.value), round(math.atan2(b, a) / (math.pi / 2)) % 4)


@lru_cache(maxsize=256)
def _styles(name: str, flags: int) -> frozenset[str]:
    return frozenset(
        style for style in _FONT_NAMES if flags & _FONT_FLAGS[style] or _FONT_NAMES[style].search(name)
    )
