"""The connected patches of ink on a scan. All of the page's geometry is worked out from their boxes."""

from dataclasses import dataclass, replace
from typing import Self

import cv2
import numpy as np
from numpy.typing import NDArray

from bibscan.sources.images import Grey

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_INK = 165


@dataclass(frozen=True)
class Marks:
    label: Indices  # in the `Ink` that they come from
    x: Floats  # of the middle
    y: Floats
    width: Floats
    height: Floats
    area: Floats

    def __len__(self) -> int:
        return len(self.label)

    def __getitem__(self, which: Mask | Indices) -> Self:
        return type(self)(*(values[which] for values in vars(self).values()))

    @property
    def left(self) -> Floats:
        return self.x - self.width / 2

    @property
    def right(self) -> Floats:
        return self.x + self.width / 2

    @property
    def top(self) -> Floats:
        return self.y - self.height / 2

    @property
    def bottom(self) -> Floats:
        return self.y + self.height / 2

    def moved(self, x: Floats, y: Floats) -> Self:
        return replace(self, x=x, y=y)

    def transposed(self) -> Self:
        return replace(self, x=self.y, y=self.x, width=self.height, height=self.width)


class Ink:
    """A picture and its marks."""

    def __init__(self, grey: Grey) -> None:
        self.grey = grey
        self._inked = (grey < _INK).view(np.uint8)
        _, self._labels, stats, _ = cv2.connectedComponentsWithStats(self._inked)
        self._boxes = np.asarray(stats[:, :4])
        left, top, width, height, area = np.asarray(stats[1:], np.float64).T
        self.marks = Marks(np.arange(1, len(stats)), left + width / 2, top + height / 2, width, height, area)

    def only(self, kept: Marks, halo: int) -> Grey:
        """White but for these marks, and for `halo` pixels around them, where their soft edges lie."""
        wanted = np.zeros(len(self._boxes), np.uint8)
        wanted[kept.label] = 1
        near, unwanted = self._inked.copy(), np.zeros_like(self._inked)
        for label in np.flatnonzero(wanted[1:] == 0) + 1:
            left, top, width, height = self._boxes[label].tolist()
            box = np.s_[top : top + height, left : left + width]
            unwanted[box] |= self._labels[box] == label
        near = cv2.dilate(near - unwanted, np.ones((2 * halo + 1, 2 * halo + 1), np.uint8))
        return np.asarray(cv2.copyTo(self.grey, cv2.subtract(near, unwanted), np.full_like(self.grey, 255)))
