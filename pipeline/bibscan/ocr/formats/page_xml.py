"""PAGE XML, as OCR-D, Transkribus and eScriptorium write it."""

import re

from bibscan.ocr.formats.markup import Element, is_on, stream
from bibscan.ocr.formats.runs import PLAIN, RAISED, Run, changed, words_of
from bibscan.ocr.formats.sheet import Fragment, Sheet, box_of, stand_in
from bibscan.records.geometry import Box
from bibscan.records.page import Word

_STYLES = {"italic": "italic", "smallCaps": "smallcaps", "bold": "bold", "superscript": RAISED}
_RANGE = re.compile(r"textStyle\s*\{([^{}]*)\}")
_PROPERTY = re.compile(r"(\w+)\s*:\s*([^;\s]*)")


def read_page_xml(content: bytes) -> list[Sheet]:
    return [_sheet(page) for page in stream(content, "Page")]


def _sheet(page: Element) -> Sheet:
    lines: list[list[Word]] = []
    for region in page.iter("{*}TextRegion"):
        styles = _styles(region, PLAIN)
        own = region.findall("{*}TextLine")
        lines += [_line(line, len(lines) + row, styles) for row, line in enumerate(own)]
        if not own and region.find("{*}TextRegion") is None:
            lines += _undivided(region, len(lines), styles)
    size = box_of(0, 0, float(page.get("imageWidth") or 0), float(page.get("imageHeight") or 0))
    return Sheet(size.width, size.height, [Fragment(words) for words in lines if words])


def _undivided(region: Element, row: int, styles: frozenset[str]) -> list[list[Word]]:
    """A region that has text but no lines shares its height among the lines of that text."""
    texts = _text(region)[0].splitlines()
    longest = max(texts, key=len, default="")
    left, top, right, bottom = _box(region) or stand_in(row, longest)
    step, width = (bottom - top) / max(len(texts), 1), (right - left) / max(len(longest), 1)
    return [
        words_of(
            [Run(text, styles)],
            box_of(left, top + at * step, left + width * len(text), top + (at + 0.8) * step),
        )
        for at, text in enumerate(texts)
    ]


def _line(line: Element, row: int, inherited: frozenset[str]) -> list[Word]:
    styles = _styles(line, inherited)
    text, confidence = _text(line)
    runs: list[Run] = []
    for word in line.iterfind("{*}Word"):
        read, sureness = _text(word)
        runs.append(Run(read, _styles(word, styles), _box(word), sureness))
    letters = "".join(text.split())
    # People correct the line's text, and its words stay as they were.
    if not runs or (letters and letters != "".join("".join(run.text.split()) for run in runs)):
        runs = _ranges(text, confidence, styles, line.get("custom", ""))
    else:
        runs = _spaced(runs, text, _ranges(text, confidence, PLAIN, line.get("custom", "")))
    return words_of(runs, _box(line) or stand_in(row, text))


def _spaced(words: list[Run], text: str, ranges: list[Run]) -> list[Run]:
    """The words with the line's spaces, since punctuation may be a word of its own."""
    by_letter = [run.styles for run in ranges for _ in run.text]
    runs, at = [], 0
    for word in words:
        start = text.find(word.text, at) if word.text else -1
        if start < 0:
            runs += [Run(" "), word]
        else:
            runs += [Run(" ")] * (start > at) + [word._replace(styles=word.styles | by_letter[start])]
            at = start + len(word.text)
    return runs


def _ranges(text: str, confidence: float, styles: frozenset[str], custom: str) -> list[Run]:
    """Transkribus keeps styles in the attribute `custom`, by offset and length."""
    letters = [styles] * len(text)
    for found in _RANGE.findall(custom):
        given = dict(_PROPERTY.findall(found))
        start = int(given.get("offset", 0))
        stretch = slice(start, start + int(given.get("length", len(text))))
        own = {style for name, style in _STYLES.items() if is_on(given.get(name))}
        letters[stretch] = [each | own for each in letters[stretch]]
    return [Run(letter, each, None, confidence) for letter, each in zip(text, letters, strict=True)]


def _text(element: Element) -> tuple[str, float]:
    """Of several readings, that with the lowest index is the main one."""
    readings = element.findall("{*}TextEquiv")
    if not readings:
        return "", 1.0
    main = min(readings, key=lambda reading: int(reading.get("index") or 0))
    confidence = float(main.get("conf") or 1)
    text = main.findtext("{*}Unicode") or main.findtext("{*}PlainText") or ""
    return text, confidence if 0 <= confidence <= 1 else 1.0


def _styles(element: Element, inherited: frozenset[str]) -> frozenset[str]:
    style = element.find("{*}TextStyle")
    given = {} if style is None else {name: style.get(name) for name in _STYLES if name in style.attrib}
    return changed(inherited, ((_STYLES[name], is_on(value)) for name, value in given.items()))


def _box(element: Element) -> Box | None:
    coords = element.find("{*}Coords")
    if coords is None:
        return None
    listed = coords.get("points", "").replace(",", " ").split()
    numbers = [float(n) for n in listed or (point.get(axis, "") for point in coords for axis in "xy")]
    xs, ys = numbers[::2], numbers[1::2]
    return box_of(min(xs), min(ys), max(xs), max(ys)) if ys else None
