"""Plain text. A form feed ends a page."""

from bibscan.ocr.formats.runs import Run
from bibscan.ocr.formats.typed import TypedLine, typed_page
from bibscan.records.page import Page

_LONGEST_PRINTED = 130  # characters
_TAB = 4


def read_plain_text(text: str) -> list[Page]:
    lengths = sorted(len(line.rstrip()) for line in text.splitlines() if line.strip()) or [0]
    measure = lengths[len(lengths) * 19 // 20]
    # Lines longer than any printed one were not wrapped: each is a paragraph.
    unwrapped = measure > _LONGEST_PRINTED
    pages = text.rstrip().split("\f")
    return [typed_page(_lines(page, unwrapped), min(measure, _LONGEST_PRINTED)) for page in pages]


def _lines(page: str, unwrapped: bool) -> list[TypedLine]:
    lines, blanks = [], 0
    for line in page.splitlines():
        if not (text := line.strip()):
            blanks += 1
            continue
        indent = len(line[: line.index(text[0])].expandtabs(_TAB))
        lines.append(TypedLine([Run(text)], indent, blanks, unwrapped or None))
        blanks = 0
    return lines
