"""Finds where on its line a part of an entry's text is printed."""

from rapidfuzz.distance import Levenshtein

from bibscan.records.geometry import Box
from bibscan.records.page import Line, Word


def part_of_word(word: Word, start: int, end: int) -> Box:
    """Letters are taken to be equally wide."""
    left, right = (round(word.box.left + word.box.width * at / max(len(word.text), 1)) for at in (start, end))
    return Box(left, word.box.top, right, word.box.bottom)


def part_of_line(line: Line, text: str, start: int, end: int) -> Box | None:
    """Of `text[start:end]`, where `text` is the line as the entry has it: mended, and without its hyphen."""
    matched = [
        dest_start + offset - src_start
        for tag, src_start, src_end, dest_start, _ in Levenshtein.opcodes(text, line.text).as_list()
        if tag in ("equal", "replace")
        for offset in range(max(src_start, start), min(src_end, end))
    ]
    if not matched:
        return None
    boxes, offset = [], 0
    for word in line.words:
        first, last = max(matched[0] - offset, 0), min(matched[-1] + 1 - offset, len(word.text))
        if first < last:
            boxes.append(part_of_word(word, first, last))
        offset += len(word.text) + 1
    return Box.around(boxes)._replace(top=line.box.top, bottom=line.box.bottom) if boxes else None
