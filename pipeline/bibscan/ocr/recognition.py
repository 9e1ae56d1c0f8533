"""From a prepared page to its lines of words."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from bibscan.ocr.accents import mend_accents
from bibscan.ocr.capitals import restore_case
from bibscan.ocr.gaps import Space, find_gaps
from bibscan.ocr.glyphs.frames import Frames
from bibscan.ocr.glyphs.network import FRAME
from bibscan.ocr.letters import Letter, Letters, confidence, text_of
from bibscan.ocr.lines import Grey
from bibscan.ocr.second_look import Draft, look_again
from bibscan.ocr.spelling import spell
from bibscan.ocr.strips import cut_strips
from bibscan.ocr.styles import find_styles
from bibscan.ocr.tesseract.engine import Engine
from bibscan.records.geometry import Box
from bibscan.records.page import Layout, Line, Page, Word


def recognise(image: Grey, layout: Layout, engine: Engine, other_scripts: Sequence[str]) -> Page:
    strips = cut_strips(image, layout)
    drafts = []
    for strip, readings in zip(strips, engine.read([strip.pixels for strip in strips]), strict=True):
        frames = Frames(strip.pixels)
        drafts.append(Draft(strip, frames, spell(frames, readings, 0, len(frames))))
    look_again(drafts, engine, other_scripts)
    for draft in drafts:
        draft.words = [part for word in draft.words for part in _apart_from_marks(word)]
        for word in draft.words:
            mend_accents(word)
            restore_case(word)
    return Page(layout, _lines([draft for draft in drafts if draft.words], layout))


def _is_raised(letter: Letter) -> bool:
    return letter.end > letter.start and letter.score("case", "superscript") > -0.7


def _apart_from_marks(word: Letters) -> list[Letters]:
    """A raised number is a word of its own, lest it run into a year or a name. "6th" stays whole."""
    return [
        list(part) for _, part in groupby(word, lambda letter: letter.char.isdigit() and _is_raised(letter))
    ]


def _lines(drafts: Sequence[Draft], layout: Layout) -> tuple[Line, ...]:
    styled = find_styles([(draft.frames, draft.words) for draft in drafts])
    boxes = [
        [draft.strip.box(word[0].start * FRAME, word[-1].end * FRAME) for word in draft.words]
        for draft in drafts
    ]
    spaces = [
        [
            Space((right.left - left.right) / (draft.strip.size * layout.x_height), text_of(word))
            for word, (left, right) in zip(draft.words, pairwise(places), strict=False)
        ]
        for draft, places in zip(drafts, boxes, strict=True)
    ]
    lines = []
    for draft, places, styles, gaps in zip(drafts, boxes, styled, find_gaps(spaces), strict=True):
        words = tuple(
            Word(text_of(word), box, round(confidence(word), 2), spans, gap, all(map(_is_raised, word)))
            for word, box, spans, gap in zip(draft.words, places, styles, [False, *gaps], strict=True)
        )
        box, block = Box.around(places), draft.strip.block
        indent = (box.left - layout.blocks[block].box.left) / layout.x_height
        lines.append(Line(words, box, round(draft.strip.size * layout.x_height, 1), round(indent, 2), block))
    return tuple(lines)
