"""The entries stage's entry point."""

from collections.abc import Sequence
from statistics import fmean

from bibscan.entries.compiling import compile_volume
from bibscan.entries.page.footnotes import find_footnotes
from bibscan.entries.page.furniture import find_furniture
from bibscan.entries.page.margins import measure
from bibscan.entries.page.specks import is_speck
from bibscan.entries.rows import Paragraph, Row, rows_of, without
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.sections import divide
from bibscan.records.volume import ReadPage, Volume, VolumePage

__all__ = ["VERSION", "EntrySettings", "split_volume"]

VERSION = 2


def split_volume(name: str, pages: Sequence[ReadPage], settings: EntrySettings) -> Volume:
    rows = [rows_of(read.page, at) if read.page else [] for at, read in enumerate(pages)]
    specks = [[Paragraph("unplaced", [row]) for row in page if is_speck(row)] for page in rows]
    rows = [without(page, dirt) if dirt else page for page, dirt in zip(rows, specks, strict=True)]
    aside, printed_numbers = find_furniture(rows, settings)
    aside += [speck for page in specks for speck in page]
    for at, page in enumerate(rows):
        if page and not settings.first_page <= at + 1 <= (settings.last_page or len(rows)):
            aside.append(Paragraph("skipped", page))
            rows[at] = []
    aside += find_footnotes(rows, settings)
    measure(rows)
    _mark_breaks(rows, pages)
    paragraphs = divide([row for page in rows for row in page], settings)
    kept = tuple(map(_kept, pages, printed_numbers))
    return compile_volume(name, kept, paragraphs, aside, settings)


def _mark_breaks(rows: list[list[Row]], pages: Sequence[ReadPage]) -> None:
    """No entry runs on across a page that could not be read."""
    broken = False
    for page, read in zip(rows, pages, strict=True):
        if page:
            page[0].after_break = broken
        broken = read.page is None or (broken and not page)


def _kept(read: ReadPage, printed_number: str) -> VolumePage:
    if read.page is None:
        return VolumePage(read.name, read.source, image=read.image, error=read.error)
    layout = read.page.layout
    sureness = [word.confidence for line in read.page.lines for word in line.words]
    confidence = round(fmean(sureness), 4) if sureness else None
    return VolumePage(
        read.name,
        read.source,
        printed_number,
        read.image,
        layout.width,
        layout.height,
        layout.to_scan,
        confidence,
    )
