"""From a prepared page to its lines of words."""

from bibscan.ocr.lines import Grey
from bibscan.ocr.strips import cut_strips
from bibscan.ocr.tesseract.engine import Engine
from bibscan.records.geometry import Box
from bibscan.records.page import Layout, Line, Page, Word


def recognise(image: Grey, layout: Layout, engine: Engine) -> Page:
    strips = cut_strips(image, layout)
    lines = []
    for strip, readings in zip(strips, engine.read([strip.pixels for strip in strips]), strict=True):
        words = tuple(
            Word(each.text, strip.box(int(each.left), int(each.right)), round(each.confidence, 2))
            for each in readings
            if each.right > each.left
        )
        if words:
            box = Box.around(word.box for word in words)
            indent = (box.left - layout.blocks[strip.block].box.left) / layout.x_height
            lines.append(Line(words, box, strip.size * layout.x_height, round(indent, 2), strip.block))
    return Page(layout, tuple(lines))
