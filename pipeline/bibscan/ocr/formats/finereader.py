"""FineReader's own XML, with or without a box for each character."""

from collections.abc import Iterator

from bibscan.ocr.formats.markup import Element, is_on, stream
from bibscan.ocr.formats.runs import RAISED, STYLES, Run, words_of
from bibscan.ocr.formats.sheet import Fragment, Sheet, box_of, stand_in
from bibscan.records.geometry import Box
from bibscan.records.page import Word


def read_finereader(content: bytes) -> list[Sheet]:
    sheets = []
    for page in stream(content, "page"):
        lines = (_line(line, row) for row, line in enumerate(page.iter("{*}line")))
        size = box_of(0, 0, float(page.get("width") or 0), float(page.get("height") or 0))
        sheets.append(Sheet(size.width, size.height, [Fragment(words) for words in lines if words]))
    return sheets


def _line(line: Element, row: int) -> list[Word]:
    runs = [run for formatting in line.iterfind("{*}formatting") for run in _runs(formatting)]
    return words_of(runs, _box(line) or stand_in(row, "".join(run.text for run in runs)))


def _runs(formatting: Element) -> Iterator[Run]:
    styles = frozenset(style for style in (*STYLES, RAISED) if is_on(formatting.get(style)))
    characters = formatting.findall("{*}charParams")
    if not characters:
        yield Run(formatting.text or "", styles)
    for character in characters:
        # The character follows the list of its rivals, if there is one.
        text = ((character[-1].tail if len(character) else None) or "").strip() or (
            character.text or ""
        ).strip()
        percent = int(character.get("charConfidence") or 100)
        space = "\t" if is_on(character.get("isTab")) else " "
        yield Run(text or space, styles, _box(character), percent / 100 if 0 <= percent <= 100 else 1.0)


def _box(element: Element) -> Box | None:
    edges = [element.get(name) for name in "ltrb"]
    return box_of(*(float(edge or 0) for edge in edges)) if all(edges) else None
