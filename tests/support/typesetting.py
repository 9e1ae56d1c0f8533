"""Sets text of our own making as page images, and knows where every word went.

    pages = typeset([Heading("A. General"), "1. <sc>Ay</sc>, Can\tA title. In: <i>ZfK</i> 3."], columns=2)
    worn(pages[0].image, seed=1).save("page_1.png")

The tags are <i>, <sc>, <b> and <sup>. A tab is a wide gap, a line feed starts a new line of the same
entry, and a soft hyphen lets a word break. See `Design` for the options.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw

from bibscan.records.geometry import Box
from bibscan.records.page import Block, Layout
from support.faces import FACES, MORE_FACES, UNSEEN_FACES

_STYLES = {"i": "italic", "sc": "smallcaps", "b": "bold", "sup": "superscript"}
_TAG = re.compile(r"<(/?)(i|sc|b|sup)>")
_NUMBER = re.compile(r"\[?\d+[a-z]?[.\]]?|•")
_SOFT = "\u00ad"


class Heading(str):
    """Centred in its column."""


class Prose(str):
    """A paragraph with an indented first line, whatever the entries have."""


@dataclass(frozen=True)
class Design:
    face: str = "libertine"
    size: int = 42  # pixels to the em: 10 points at 300 ppi. Other lengths are in ems.
    measure: float = 30  # the width of a column
    columns: int = 1
    lines: int | None = None  # to a column; None gives one page that is just long enough
    indent: str = "numbers"  # hanging "numbers", "hanging", "first" or "none"
    leading: float = 1.22
    spacing: float = 0  # blank lines between entries
    margin: float = 2.5
    justified: bool = True
    shrunken: float | None = None  # fakes small capitals by scaling capitals, as with 0.8
    head: str = ""  # the running head
    first_page: int | None = None  # the printed number


class Run(NamedTuple):
    text: str
    styles: frozenset


class SetWord(NamedTuple):
    runs: tuple
    gap_before: bool = False
    box: Box | None = None

    @property
    def text(self):
        return "".join(run.text for run in self.runs)


@dataclass
class SetPage:
    image: Image.Image
    layout: Layout  # as the preprocess stage should find it
    lines: list = field(default_factory=list)  # each a list of SetWord, in reading order


def plain(marked):
    """The text without its tags, as an entry should come out."""
    return _TAG.sub("", marked).replace(_SOFT, "").replace("\n", " ")


def typeset(paragraphs, **options):
    setter = _Setter(Design(**options))
    lines = [line for paragraph in paragraphs for line in setter.lines(paragraph)]
    design = setter.design
    depth = design.lines or -(-sum(1 + line.space_before for line in lines) // design.columns) + 1
    columns, used = [[]], 0
    for line in lines:
        row = used + line.space_before if columns[-1] else 0
        if row + 1 + 2 * line.heading > depth and (design.lines or len(columns) < design.columns):
            columns.append([])
            row = 0
        columns[-1].append((row, line))
        used = row + 1
    starts = range(0, len(columns), design.columns)
    return [setter.page(columns[at : at + design.columns], depth, index) for index, at in enumerate(starts)]


def worn(image, seed=0, blur=0.8, noise=5, skew=0.0, shade=25, specks=20, threshold=None):
    """As a scanner might give it. With a threshold (higher is bolder) it is a 1-bit scan."""
    random = np.random.default_rng(seed)
    grey = np.array(
        image.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255) if skew else image, np.float32
    )
    height, width = grey.shape
    for x, y in random.integers(0, (width, height), (specks, 2)).tolist():
        cv2.circle(grey, (x, y), 1, 40, -1)
    grey = cv2.GaussianBlur(grey, (0, 0), blur) + noise * random.standard_normal(grey.shape, np.float32)
    if threshold is not None:
        return Image.fromarray(grey >= threshold)
    grey = 15 + grey * (0.92 - shade / 255 * np.linspace(1, 0, width, dtype=np.float32) ** 4)
    return Image.fromarray(grey.clip(0, 255).astype(np.uint8))


class _Line(NamedTuple):
    placed: list  # of (x, SetWord)
    space_before: float = 0
    heading: bool = False


def _words(marked):
    styles, letters = set(), []
    for piece in re.split(r"(</?(?:i|sc|b|sup)>)", marked):
        if tag := _TAG.fullmatch(piece):
            (styles.discard if tag[1] else styles.add)(_STYLES[tag[2]])
        else:
            letters += [(char, frozenset(styles)) for char in piece]
    words, gap = [], False
    for blank, group in groupby(letters, lambda letter: letter[0] in " \t"):
        if blank:
            gap = any(char == "\t" for char, _ in group)
        else:
            runs = groupby(group, lambda letter: letter[1])
            words.append(SetWord(tuple(Run("".join(c for c, _ in run), key) for key, run in runs), gap))
    return words


def _breaks(word):
    """Each way to divide the word, the longest first part first."""
    for index, run in reversed(list(enumerate(word.runs))):
        for at in reversed(
            [match.end() for match in re.finditer(f"{_SOFT}|(?<=\\w\\w)-(?=\\w\\w)", run.text)]
        ):
            first = (*word.runs[:index], run._replace(text=run.text[: at - 1] + "-"))
            rest = (run._replace(text=run.text[at:]), *word.runs[index + 1 :])
            yield word._replace(runs=first), SetWord(rest)


@lru_cache(maxsize=20000)
def _glyphs(font, text, features):
    """The ink, its offset from the pen, and the pen's advance."""
    features = list(features) or None
    left, top, right, bottom = font.getbbox(text, features=features, anchor="ls")
    mask = Image.new("L", (int(right - left), int(bottom - top)))
    ImageDraw.Draw(mask).text((-left, -top), text, 255, font, "ls", features=features)
    return mask, left, top, font.getlength(text, features=features)


class _Setter:
    def __init__(self, design):
        self.design, self.em = design, design.size
        self.face = (FACES | MORE_FACES | UNSEEN_FACES)[design.face]
        self.space = max(self.face.font("roman", self.em).getlength(" "), 0.27 * self.em)
        self.x_height = -self.face.font("roman", self.em).getbbox("x", anchor="ls")[1]

    def pieces(self, word):
        """For each stretch in one font: its glyphs, and how far it is raised."""
        for text, styles in word.runs:
            text = text.replace(_SOFT, "")
            cut = "italic" if "italic" in styles else "bold" if "bold" in styles else "roman"
            size, rise = (0.68 * self.em, 0.36 * self.em) if "superscript" in styles else (self.em, 0)
            if "smallcaps" not in styles:
                yield _glyphs(self.face.font(cut, size), text, ()), rise
            elif self.face.small_capitals and not self.design.shrunken and cut == "roman":
                yield _glyphs(self.face.font(cut, size), text, ("smcp", "-liga")), rise
            else:
                for small, letters in groupby(text, str.islower):
                    font = self.face.font(cut, size * (self.design.shrunken or 0.76) if small else size)
                    yield _glyphs(font, "".join(letters).upper(), ()), rise

    def width(self, words):
        ink = sum(glyphs[3] for word in words for glyphs, _ in self.pieces(word))
        return ink + sum(self.em * 1.1 if word.gap_before else self.space for word in words[1:])

    def lines(self, paragraph):
        design, em = self.design, self.em
        heading = isinstance(paragraph, Heading)
        indent = "none" if heading else "first" if isinstance(paragraph, Prose) else design.indent
        first, rest = {"numbers": (2.4, 2.4), "hanging": (0, 1.5), "first": (1.5, 0), "none": (0, 0)}[indent]
        lines = []
        for part in paragraph.split("\n"):
            words, hung = _words(part), []
            if indent == "numbers" and not lines and _NUMBER.fullmatch(words[0].text):
                hung = [((first - 0.45) * em - self.width(words[:1]), words.pop(0))]
            while words:
                left = em * (rest if lines else first)
                room = design.measure * em - left
                taken, words = self._fill(words, room)
                slack = room - self.width(taken)
                stretch = slack / max(len(taken) - 1, 1) if words and design.justified and not heading else 0
                placed = self._placed(taken, left + heading * slack / 2, stretch)
                lines.append(_Line(hung + placed, 0 if lines else heading or design.spacing, heading))
                hung = []
        return [*lines, _Line([], -0.5)] if heading else lines

    def _fill(self, words, room):
        count = 1
        while count < len(words) and self.width(words[: count + 1]) <= room:
            count += 1
        for first, rest in _breaks(words[count]) if count < len(words) else ():
            if self.width([*words[:count], first]) <= room:
                return [*words[:count], first], [rest, *words[count + 1 :]]
        return words[:count], words[count:]

    def _placed(self, words, left, stretch=0):
        return [
            (left + self.width(words[: index + 1]) - self.width([word]) + index * stretch, word)
            for index, word in enumerate(words)
        ]

    def page(self, columns, depth, index):
        design, em = self.design, self.em
        pitch, margin, step = design.leading * em, design.margin * em, (design.measure + 2) * em
        width = step * design.columns - 2 * em
        head = self._head(width, index)
        top = margin + em + (2 * pitch if head else 0)
        image = Image.new("L", (round(width + 2 * margin), round(top + (depth - 1) * pitch + margin)), 255)
        parts = [(None, [self._draw(image, head, margin, margin + em)])] if head else []
        for number, column in enumerate(columns):
            rows = [(line.placed, top + row * pitch) for row, line in column if line.placed]
            parts.append((number, [self._draw(image, line, margin + number * step, y) for line, y in rows]))
        blocks = tuple(
            Block(Box.around(word.box for line in lines for word in line), number)
            for number, lines in parts
            if lines
        )
        layout = Layout(image.width, image.height, self.x_height, blocks)
        return SetPage(image, layout, [line for _, lines in parts for line in lines])

    def _head(self, width, index):
        words = _words(self.design.head)
        placed = self._placed(words, (width - self.width(words)) / 2)
        if self.design.first_page is None:
            return placed
        number = self.design.first_page + index
        [word] = _words(str(number))
        return [*placed, (width - self.width([word]), word)] if number % 2 else [(0, word), *placed]

    def _draw(self, image, placed, left, baseline):
        words = []
        for x, word in placed:
            boxes, pen = [], left + x
            for (mask, dx, dy, advance), rise in self.pieces(word):
                at = round(pen + dx), round(baseline + dy - rise)
                image.paste(0, at, mask)
                boxes.append(Box(*at, at[0] + mask.width, at[1] + mask.height))
                pen += advance
            runs = tuple(run._replace(text=run.text.replace(_SOFT, "")) for run in word.runs)
            words.append(SetWord(runs, word.gap_before and bool(words), Box.around(boxes)))
        return words
