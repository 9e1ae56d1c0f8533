"""What the glyph network saw along one strip."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from bibscan.ocr.glyphs.network import FRAME, OUTPUTS, Array, look
from bibscan.ocr.glyphs.traits import SHAPES, VALUES
from bibscan.ocr.lines import Grey

SPACE = SHAPES.index(" ")

_LEAST = -9.0  # no single frame may veto a reading
_SQUEEZED = -3.0  # for a glyph of which only one half is found


class Glyph(NamedTuple):
    shape: int
    start: int  # in frames
    end: int


class Frames:
    def __init__(self, pixels: Grey) -> None:
        self._scores = look(pixels).clip(_LEAST)
        self._shapes = self._scores[:, OUTPUTS["shape"]]
        self._halves = self._scores[:, OUTPUTS["half"]]
        ink = (255 - pixels).astype(np.float32)
        slope = cv2.magnitude(*(cv2.Sobel(ink, -1, dx, 1 - dx, ksize=1, scale=0.5) for dx in (0, 1)))
        self._ink, self._outline = ink.sum(axis=0), slope.sum(axis=0)

    def __len__(self) -> int:
        return len(self._scores)

    def glyphs(self, start: int, end: int) -> list[Glyph]:
        """The network's own reading of these frames, with spaces but for those at either end."""
        if start >= end:
            return []
        shapes = np.exp(self._shapes[start:end])
        blank = shapes[:, SPACE] > 0.5
        right = np.exp(self._halves[start:end, 1])
        # A glyph ends where a right half is followed by a left one, or one shape by another.
        change = 1 - np.sqrt(shapes[:-1] * shapes[1:]).sum(axis=1)
        edge = np.pad(np.maximum(right[:-1] - right[1:], 0) + 0.5 * change, 1)
        peak = (edge[1:-1] > 0.35) & (edge[1:-1] > edge[:-2]) & (edge[1:-1] >= edge[2:])
        cuts = np.flatnonzero((blank[:-1] != blank[1:]) | (peak & ~blank[1:])) + 1
        bounds = [0, *cuts.tolist(), len(shapes)]
        best = np.add.reduceat(shapes, bounds[:-1]).argmax(axis=1).tolist()
        found = [
            Glyph(shape, start + a, start + b) for shape, (a, b) in zip(best, pairwise(bounds), strict=True)
        ]
        inked = [index for index, glyph in enumerate(found) if glyph.shape != SPACE]
        return found[inked[0] : inked[-1] + 1] if inked else []

    def fit(self, shapes: Sequence[int], start: int, end: int) -> float:
        """The log-probability of the best way to lay these shapes over these frames."""
        halves = self._halves[start:end]
        states = [(shape, half) for shape in shapes for half in (0, 1)]
        costs = self._shapes[start:end, [shape for shape, _ in states]]
        costs += halves[:, [half for _, half in states]] * [shape != SPACE for shape, _ in states]
        never = _LEAST * 3 * (end - start + len(shapes))
        best = [never, 0.0] + [never] * len(states)
        for frame in costs.tolist():
            steps = zip(frame, best, best[1:], best[2:], strict=False)
            best = [never, never] + [
                cost + max(skip + _SQUEEZED, step, stay) for cost, skip, step, stay in steps
            ]
        return max(best[-1], best[-2] + _SQUEEZED)

    def share(self, trait: str, value: str, start: int, end: int) -> float:
        """How much of the ink in these frames has the trait, from 0 to 1."""
        inked = 1 - np.exp(self._shapes[start:end, SPACE])
        likely = np.exp(self._scores[start:end, OUTPUTS[trait].start + VALUES[trait].index(value)])
        return float(likely @ inked / max(inked.sum(), 1e-6))

    def stroke(self, start: int, end: int) -> float:
        """The logarithm of the strokes' width in these frames: their area over their outline."""
        columns = slice(start * FRAME, end * FRAME)
        return math.log((self._ink[columns].sum() + 1) / (self._outline[columns].sum() + 1))

    def evidence(self, glyphs: Sequence[Glyph]) -> Array:
        """A row of mean log-probabilities for each glyph; zeros for one without frames."""
        shapes, starts, ends = np.array(glyphs).T
        frames = np.concatenate([np.arange(start, end) for _, start, end in glyphs])
        # Frames at a glyph's edge may show its neighbour, so those count most that show its shape.
        weights = np.exp(self._shapes[frames, shapes.repeat(ends - starts)]) ** 2 + 0.02
        weighted = np.column_stack([self._scores[frames], np.ones(len(frames))]) * weights[:, None]
        running = np.vstack([np.zeros(weighted.shape[1]), weighted.cumsum(axis=0)])
        sums = np.diff(running[np.concatenate([[0], (ends - starts).cumsum()])], axis=0)
        return np.asarray(sums[:, :-1] / np.maximum(sums[:, -1:], 1e-6), np.float32)
