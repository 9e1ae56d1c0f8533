"""Reads the number at the head of a line, as it is printed and as OCR garbles it."""

import re
from typing import NamedTuple

from msgspec.structs import replace

from bibscan.entries.rows import Row
from bibscan.records.page import StyleSpan, Word

_FOR_DIGITS = str.maketrans("lIİıìíi|!OoQSsBZzGgTAЗбΙΟО", "11111111100055822697436100")
_NUMBER = re.compile(
    r"""(?:[^\w\s\[({]\ )?  # a speck
    (?P<open>[*†„'‘]?[\[({|]?)
    (?P<digits>\d{1,3}\ \d{1,3}(?=\.\ )|\d{1,6}(?=[a-z]?(?:\W|$))|[\dlIİıìíi|!OoQSsBZzGgTAЗбΙΟО]{1,5})
    (?P<suffix>(?:\ ?[a-h]|bis)(?=[.)\]])|[a-h](?=\ ))?
    (?:(?P<close>\ ?[.,:;)\]{}|]{1,2})(?!\d)|(?=\ |$))""",
    re.VERBOSE,
)


class Number(NamedTuple):
    value: int
    suffix: str  # as in "12a"
    shape: tuple[str, str]  # what stands before and after it
    garbled: bool  # it was read with letters for digits
    end: int  # in the line's text

    @property
    def label(self) -> str:
        return f"{self.value}{self.suffix}"


def read_number(text: str) -> Number | None:
    found = _NUMBER.match(text)
    if not found:
        return None
    digits, close = found["digits"].replace(" ", ""), (found["close"] or "").strip()
    garbled = not digits.isdecimal()
    if garbled and not close and not any(map(str.isdigit, digits)):
        return None
    value = int(digits.translate(_FOR_DIGITS))
    return Number(
        value, (found["suffix"] or "").strip(), (found["open"].lstrip("*†„'‘"), close), garbled, found.end()
    )


def print_number(row: Row, read: Number | None, printed: str) -> None:
    """Puts the number as it was printed, as one word, in the place of what was read."""
    words, first = list(row.words), row.words[0]
    # What hangs in the number's place is the number, whatever OCR made of it.
    remnant = len(first.text) <= len(printed) + 1 and (
        row.beyond < -0.8 or not any(map(str.isalpha, first.text))
    )
    end = read.end if read else len(first.text) * (remnant and len(words) > 1)
    if first.text.lstrip("*†") == printed:
        return
    while words and end >= len(words[0].text):
        end -= len(words.pop(0).text) + 1
    if end > 0:
        styles = tuple(
            StyleSpan(max(a - end, 0), b - end, style) for a, b, style in words[0].styles if b > end
        )
        words[0] = replace(words[0], text=words[0].text[end:], styles=styles)
    bold = read and any(span.style == "bold" for span in first.styles)
    styles = (StyleSpan(0, len(printed), "bold"),) if bold else ()
    row.use((Word(printed, first.box, first.confidence, styles), *words))
