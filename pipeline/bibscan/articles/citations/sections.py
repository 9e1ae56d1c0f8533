"""Where the reference lists of a text stand. A book may have one after each chapter."""

import re
from typing import NamedTuple

from bibscan.articles.citations.mention import Stretch
from bibscan.articles.citations.openings import INVERTED, opening_form
from bibscan.articles.citations.words import YEAR
from bibscan.articles.citations.works import KEY
from bibscan.articles.settings import ListSettings, phrases
from bibscan.text.folding import fold

_YEAR = re.compile(YEAR)
_LABEL = re.compile(rf"(?:{KEY})\s*")
_LINE = re.compile(r"\S[^\n]*")
_PARAGRAPH = re.compile(r"\S(?:[^\n]|\n(?![^\S\n]*\n))*")
_PROSE_WORD = re.compile(r"(?<=\s)[a-zà-ÿ]+(?=[\s,])")
_DATED_WITHIN = 700  # characters from the start of a list
_UNHEADED = 4  # references in a row that make a list without a heading


class Section(NamedTuple):
    start: int  # with its heading
    lists: tuple[Stretch, ...]  # several, where subheadings part them

    @property
    def end(self) -> int:
        return self.lists[-1][1]


class SectionFinder:
    def __init__(self, settings: ListSettings) -> None:
        headings = phrases({*settings.headings, *map(fold, settings.headings)})
        spaced = "|".join(" ".join(map(re.escape, heading.upper())) for heading in settings.headings)
        number = r"[^\S\n]{0,60}(?:(?:\d{1,2}|[IVX]{1,4}|[A-Z])[.)]?[^\S\n]+)?"
        heading = rf"(?:{headings}|{spaced or '(?!)'})"
        self._heading = re.compile(
            rf"(?m)^(?=[^\n]{{4,90}}$){number}{heading}(?:\s?/\s?{heading})?[:.\d]*[^\S\n]*$"
        )
        self._run_in = re.compile(rf"(?:(?<=[.\n]\s)|(?<=\n))(?=[A-Z]){heading}[:.]?\s")
        self._ending = re.compile(
            rf"(?m)^{number}(?=[^\W\d_a-z]){phrases(settings.endings)}"
            r"(?::?[^\S\n]*$|\.?[^\S\n]+(?:[A-Z]?\d{1,2}|[A-Z]|[IVX]+)\b(?![,-])|:\s|\s(?:on|em|el|le|am|in)\b[^\n]{0,20}\d)"
        )

    def sections(self, text: str) -> list[Section]:
        headings = [match.span() for match in self._heading.finditer(text)]
        found = self._headed(text, headings)
        if not found:
            headings = [match.span() for match in self._run_in.finditer(text)]
            found = self._headed(text, [span for span in headings if _opens_reference(text, span[1])])
        if not found and (start := _unheaded(text)) is not None:
            found = self._headed(text, [(start, start)])
        return found

    def _headed(self, text: str, headings: list[Stretch]) -> list[Section]:
        sections: list[Section] = []
        for (start, first), (limit, _) in zip(headings, [*headings[1:], (len(text), 0)], strict=False):
            end = self._end(text, first, limit)
            if not _is_list(text, first, end):
                continue
            if sections and len(text[sections[-1].end : start].strip()) < 60:
                sections[-1] = Section(sections[-1].start, (*sections[-1].lists, (first, end)))
            else:
                sections.append(Section(start, ((first, end),)))
        return sections

    def _end(self, text: str, start: int, limit: int) -> int:
        """At the next heading, or else before the paragraphs at the end that are no references."""
        for ending in self._ending.finditer(text, start, limit):
            if not _list_goes_on(text, ending.end(), limit, ending.start() - start):
                limit = ending.start()
                break
        end, strays = start, 0
        for paragraph in _PARAGRAPH.finditer(text, start, limit):
            if end == start or _is_reference(text, *paragraph.span()):
                end, strays = paragraph.end(), 0
            elif (strays := strays + len(paragraph[0])) > 1500:
                break
        return end


def _opens_reference(text: str, at: int) -> bool:
    at += len(text[at : at + 20]) - len(text[at : at + 20].lstrip())
    label = _LABEL.match(text, at)
    form = opening_form(text, label.end() if label else at)
    return form in INVERTED or (label is not None and form not in ("", "name")) or form == "J. Doe"


def _is_reference(text: str, start: int, end: int) -> bool:
    """Or several. Prose has more words in lower case, and fewer years."""
    years = len(_YEAR.findall(text, start, end))
    if _opens_reference(text, start) or opening_form(text, start) == "ditto":
        return years > 0 or end - start < 400
    prose = len(_PROSE_WORD.findall(text, start, end))
    return years > 0 and prose < 25 * years and prose * 11 < end - start


def _is_list(text: str, start: int, end: int) -> bool:
    """Not so after the same heading in a table of contents, or over a chapter on the literature."""
    stop = min(end, start + _DATED_WITHIN)
    lines = [line.start() for line in _LINE.finditer(text, start, stop)]
    if not lines:
        return False
    if _opens_reference(text, start):
        return True
    if not _YEAR.search(text, start, stop):
        return False
    return 4 * sum(_opens_reference(text, at) for at in lines) >= len(lines) or _is_reference(
        text, lines[0], stop
    )


def _list_goes_on(text: str, at: int, limit: int, so_far: int) -> bool:
    """A caption may stand in the middle of a list."""
    lines = [line.start() for line in _LINE.finditer(text, at, min(at + 1500, limit))]
    return (
        so_far > 0 and sum(opening_form(text, start) in ("Doe, J.", "Doe J") for start in lines) >= _UNHEADED
    )


def _unheaded(text: str) -> int | None:
    """The start of the last run of lines that open dated references."""
    runs: list[list[int]] = []
    for line in _LINE.finditer(text):
        at = line.start()
        if _opens_reference(text, at) and _YEAR.search(text, at, at + 400):
            if runs and at - runs[-1][-1] < 500:
                runs[-1].append(at)
            else:
                runs.append([at])
    longest = max(runs, key=len, default=[])
    return longest[0] if len(longest) >= _UNHEADED else None
