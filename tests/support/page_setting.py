"""Sets text as pages of words with boxes, as if OCR had read them. It draws nothing, so it is quick.

    pages = set_pages([Heading("A. General"), "1. <sc>Ay</sc>, Can\tA title. In: <i>ZfK</i> 3."], columns=2)

Paragraphs are marked up as for `typesetting`, or are records with `text` and `styles`.
"""

import random
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from bibscan.records.geometry import Box
from bibscan.records.page import Block, Layout, Line, Page, StyleSpan, Word
from support.typesetting import Heading, Prose

X_HEIGHT = 20
_STYLES = {"i": "italic", "sc": "smallcaps", "b": "bold", "sup": "superscript"}
_TAGS = {style: tag for tag, style in _STYLES.items()}
_TAG = re.compile(r"<(/?)(i|sc|b|sup)>")
_NUMBER = re.compile(r"[\[(]?\d\S{0,5}|•")
_SOFT = "\u00ad"
_SPACE, _GAP = 12, 48
_INDENTS = {"numbers": (0, 110), "hanging": (0, 60), "first": (60, 0), "none": (0, 0)}


class LeftHeading(Heading):
    """A heading at the left margin."""


class Note(str):
    """A footnote: small, and at the foot of the column in which the paragraph before it ends."""


class PageBreak(str):
    """What follows begins a page."""


@dataclass(frozen=True)
class Plan:
    measure: int = 1400  # the width of a column, in pixels
    columns: int = 1
    lines: int = 42  # to a column
    indent: str = "numbers"  # hanging "numbers", "hanging", "first" or "none"
    pitch: int = 52
    spacing: float = 0  # blank lines between entries
    justified: bool = True
    head: str = ""  # the running head
    first_page: int | None = None  # the printed number
    number_at_foot: bool = False
    jitter: int = 0  # pixels by which a line may stray


class _Piece(NamedTuple):
    text: str
    styles: tuple
    gap_before: bool = False
    superscript: bool = False


class _Row(NamedTuple):
    placed: list  # of (x, piece)
    space_before: float = 0
    scale: float = 1


def marked(entry):
    text = entry.text
    edges = [(end, 0, f"</{_TAGS[style]}>") for _, end, style in entry.styles]
    edges += [(start, 1, f"<{_TAGS[style]}>") for start, _, style in entry.styles]
    for at, _, tag in sorted(edges, reverse=True):
        text = text[:at] + tag + text[at:]
    return text


def set_pages(paragraphs, **options):
    plan = Plan(**options)
    columns, used, after_heading = [[]], 0, False
    for paragraph in paragraphs:
        if isinstance(paragraph, PageBreak):
            columns += [[] for _ in range(-len(columns) % plan.columns + 1)]
            continue
        heading = isinstance(paragraph, Heading)
        for row in _rows(paragraph if isinstance(paragraph, str) else marked(paragraph), plan):
            depth = used + max(row.space_before, 0.5 * after_heading) if columns[-1] else 0
            if depth + 1 + 3 * heading * bool(row.space_before) > plan.lines and not isinstance(
                paragraph, Note
            ):
                columns.append([])
                depth = 0
            columns[-1].append((depth, row))
            used, after_heading = depth + (row.scale == 1 or heading), False
        after_heading = heading
    starts = range(0, len(columns), plan.columns)
    return [_page(columns[at : at + plan.columns], index, plan) for index, at in enumerate(starts)]


@lru_cache(maxsize=1 << 16)
def _width(text):
    return sum(
        0 if char == _SOFT else 11 if char in "iıljtfr.,:;'()[]-I" else 29 if char.isupper() else 21
        for char in text
    )


def _pieces(text):
    pieces, open_styles, gap = [], set(), False
    for token in re.findall(r"\t|(?:<sup>[^ \t]*?</sup>|(?:(?!<sup>)[^ \t])+)", text):
        if token == "\t":
            gap = True
            continue
        plain, spans, raised = "", [], False
        for index, part in enumerate(_TAG.split(token)):
            if index % 3 == 1:
                change = open_styles.discard if part else open_styles.add
            elif index % 3 == 2:
                change(_STYLES[part])
            elif part:
                raised = "superscript" in open_styles
                styles = sorted(open_styles - {"superscript"})
                spans += [StyleSpan(len(plain), len(plain) + len(part), style) for style in styles]
                plain += part
        if plain:
            pieces.append(_Piece(plain, tuple(spans), gap, raised))
            gap = False
    return pieces


def _divided(piece, room):
    """The longest first part that fits, and the rest."""
    for match in reversed(list(re.finditer(f"{_SOFT}|(?<=\\w\\w)-(?=\\w\\w)", piece.text))):
        at = match.end()
        if _width(first := piece.text[: at - 1] + "-") <= room:
            before = tuple(StyleSpan(a, min(b, at), style) for a, b, style in piece.styles if a < at)
            after = tuple(StyleSpan(max(a - at, 0), b - at, style) for a, b, style in piece.styles if b > at)
            return piece._replace(text=first, styles=before), _Piece(piece.text[at:], after)
    return None


def _fill(pieces, room):
    """Takes a line from `pieces`. Gives it as (x, piece), and the room that is left."""
    placed, x = [], 0
    while pieces:
        start = x + (0 if not placed else _GAP if pieces[0].gap_before else _SPACE)
        if placed and start + _width(pieces[0].text) > room:
            if parts := _divided(pieces[0], room - start):
                placed.append((start, parts[0]))
                pieces[0], x = parts[1], start + _width(parts[0].text)
            break
        placed.append((start, pieces.pop(0)))
        x = start + _width(placed[-1][1].text)
    return placed, room - x


def _rows(paragraph, plan):
    heading = isinstance(paragraph, Heading)
    indent = "none" if heading else "first" if isinstance(paragraph, Prose | Note) else plan.indent
    first, rest = _INDENTS[indent]
    scale = 0.8 if isinstance(paragraph, Note) else 1
    space = 1 if heading else 0 if isinstance(paragraph, Prose | Note) else plan.spacing
    rows = []
    for part in paragraph.split("\n"):
        pieces = _pieces(part)
        while pieces:
            left, hung = rest if rows else first, []
            if indent == "numbers" and not rows:
                left = rest
                if _NUMBER.fullmatch(pieces[0].text):
                    hung = [(rest - 20 - _width(pieces[0].text), pieces.pop(0))]
            placed, slack = _fill(pieces, plan.measure / scale - left)
            stretch = slack / max(len(placed) - 1, 1) if pieces and plan.justified and not heading else 0
            left += slack / 2 if type(paragraph) is Heading else 0
            placed = [(left + x + index * stretch, piece) for index, (x, piece) in enumerate(placed)]
            rows.append(_Row(hung + placed, 0 if rows else space, scale))
    return rows


def _words(row, left, baseline):
    words = []
    for x, (text, styles, gap, raised) in row.placed:
        rise = 32 if re.search(r"[^acegm-su-z.,:-]", text) else X_HEIGHT
        drop = 10 if re.search("[gjpqy,;()]", text) else 0
        top, bottom = (-36, -14) if raised else (-rise * row.scale, drop * row.scale)
        start, end = left + x * row.scale, left + (x + _width(text)) * row.scale
        box = Box(round(start), round(baseline + top), round(end), round(baseline + bottom))
        if _SOFT in text:
            moved = [at - text.count(_SOFT, 0, at) for at in range(len(text) + 1)]
            styles = tuple(StyleSpan(moved[a], moved[b], style) for a, b, style in styles)
        words.append(Word(text.replace(_SOFT, ""), box, 0.95, styles, gap and bool(words), raised))
    return tuple(words)


def _furniture(index, plan, width):
    """The rows above and below the columns."""
    placed, slack = _fill(_pieces(plan.head), width)
    head, foot = [(x + slack / 2, piece) for x, piece in placed], []
    if plan.first_page is not None:
        number = _Piece(str(plan.first_page + index), ())
        if plan.number_at_foot:
            foot = [((width - _width(number.text)) / 2, number)]
        elif int(number.text) % 2:
            head.append((width - _width(number.text), number))
        else:
            head.insert(0, (0, number))
    return _Row(head), _Row(foot)


def _page(columns, index, plan):
    stray, margin, step = random.Random(index), 150, plan.measure + 90
    width = step * plan.columns - 90
    head, foot = _furniture(index, plan, width)
    parts = [(None, margin, [(-2, head)] if head.placed else [])]
    for number, column in enumerate(columns):
        text = [(depth, row) for depth, row in column if row.scale == 1]
        notes = [row for _, row in column if row.scale != 1]
        below = [(plan.lines + 1 + at * row.scale, row) for at, row in enumerate(notes)]
        parts.append((number, margin + number * step, text + below))
    lowest = max([plan.lines, *(depth for _, _, rows in parts for depth, _ in rows)])
    parts.append((None, margin, [(lowest + 2, foot)] if foot.placed else []))
    blocks, lines = [], []
    for column, left, rows in (part for part in parts if part[2]):
        found = []
        for depth, row in rows:
            dx, dy = (stray.randint(-plan.jitter, plan.jitter) for _ in range(2))
            words = _words(row, left + dx, margin + (depth + 3) * plan.pitch + dy)
            found.append((words, Box.around(word.box for word in words), X_HEIGHT * row.scale))
        box = Box.around(box for _, box, _ in found)
        lines += [Line(*line, (line[1].left - box.left) / X_HEIGHT, len(blocks)) for line in found]
        blocks.append(Block(box, column))
    height = round(2 * margin + (lowest + 6) * plan.pitch)
    return Page(Layout(width + 2 * margin, height, X_HEIGHT, tuple(blocks)), tuple(lines))
