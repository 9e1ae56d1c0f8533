"""What the words of a line, and of the one before it, say about whether an entry begins there.

Weights are log odds. They hold for reference lists at large, whatever their layout.
"""

import re

from bibscan.entries.rows import Row

_UPPER = "A-ZÀ-ÖØ-Þ" + "".join(char for char in map(chr, range(0x100, 0x530)) if char.isupper())
_PARTICLE = r"(?:(?:[Vv][ao]n|[Dd][aeiou]s?|[Dd]e[nrl]|[Dd]ella|[Ll][ae]|te[nr]|zu|bin|ibn) |[ae]l-|d['’])"
_SURNAME = rf"{_PARTICLE}{{0,2}}[{_UPPER}][^\W\d]*(?:['’-][^\W\d]+)*"
_INVERTED_NAME = re.compile(
    rf"(?!In )(?:{_SURNAME} ){{0,2}}{_SURNAME}"
    rf"(?:(?P<initial>,? [{_UPPER}]\.| [{_UPPER}]{{1,3}}(?:[,.:]| \()| \([{_UPPER}12])|, ?[{_UPPER}])"
)
_INITIALS_FIRST = re.compile(rf"(?:[{_UPPER}]\. ?-?){{1,3}}{_SURNAME}[,.: ]")
_DITTO = re.compile(
    r"(?P<long>[-–—―_]{2,}|[-–—―_] [-–—―_]|(?:[Dd]ers|[Dd]ies|Id)\.|Idem\b|Eadem\b)|[-–—―_][ .,:;(]"
)
_LABEL = re.compile(r"[\[(]?\d{1,6}[a-z]?[.)\]]? ")
_DATED = re.compile(rf"(?:1[5-9]|20)\d\d[a-z]?[.:]? [“\"‘'„]?[{_UPPER}]")
_SENTENCE_END = re.compile(r"""(?:[.!?][)\]"”’'»“]*|[)\]])[⁰¹²³⁴⁵⁶⁷⁸⁹]*$""")
_UNFINISHED = re.compile(r"(?:[-¬\u00ad,;:&(/–]|\b(?:and|und|et|of|the|in|In|pp?\.|de|der|für))$")
ADDRESS = re.compile(r"https?:|www\.|doi[:.]|\b10\.\d{4,}/", re.IGNORECASE)
YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")

_LIMIT = 4.5  # so that a layout which the whole volume keeps to outweighs any wording


def ends_sentence(text: str) -> bool:
    return _SENTENCE_END.search(text[-8:]) is not None


def is_unfinished(text: str) -> bool:
    return _UNFINISHED.search(text[-6:]) is not None


def begins_with_name(text: str) -> bool:
    return bool(_INVERTED_NAME.match(text) or _INITIALS_FIRST.match(text))


def begins_with_ditto(text: str) -> bool:
    return _DITTO.match(text) is not None


def has_lost_ditto(row: Row) -> bool:
    """OCR takes a long dash for a rule, and leaves the blank and the punctuation after it."""
    return row.text[0] in ".,:" and row.indent > 3 and len(row.words) > 2


def begins_with_date(text: str) -> bool:
    return _DATED.match(text) is not None


def opening_kind(text: str) -> int:
    """A list keeps to one way of giving names."""
    text = _unlabelled(text)
    if name := _INVERTED_NAME.match(text):
        return 0 if name["initial"] else 1
    return 2 if _INITIALS_FIRST.match(text) else 3 if _DITTO.match(text) else 4


def start_odds(before: Row | None, row: Row) -> float:
    """`before` is None after a heading, and where the volume begins or a page is missing."""
    if before is None:
        return 1.5 + _opening(row)
    return max(-_LIMIT, min(closing_odds(before, row) + _opening(row) - 1, _LIMIT))


def closing_odds(before: Row, row: Row) -> float:
    """That `before` is the last line of a paragraph."""
    if row.paragraph_start is not None:
        # A word processor's paragraph also ends with its page.
        fill = -6.0 if not row.paragraph_start else 4.0 if before.page == row.page else 1.0
    else:
        first = row.words[0].box
        slack = before.room - (first.right - first.left) / row.unit
        fill = 3.0 if slack > 4 else 1.5 if slack > 1.5 else 0.3 if before.room > 2.5 else -0.7
    return fill + _ending(before.text)


def _unlabelled(text: str) -> str:
    label = _LABEL.match(text)
    return text[label.end() :] if label else text


def _ending(text: str) -> float:
    if ends_sentence(text):
        return -0.5 if text[-3:-2] == " " and text[-2].isupper() else 1.0
    if ADDRESS.search(text.rpartition(" ")[2]):
        return 0.5
    if is_unfinished(text):
        return -3.0 if text[-1] == "," else -4.0
    return -0.3 if text[-1].isdigit() else -2.0


def _opening(row: Row) -> float:
    text = row.text
    if ditto := _DITTO.match(text):
        return 3.5 if ditto["long"] or row.words[0].box.width > 3 * row.unit else 1.5
    if has_lost_ditto(row):
        return 2.5
    if name := _INVERTED_NAME.match(_unlabelled(text)):
        return 2.5 if name["initial"] or row.words[0].styles else 1.3
    first = text[0]
    if _INITIALS_FIRST.match(_unlabelled(text)):
        return 1.0
    if first.isupper():
        return -2.5 if text.startswith(("In:", "In ", "DOI", "URL", "ISBN", "Vol.")) else 0.0
    return -3.0 if first.islower() else -2.0 if first.isdigit() or first in "([" else -0.5
