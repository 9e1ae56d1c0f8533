"""Divides the running text of a volume into headings, entries and passages."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal

from bibscan.entries.page.footnotes import add_notes
from bibscan.entries.rows import Paragraph, Row
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.extent import in_list, is_annotation
from bibscan.entries.splitting.headings import find_headings
from bibscan.entries.splitting.numbering import Numbering
from bibscan.entries.splitting.paragraphs import numbered_paragraphs, plain_paragraphs
from bibscan.entries.splitting.run_ins import divide_run_ins
from bibscan.entries.splitting.starts import paragraph_odds
from bibscan.entries.splitting.titles import role_of

_Part = list[Paragraph | list[Row]]  # headings, and the runs of rows between them


def divide(rows: list[Row], settings: EntrySettings) -> list[Paragraph]:
    paragraphs = [
        each for part in _parts(divide_run_ins(rows, settings), settings) for each in _as_list(part, settings)
    ]
    result: list[Paragraph] = []
    judged = zip(in_list(paragraphs, settings), paragraphs, strict=True)
    for inside, group in groupby(judged, lambda pair: pair[0]):
        stretch = [paragraph for _, paragraph in group]
        result += _annotated(stretch, settings) if inside else _as_other_text(stretch, settings)
    return result


def _parts(rows: list[Row], settings: EntrySettings) -> Iterator[_Part]:
    """Each part that a named heading opens has a layout and a numbering of its own."""
    headings = {row: heading for heading in find_headings(rows, settings) for row in heading.rows}
    part: _Part = []
    for row in rows:
        if (heading := headings.get(row)) is None:
            if not part or isinstance(part[-1], Paragraph) or row.after_break:
                part.append(run := [])
            run.append(row)
        elif row is heading.rows[0]:
            if role_of(heading.text, settings):
                yield part
                part = []
            part.append(heading)
    yield part


def _as_list(part: _Part, settings: EntrySettings) -> Iterator[Paragraph]:
    runs = [item for item in part if isinstance(item, list)]
    odds = paragraph_odds(runs, settings.layout)
    numbering = Numbering(odds, {run[0] for run in runs}, settings)
    numbers = numbering.assign() if numbering.is_numbered() else None
    for item in part:
        if isinstance(item, Paragraph):
            yield item
        elif numbers is None:
            yield from plain_paragraphs(item, odds, settings)
        else:
            yield from numbered_paragraphs(item, numbers, odds, settings)


def _annotated(stretch: list[Paragraph], settings: EntrySettings) -> list[Paragraph]:
    """A list that has prose after several entries is annotated. A single such piece may be a long title."""
    prose = {each for each in stretch if is_annotation(each, settings)}
    if len(prose) < max(3, len(stretch) / 10):
        return stretch
    result: list[Paragraph] = []
    for paragraph in stretch:
        if paragraph in prose and result and result[-1].kind == "entry":
            result[-1].rows += paragraph.rows
        else:
            result.append(paragraph)
    return result


def _as_other_text(stretch: list[Paragraph], settings: EntrySettings) -> Iterator[Paragraph]:
    """Divided anew, as prose is not laid out like the list."""
    groups = [
        (is_heading, list(group)) for is_heading, group in groupby(stretch, lambda p: p.kind == "heading")
    ]
    runs = [[row for each in group for row in each.rows] for is_heading, group in groups if not is_heading]
    odds, remaining = paragraph_odds(runs, "auto", prose=True), iter(runs)
    kind: Literal["body", "skipped"] = "body" if settings.article else "skipped"
    under_notes = False
    for is_heading, group in groups:
        if is_heading:
            under_notes = role_of(group[-1].text, settings) == "notes"
            yield from (Paragraph(kind, heading.rows) for heading in group)
            continue
        found: list[Paragraph] = []
        if under_notes:
            add_notes(next(remaining), found)
        else:
            for row in next(remaining):
                if not found or odds[row] > 0:
                    found.append(Paragraph(kind, []))
                found[-1].rows.append(row)
        yield from found
