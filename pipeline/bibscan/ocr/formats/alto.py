"""ALTO 2 to 4."""

from bibscan.ocr.formats.markup import Element, local_name, stream
from bibscan.ocr.formats.runs import PLAIN, RAISED, Run, words_of
from bibscan.ocr.formats.sheet import Fragment, Sheet, box_of, stand_in
from bibscan.records.geometry import Box
from bibscan.records.page import Word

_STYLES = {"italics": "italic", "italic": "italic", "smallcaps": "smallcaps", "bold": "bold", RAISED: RAISED}
_Fonts = dict[str, frozenset[str]]


def read_alto(content: bytes) -> list[Sheet]:
    fonts: _Fonts = {}
    sheets = []
    for element in stream(content, "TextStyle", "Page"):
        if local_name(element) == "TextStyle":
            fonts[element.get("ID", "")] = _named(element.get("FONTSTYLE", ""))
            continue
        lines = (_line(line, row, fonts) for row, line in enumerate(element.iter("{*}TextLine")))
        size = box_of(0, 0, float(element.get("WIDTH") or 0), float(element.get("HEIGHT") or 0))
        sheets.append(Sheet(size.width, size.height, [Fragment(words) for words in lines if words]))
    return sheets


def _line(line: Element, row: int, fonts: _Fonts) -> list[Word]:
    inherited = _font(line, fonts, _font(line.getparent(), fonts, PLAIN))
    runs: list[Run] = []
    # Some programs write no spaces; others write a word as several strings where its style changes.
    spaced = line.find("{*}SP") is not None
    for element in line:
        name = local_name(element)
        if name == "HYP" and runs and not runs[-1].text.endswith(("-", "¬", "\u00ad")):
            runs[-1] = runs[-1]._replace(text=runs[-1].text + "-")
        elif name == "SP":
            runs.append(Run(" "))
        elif name == "String":
            styles = _font(element, fonts, inherited) | _named(element.get("STYLE", ""))
            confidence = float(element.get("WC") or 1)
            runs += [Run(" ")] if runs and not spaced else []
            runs.append(Run(element.get("CONTENT", ""), styles, _box(element), _share(confidence)))
    box = _box(line) or stand_in(row, "".join(run.text for run in runs))
    placed = [run.box for run in runs if run.box]
    # Converters from formats without word boxes may give each word nearly the whole line.
    if sum(place.width for place in placed) > 1.3 * box.width and _box(line):
        runs = [run._replace(box=None) for run in runs]
    return words_of(runs, box)


def _share(confidence: float) -> float:
    """The schema says 0 to 1, yet percentages occur."""
    return confidence if 0 <= confidence <= 1 else confidence / 100 if 1 < confidence <= 100 else 1.0


def _named(styles: str) -> frozenset[str]:
    return frozenset(_STYLES[name] for name in styles.lower().split() if name in _STYLES)


def _font(element: Element | None, fonts: _Fonts, inherited: frozenset[str]) -> frozenset[str]:
    names = "" if element is None else element.get("STYLEREFS", "")
    return next((fonts[name] for name in names.split() if name in fonts), inherited)


def _box(element: Element) -> Box | None:
    values = [element.get(name) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT")]
    if not all(values):
        return None
    left, top, width, height = (float(value or 0) for value in values)
    return box_of(left, top, left + width, top + height)
