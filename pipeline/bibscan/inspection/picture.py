"""Draws a page's columns, entries, fields and styles."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from PIL import Image

from bibscan.inspection import legend
from bibscan.inspection.canvas import Canvas, Colour
from bibscan.inspection.locating import part_of_line, part_of_word
from bibscan.records.entry import Entry, Region
from bibscan.records.page import Page
from bibscan.records.volume import Volume

_DOUBTFUL = 0.6  # a word's confidence


def draw_page(canvas: Canvas, volume: Volume, index: int, page: Page) -> Image.Image:
    """`page` is the one that has this index in the volume."""
    colours = legend.field_colours(span.label for entry in volume.entries for span in entry.spans)
    entries = [entry for entry in volume.entries if any(region.page == index for region in entry.regions)]
    _draw_blocks(canvas, page)
    for entry in entries:
        _draw_fields(canvas, entry, index, page, colours)
    _draw_words(canvas, page)
    for regions, name, colour in _units(volume, entries):
        _draw_brackets(canvas, [region for region in regions if region.page == index], page, name, colour)
    used = {span.label for entry in entries for span in entry.spans}
    fields = {label: colour for label, colour in colours.items() if label in used}
    return legend.with_legend(canvas.image, _title(volume, index, page), fields)


def _title(volume: Volume, index: int, page: Page) -> str:
    known = volume.pages[index]
    facts = [
        f"Volume {volume.name}, {known.name}",
        f"printed page {known.printed_number}" if known.printed_number else "",
        "" if page.layout.blocks else "taken for blank",
    ]
    return ", ".join(filter(None, facts))


def _units(volume: Volume, entries: Iterable[Entry]) -> Iterator[tuple[Sequence[Region], str, Colour]]:
    for heading in volume.headings:
        yield heading.regions, "heading", legend.OTHER
    for passage in volume.passages:
        colour = legend.DOUBT if passage.kind == "unplaced" else legend.OTHER
        yield passage.regions, passage.kind.replace("_", " "), colour
    for entry in entries:
        name = " ".join(filter(None, [entry.number, *(entry.flags or [entry.type])])) or "entry"
        yield entry.regions, name, legend.DOUBT if entry.flags else legend.ENTRY


def _draw_blocks(canvas: Canvas, page: Page) -> None:
    for number, block in enumerate(page.layout.blocks, 1):
        canvas.outline(block.box, legend.BLOCK)
        kind = "band" if block.column is None else f"column {block.column + 1}"
        canvas.label((block.box.right, block.box.top - 3), f"{number}: {kind}", legend.BLOCK, "rd")


def _draw_fields(canvas: Canvas, entry: Entry, index: int, page: Page, colours: dict[str, Colour]) -> None:
    for region in (each for each in entry.regions if each.page == index):
        text = entry.text[region.start : region.end]
        for start, end, label in entry.spans:
            if box := part_of_line(page.lines[region.line], text, start - region.start, end - region.start):
                canvas.shade(box, colours[label])


def _draw_words(canvas: Canvas, page: Page) -> None:
    unit = page.layout.x_height
    for line in page.lines:
        middle = (line.box.top + line.box.bottom) / 2
        for word in line.words:
            for start, end, style in word.styles:
                box = part_of_word(word, start, end)
                y = line.box.bottom + 0.15 * unit * (style == "bold")
                canvas.line([(box.left, y), (box.right, y)], legend.STYLES[style], 3)
            if word.gap_before:
                ends = [(word.box.left - 1.3 * unit, middle), (word.box.left - 0.3 * unit, middle)]
                canvas.line(ends, legend.GAP, 6)
            if word.confidence < _DOUBTFUL:
                canvas.outline(word.box, legend.DOUBT)


def _draw_brackets(canvas: Canvas, regions: list[Region], page: Page, name: str, colour: Colour) -> None:
    """One for each column that the lines stand in. A middle column has its labels over the text."""
    layout, by_block = page.layout, defaultdict(list)
    for region in regions:
        by_block[page.lines[region.line].block].append(region.box)
    last = max((block.column or 0 for block in layout.blocks), default=0)
    for index, boxes in by_block.items():
        block = layout.blocks[index]
        top, bottom = boxes[0].top + 0.2 * layout.x_height, boxes[-1].bottom - 0.2 * layout.x_height
        on_right = last > 0 and block.column == last
        edge, step = (block.box.right, layout.x_height) if on_right else (block.box.left, -layout.x_height)
        inner, outer = edge + 0.2 * step, edge + 0.7 * step
        canvas.line([(inner, top), (outer, top), (outer, bottom), (inner, bottom)], colour, 3)
        if block.column and not on_right:
            canvas.label((edge, top), name, colour, "ld")
        else:
            canvas.label((edge + step, top), name, colour, "la" if on_right else "ra")
