"""hOCR, as XHTML or as plain HTML."""

import re
from collections.abc import Iterator
from itertools import count, pairwise

from lxml import etree
from msgspec.structs import replace

from bibscan.ocr.formats.markup import Element, local_name, parse
from bibscan.ocr.formats.runs import PLAIN, RAISED, Run, is_clean_word, whole_word, words_of
from bibscan.ocr.formats.sheet import Fragment, Sheet, box_of, stand_in
from bibscan.records.geometry import Box
from bibscan.records.page import Word

_LINES = frozenset({"ocr_line", "ocrx_line", "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat"})
_WORDS = frozenset({"ocrx_word", "ocr_word", "ocr_cinfo"})
_TAGS = {"i": "italic", "em": "italic", "b": "bold", "strong": "bold", "sup": RAISED}
_NAMED_STYLES = {
    "italic": re.compile(r"italic|oblique", re.IGNORECASE),
    "smallcaps": re.compile(r"small.?caps", re.IGNORECASE),
    "bold": re.compile(r"bold|font-weight:\s*[6-9]00", re.IGNORECASE),
}
_USUAL_TITLE = re.compile(r"bbox (\d{1,6}) (\d{1,6}) (\d{1,6}) (\d{1,6}); x_wconf (\d\d?|100)")
_BBOX = re.compile(r"\bbbox\s+([-\d.]+)\s+([-\d.]+)\s+([-\d.]+)\s+([-\d.]+)")
_CONFIDENCE = re.compile(r"\bx_wconf\s+(\d+)")
_SIZES = re.compile(r"x_size ([\d.]+); x_descenders ([\d.]+); x_ascenders ([\d.]+)")
_FONT = re.compile(r"x_font\s[^;]*")
_HTML_ENTITY = re.compile(rb"&(?!amp;|lt;|gt;|quot;|apos;|#)")
_END = re.compile(rb"</(html|body)\s*>", re.IGNORECASE)


def read_hocr(content: bytes) -> list[Sheet]:
    root = _parse(content)
    pages = [e for e in root.iter("{*}div", "{*}body", "{*}section") if "ocr_page" in _classes(e)]
    return [_sheet(page) for page in pages or [root]]


def _parse(content: bytes) -> Element:
    if not _HTML_ENTITY.search(content):
        try:
            return parse(content)
        except etree.XMLSyntaxError:
            pass
    # An HTML parser takes anything, and would give half a page of half a file.
    if not _END.search(content[-2000:]):
        raise ValueError("the hOCR file is cut short: its closing </html> is missing")
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(content, parser)
    if root is None:
        raise ValueError("the hOCR file holds no element")
    return root


def _classes(element: Element) -> list[str]:
    return element.get("class", "").split()


def _box(element: Element) -> Box | None:
    found = _BBOX.search(element.get("title", ""))
    return box_of(*map(float, found.groups())) if found else None


def _sheet(page: Element) -> Sheet:
    fragments = [Fragment(words, size) for words, size in _lines(page, count()) if words]
    size = _box(page)
    if size is None:
        return Sheet(0, 0, _top_down(fragments))
    return Sheet(size.right, size.bottom, fragments)


def _lines(parent: Element, rows: Iterator[int]) -> Iterator[tuple[list[Word], float | None]]:
    for element in parent:
        classes = _classes(element)
        if not _WORDS.isdisjoint(classes):
            yield _word(element, PLAIN, stand_in(next(rows), "word")), None
        elif _LINES.isdisjoint(classes) or (len(element) and not _LINES.isdisjoint(_classes(element[0]))):
            yield from _lines(element, rows)
        else:
            sizes = _SIZES.search(element.get("title", ""))
            x_height = float(sizes[1]) - float(sizes[2]) - float(sizes[3]) if sizes else 0
            yield _line(element, next(rows)), x_height if 1 < x_height < 1e4 else None


def _line(line: Element, row: int) -> list[Word]:
    styles = _styles(line, PLAIN)
    box = _box(line) or stand_in(row, "".join(map(str, line.itertext())))
    return _words(line, styles, box) or words_of(list(_runs(line, styles)), box)


def _words(parent: Element, styles: frozenset[str], line: Box) -> list[Word]:
    words = []
    for element in parent:
        name = element.get("class", "")
        if name == "ocrx_word" or not _WORDS.isdisjoint(name.split()):
            words += _word(element, styles, line)
        else:
            words += _words(element, _styles(element, styles), line)
    return words


def _word(element: Element, styles: frozenset[str], line: Box) -> list[Word]:
    title = element.get("title", "")
    if usual := _USUAL_TITLE.fullmatch(title):
        left, top, right, bottom, percent = map(int, usual.groups())
        box, inner = Box(left, top, right, bottom), element
        own = _styles(element, styles) if element.get("style") else styles
        while len(inner) == 1 and not inner.text and not inner[0].tail:
            inner = inner[0]
            own = _styles(inner, own)
        if (text := inner.text) and not len(inner) and is_clean_word(text):
            return [whole_word(text, own, box, percent / 100)]
    else:
        stated = _CONFIDENCE.search(title)
        box, percent = _box(element) or line, min(int(stated[1]), 100) if stated else 100
    runs = _runs(element, _styles(element, styles))
    return words_of([Run(run.text.strip(), run.styles, None, percent / 100) for run in runs], box)


def _runs(element: Element, styles: frozenset[str]) -> Iterator[Run]:
    if element.text:
        yield Run(" ".join(f".{element.text}.".split())[1:-1], styles)
    for child in element:
        # Alternative readings are marked as deleted, or as a choice of the recogniser.
        if local_name(child) not in ("del", "") and "choice" not in child.get("id", ""):
            yield from _runs(child, _styles(child, styles))
        if child.tail:
            yield Run(" ".join(f".{child.tail}.".split())[1:-1], styles)


def _styles(element: Element, inherited: frozenset[str]) -> frozenset[str]:
    if tagged := _TAGS.get(local_name(element)):
        inherited |= {tagged}
    font = _FONT.search(element.get("title", ""))
    if described := element.get("style", "") + (font[0] if font else ""):
        inherited |= {style for style, name in _NAMED_STYLES.items() if name.search(described)}
    return inherited


def _top_down(fragments: list[Fragment]) -> list[Fragment]:
    """OCRopus gives the page no size, and counts from its bottom."""
    tops = [fragment.words[0].box.top for fragment in fragments]
    if sum(below < above for above, below in pairwise(tops)) <= len(tops) / 2:
        return fragments
    height = max(word.box.bottom for fragment in fragments for word in fragment.words)

    def flipped(word: Word) -> Word:
        left, top, right, bottom = word.box
        return replace(word, box=Box(left, height - bottom, right, height - top))

    return [Fragment([flipped(word) for word in words], size) for words, size in fragments]
