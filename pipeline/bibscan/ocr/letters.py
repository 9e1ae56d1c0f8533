"""Characters as they were read, each with its place in a strip and the glyph network's view of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from bibscan.ocr.glyphs.network import OUTPUTS, Array
from bibscan.ocr.glyphs.traits import VALUES, traits_of


@dataclass(slots=True)
class Letter:
    char: str
    start: int  # in frames
    end: int
    trust: float  # Tesseract's confidence in the word that it stood in
    evidence: Array  # log-probabilities, in the columns of `OUTPUTS`
    small_capital: bool = False

    def scores(self, trait: str) -> Array:
        return self.evidence[OUTPUTS[trait]]

    def score(self, trait: str, value: str) -> float:
        return float(self.evidence[OUTPUTS[trait].start + VALUES[trait].index(value)])

    def odds(self, trait: str, value: str, against: str) -> float:
        """As a logarithm."""
        return self.score(trait, value) - self.score(trait, against)


Letters = list[Letter]


def text_of(letters: Sequence[Letter]) -> str:
    return "".join(letter.char for letter in letters)


def runs(letters: Sequence[Letter], test: Callable[[str], bool]) -> list[Letters]:
    """The unbroken stretches of characters that pass the test."""
    return [list(run) for passed, run in groupby(letters, lambda letter: test(letter.char)) if passed]


def confidence(word: Sequence[Letter]) -> float:
    """The mean of two opinions: Tesseract's, and the network's of the shape that it doubts most."""
    trust = min(letter.trust for letter in word)
    weakest = min(
        np.exp(letter.scores("shape")[traits_of(letter.char).shape]) if letter.end > letter.start else 0.0
        for letter in word
    )
    return float(trust + weakest) / 2
