"""Reads a page's text layer, if it can be trusted."""

from pathlib import Path

import pypdfium2

from bibscan.ocr.formats.pdf.glyphs import SCALE, Glyph, read_glyphs
from bibscan.ocr.formats.pdf.lines import fragments_of
from bibscan.ocr.formats.sheet import Sheet

_STAMP = 400  # characters, as of a library's notice beside a scan


def read_text_layer(path: Path, index: int, *, even_hidden: bool) -> Sheet | None:
    """None where the page is better read from its picture."""
    try:
        with pypdfium2.PdfDocument(path) as document:
            page = document[index]
            width, height, glyphs = read_glyphs(page)
            pictured = _pictured_area(page) * SCALE**2 / (width * height or 1)
    except pypdfium2.PdfiumError:
        return None  # the page was drawn, so it can be read that way
    ink = [glyph for glyph in glyphs if glyph.text != " "]
    if not ink or not (even_hidden or _is_typeset(ink, pictured)):
        return None
    return Sheet(width, height, fragments_of(glyphs))


def _pictured_area(page: pypdfium2.PdfPage) -> float:
    total = 0.0
    for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
        area = 1.0
        while image is not None:
            a, b, c, d, _, _ = image.get_matrix().get()
            area, image = area * abs(a * d - b * c), image.container
        total += area
    return total


def _is_typeset(ink: list[Glyph], pictured: float) -> bool:
    """Whether the text is what the page shows, and its fonts tell both letters and styles.

    The layer of a scan is some other program's OCR, usually old and without styles. It is invisible,
    or lies under the picture.
    """
    if pictured > 0.7 or (pictured > 0.15 and len(ink) < _STAMP):
        return False
    unusable = sum(glyph.hidden or not glyph.named_font for glyph in ink)
    unknown = sum(glyph.text == "\ufffd" for glyph in ink)
    letters = sum(glyph.text.isalnum() or glyph.text == "." for glyph in ink)
    return unusable < 0.5 * len(ink) and unknown < 0.01 * len(ink) and letters > 0.5 * len(ink)
