"""Lays Tesseract's reading over the glyphs that our network found, and settles where the two differ.

Tesseract knows words and worn type, but leans to the spellings that it has met most. The network knows no
language, so it wins only by a margin, which grows with Tesseract's confidence.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from bibscan.ocr.glyphs.frames import Frames, Glyph
from bibscan.ocr.glyphs.traits import SHAPES, is_foreign, traits_of
from bibscan.ocr.letters import Letter, Letters, runs
from bibscan.ocr.tesseract.engine import Reading

_COMPATIBLE = re.compile("[ﬀ-ﬆµ]")  # ligatures, and the micro sign for mu
_MARKS = set(".,:;()[]{}|")
_UPRIGHTS = set("il1")
_TRUSTED = 0.85
_CLEAR = -0.65  # the mean log-probability of a frame below which the network is guessing


class _Stretch(NamedTuple):
    """Where the two readings agree, or where they do not."""

    same: bool
    read: slice
    seen: slice


def spell(frames: Frames, readings: Sequence[Reading], start: int, end: int) -> list[Letters]:
    """The words in these frames."""
    comparison = _Comparison(frames, readings, frames.glyphs(start, end), start)
    placed = [each for stretch in comparison.stretches for each in comparison.settle(stretch)]
    if not placed:
        return []
    evidence = frames.evidence([glyph for *_, glyph in placed])
    letters = [
        Letter(char, glyph.start, glyph.end, trust, row)
        for (char, trust, glyph), row in zip(placed, evidence, strict=True)
    ]
    return runs(letters, lambda char: char != " ")


class _Comparison:
    def __init__(self, frames: Frames, readings: Sequence[Reading], seen: list[Glyph], start: int) -> None:
        words = [_plain(reading.text) for reading in readings]
        self.frames, self.seen, self.start = frames, seen, start
        self.text = " ".join(words)
        self.trust = [each.confidence for each, word in zip(readings, words, strict=True) for _ in word + " "]
        self.read = [traits_of(char).shape for char in self.text]
        self.stretches = _stretches(self.read, [glyph.shape for glyph in seen])
        # In type that the network does not know, it also quarrels with what Tesseract is sure of.
        self.quarrels = sum(not each.same and self._trust(each) > _TRUSTED for each in self.stretches)

    def settle(self, stretch: _Stretch) -> list[tuple[str, float, Glyph]]:
        """Each character, with Tesseract's confidence there and its place."""
        glyphs = self.seen[stretch.seen]
        if not stretch.same:
            if self._lead(stretch) > self._margin(stretch):
                return [(SHAPES[glyph.shape], self._trust(stretch), glyph) for glyph in glyphs]
            before = self.seen[: stretch.seen.start]
            at = before[-1].end if before else self.seen[0].start if self.seen else self.start
            glyphs = _spread(self.read[stretch.read], glyphs, at)
        return list(zip(self.text[stretch.read], self.trust[stretch.read], glyphs, strict=True))

    def _trust(self, stretch: _Stretch) -> float:
        return min(self.trust[stretch.read] or self.trust[_wider(stretch.read, 1)], default=0.0)

    def _lead(self, stretch: _Stretch) -> float:
        """How much better the network's reading fits the frames, with a glyph to either side."""
        around = _wider(stretch.seen, 1)
        if not (window := self.seen[around]):
            return 0.0
        own = [glyph.shape for glyph in window]
        other = own.copy()
        other[stretch.seen.start - around.start : stretch.seen.stop - around.start] = self.read[stretch.read]
        start, end = window[0].start, window[-1].end
        fit = self.frames.fit(own, start, end)
        return fit - self.frames.fit(other, start, end) if fit > _CLEAR * (end - start) else 0.0

    def _margin(self, stretch: _Stretch) -> float:
        """The lead that the network needs. It is small for the kinds of error that Tesseract is prone to."""
        read, around = self.text[stretch.read], self.text[_wider(stretch.read, 2)]
        names = [SHAPES[glyph.shape] for glyph in self.seen[stretch.seen]]
        own, trust = "".join(names), self._trust(stretch)
        if len(own) > len(names) or (any(map(is_foreign, around)) and any(map(str.isalpha, read + own))):
            return np.inf  # the network spells Latin letters only
        if own.isdigit() and self._is_raised(stretch.seen):
            # Tesseract takes the mark of a note for quotation marks, or overlooks it.
            return 0 if read.isdigit() else -1
        if not own and self._is_echo(stretch.read):
            return 1
        if len(read) == len(own) and _MARKS.issuperset(read + own):
            return 3
        if (
            any(map(str.isupper, around))
            and _UPRIGHTS.issuperset(read.lower() + own)
            and len(own) > len(read)
        ):
            return 5  # VII for VIII, KEL for KIEL
        wariness = 1 + 0.25 * max(self.quarrels - (trust > _TRUSTED) - 1, 0)
        if own.isalpha() and read.isalpha() and read.islower() and len(own) < len(read):
            wariness *= 2.5  # rn looks like m, and only the word can tell
        return wariness * (4 + (14 if (read + own).isalpha() and read.islower() else 8) * trust**2)

    def _is_raised(self, seen: slice) -> bool:
        glyphs = self.seen[seen]
        return self.frames.share("case", "superscript", glyphs[0].start, glyphs[-1].end) > 0.7

    def _is_echo(self, read: slice) -> bool:
        """Torn between two accents, Tesseract writes both: Kitäāb."""
        around = _wider(read, 1)
        beside = zip(self.text[around], self.read[around], strict=True)
        return read.stop - read.start == 1 and any(
            shape == self.read[read.start] and char != self.text[read] for char, shape in beside
        )


def _plain(text: str) -> str:
    return unicodedata.normalize(
        "NFC", _COMPATIBLE.sub(lambda each: unicodedata.normalize("NFKC", each[0]), text)
    )


def _wider(span: slice, by: int) -> slice:
    return slice(max(span.start - by, 0), span.stop + by)


def _stretches(read: list[int], seen: list[int]) -> list[_Stretch]:
    groups = groupby(Levenshtein.opcodes(read, seen), lambda edit: edit.tag == "equal")
    return [
        _Stretch(
            same, slice(edits[0].src_start, edits[-1].src_end), slice(edits[0].dest_start, edits[-1].dest_end)
        )
        for same, edits in ((same, list(group)) for same, group in groups)
    ]


def _spread(shapes: list[int], glyphs: list[Glyph], at: int) -> list[Glyph]:
    """Gives the shapes the frames of the glyphs that were seen in their place."""
    if len(shapes) == len(glyphs):
        return [glyph._replace(shape=shape) for shape, glyph in zip(shapes, glyphs, strict=True)]
    bounds = np.linspace(at, glyphs[-1].end if glyphs else at, len(shapes) + 1).round().astype(int).tolist()
    return [Glyph(shape, *span) for shape, span in zip(shapes, pairwise(bounds), strict=True)]
