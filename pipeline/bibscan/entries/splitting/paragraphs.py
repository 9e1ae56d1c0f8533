"""Groups the rows between two headings into entries, cross-references and what fits nowhere."""

from msgspec.structs import replace

from bibscan.entries.rows import Paragraph, Row
from bibscan.entries.settings import EntrySettings, any_of
from bibscan.entries.splitting.cues import YEAR, closing_odds, has_lost_ditto
from bibscan.entries.splitting.numbering import Numbered

_DITTO = "———"
_DOUBTFUL = 1.0  # log odds
_LONGEST_CROSS_REFERENCE = 4  # lines


def plain_paragraphs(run: list[Row], odds: dict[Row, float], settings: EntrySettings) -> list[Paragraph]:
    paragraphs: list[Paragraph] = []
    for row in run:
        attached = row.text.startswith(settings.attached)
        if _has_bullet(row, settings):
            paragraphs.append(Paragraph("cross_reference", []))
        elif _is_remark(row, settings):
            paragraphs.append(Paragraph("skipped", []))
        elif odds[row] > 0 and not attached:
            paragraphs.append(Paragraph("entry", []))
        elif not paragraphs:
            paragraphs.append(Paragraph("unplaced", []))
        paragraphs[-1].rows.append(row)
        if abs(odds[row]) < _DOUBTFUL and not attached and not paragraphs[-1].flags:
            paragraphs[-1].flags.append("boundary_uncertain")
    for paragraph in paragraphs:
        if any_of(settings.cross_reference).fullmatch(paragraph.text):
            paragraph.kind = "cross_reference"
        elif paragraph.kind == "entry" and has_lost_ditto(row := paragraph.rows[0]):
            row.use((replace(row.words[0], text=_DITTO + row.words[0].text, styles=()), *row.words[1:]))
    return paragraphs


def numbered_paragraphs(
    run: list[Row], numbers: dict[Row, Numbered], odds: dict[Row, float], settings: EntrySettings
) -> list[Paragraph]:
    """Paragraphs without a number, such as reviews and annotations, belong to the entry above them."""
    paragraphs: list[Paragraph] = []
    opening = None
    for before, row in zip([None, *run], run, strict=False):
        if row in numbers:
            label, flag = numbers[row]
            paragraphs.append(Paragraph("entry", [], label, [flag] if flag else []))
            opening = row
        elif _has_bullet(row, settings):
            paragraphs.append(Paragraph("cross_reference", []))
        elif _is_remark(row, settings):
            paragraphs.append(Paragraph("skipped", []))
        elif before is None or (
            not row.text.startswith(settings.attached)
            and (odds[row] > 2 if paragraphs[-1].kind == "unplaced" else _stands_alone(before, row, opening))
        ):
            paragraphs.append(Paragraph("unplaced", []))
        paragraphs[-1].rows.append(row)
    return [part for each in paragraphs for part in _without_cross_references(each, settings)]


def _has_bullet(row: Row, settings: EntrySettings) -> bool:
    return row.text.startswith(settings.bullets)


def _is_remark(row: Row, settings: EntrySettings) -> bool:
    return (
        any_of(*settings.remarks, ignore_case=True).match(row.text) is not None and not row.text[0].islower()
    )


def _stands_alone(before: Row, row: Row, opening: Row | None) -> bool:
    """It begins as far left as a hanging number, or well below the entry."""
    outdented = opening is not None and (max(row.beyond, opening.beyond) < -1.5)
    return ((outdented and row.measured) or (row.space_above or 0) > 1.4) and closing_odds(before, row) >= 2


def _without_cross_references(paragraph: Paragraph, settings: EntrySettings) -> list[Paragraph]:
    """OCR loses bullets, or reads them as letters. Such cross-references are known by their wording."""
    pattern, rows = any_of(settings.cross_reference), paragraph.rows
    first = 1 if paragraph.kind != "unplaced" else 0
    for at in range(len(rows) - 1, max(len(rows) - _LONGEST_CROSS_REFERENCE, first) - 1, -1):
        row = rows[at]
        marked = (
            len(row.words) > 1
            and len(row.words[0].text) == 1
            and (row.beyond < -0.5 or row.words[1].gap_before)
        )
        if not pattern.fullmatch(" ".join([each.text for each in rows[at:]])):
            continue
        complete = any(YEAR.search(each.text) for each in rows[:at]) or paragraph.kind != "entry"
        if at and not marked and closing_odds(rows[at - 1], row) <= (0 if complete else 2):
            continue
        if marked and settings.bullets:
            row.use((replace(row.words[0], text=settings.bullets[0], styles=()), *row.words[1:]))
        reference, paragraph.rows = Paragraph("cross_reference", rows[at:]), rows[:at]
        return [*_without_cross_references(paragraph, settings), reference] if at else [reference]
    return [paragraph]
