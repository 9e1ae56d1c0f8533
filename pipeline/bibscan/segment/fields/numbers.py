"""Years, pages, volumes and issues."""

import re
from typing import NamedTuple

from bibscan.segment.fields.cleaning import any_of, bare, plain_dashes
from bibscan.segment.fields.settings import FieldSettings

_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_MISREAD_YEAR = re.compile(r"\b(?=\w?\w?\d\w?\d)[\dIlıOoS]{4}\b")
_DIGIT_TWINS = str.maketrans("IlıOoS", "111005")
_NUMBER = re.compile(r"\d{3,}")
_RANGE = re.compile(r"(?<!\d)(\d{1,6})(?!\d)(?: ?-+ ?[A-Za-z]?(\d{1,6})(?!\d))?")
_COUNTED = re.compile(r"(?<![\d\[])\d{1,5}(?![\d\]])")
_VALUE = r"(?:[A-Z]?\d+[A-Za-z]?|[IVXLC]+|[ivxlc]+)\b(?: ?[-/] ?(?:[A-Z]?\d+|[IVXLC]+)\b)*"
_DATE_IN_BRACKETS = re.compile(r"\([^()]*\b(?:1[5-9]|20)\d\d\)")


class Numbering(NamedTuple):
    volume: str = ""
    issue: str = ""
    pages: str = ""


def page_range(printed: str) -> tuple[int | None, int | None]:
    """The first and the last page. "1653-63" ends at 1663; Roman numbers stay in the printed form."""
    ranges = _RANGE.findall(plain_dashes(printed))
    if not ranges:
        return None, None
    start, end = ranges[-1]
    if not end:
        end = "" if printed.endswith(("f", "f.", "+", "sq", "sqq", "ss")) else start
    first, last = int(ranges[0][0]), int(start[: -len(end)] + end) if end else None
    return first, last if last is None or last >= first else None


class NumberReader:
    def __init__(self, settings: FieldSettings) -> None:
        self._earliest, self._latest = settings.years
        pages, volumes, issues = map(
            any_of, (settings.page_markers, settings.volume_markers, settings.issue_markers)
        )
        self._leading = re.compile(rf"(?i:{pages})(?:[.: ]+|(?=\d))")
        self._trailing = re.compile(rf"(?<![^\W\d])(?i:{pages})\.?$")
        self._numbering = re.compile(
            rf"(?:(?<![^\W\d])(?i:(?P<volume>{volumes})|(?P<issue>{issues})|(?P<pages>{pages}))[.: ]*|\b)"
            rf"(?P<value>{_VALUE})"
        )

    def year(self, printed: str) -> int | None:
        """The first plausible one, so that "1361/1982" gives 1982."""
        if len(printed) == 4 and printed.isdecimal():
            return int(printed) if self._earliest <= int(printed) <= self._latest else None
        years = _YEAR.findall(printed) or [w.translate(_DIGIT_TWINS) for w in _MISREAD_YEAR.findall(printed)]
        for year in map(int, years):
            if self._earliest <= year <= self._latest:
                return year
        return None

    def implausible(self, printed: str) -> bool:
        """Whether it holds something like a year, but none that can be true."""
        return _NUMBER.search(printed) is not None and self.year(printed) is None

    def pages(self, text: str) -> tuple[str, int | None]:
        """The pages without their marker, and how many they are if they read like a book's extent."""
        text = bare(text)
        if leading := self._leading.match(text):
            return text[leading.end() :], None
        if trailing := self._trailing.search(text, max(len(text) - 10, 0)):
            text = text[: trailing.start()].rstrip()
        parts = _RANGE.findall(plain_dashes(text))
        if any(last for _, last in parts):
            return text, None
        return text, sum(map(int, _COUNTED.findall(text))) or None

    def numbering(self, text: str) -> Numbering:
        """From "vol. 24, no. 3", "24(3)" or "24(3):15-19"."""
        if text.isdecimal():
            return Numbering(text)
        text = plain_dashes(text)
        text = _DATE_IN_BRACKETS.sub("", text) if _DATE_IN_BRACKETS.search(text, 1) else text
        found: dict[str, str] = {}
        for match in self._numbering.finditer(text):
            part = next((name for name in Numbering._fields if match[name]), None)
            if part is None:
                after_colon = text[: match.start()].rstrip().endswith(":") and "-" in match["value"]
                part = "volume" if not found else "pages" if after_colon or "issue" in found else "issue"
            found.setdefault(part, match["value"])
        return Numbering(**found) if found else Numbering(bare(text))
