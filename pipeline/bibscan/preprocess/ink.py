"""A picture's ink, as marks that can be measured and rubbed out one by one."""

import cv2
import numpy as np

from bibscan.preprocess.marks import Floats, Indices, Marks, Mask
from bibscan.sources.images import Grey

_INK = 200  # darker than this; light enough to hold hairlines, and so letters, together


class Ink:
    """Held as stretches of inked pixels in a row, which is three times as fast as OpenCV's statistics."""

    def __init__(self, grey: Grey) -> None:
        self.grey = grey
        # A white frame parts each row from the next, and gives the first a row above it.
        inked = cv2.copyMakeBorder((grey < _INK).view(np.uint8), 1, 0, 0, 1, cv2.BORDER_CONSTANT)
        flat, stride = inked.ravel(), inked.shape[1]
        starts, ends = (np.flatnonzero(flat[1:] != flat[:-1]) + 1).reshape(-1, 2).T
        peaks = np.count_nonzero(flat[starts - stride] + flat[starts - stride + 1] == 0)
        depth = cv2.CV_16U if peaks < 60_000 else cv2.CV_32S  # no more labels are needed than there are peaks
        count, labels = cv2.connectedComponents(inked, ltype=depth)
        self._label = labels.ravel()[starts].astype(np.intp) - 1
        self._row, self._left, self._length = starts // stride - 1, starts % stride, ends - starts
        left, top = -self._greatest(-self._left, count), -self._greatest(-self._row, count)
        width = self._greatest(self._left + self._length, count) - left
        height = self._greatest(self._row + 1, count) - top
        area = np.bincount(self._label, self._length, count - 1).astype(float)
        self.marks = Marks(np.arange(count - 1), left + width / 2, top + height / 2, width, height, area)

    def _greatest(self, values: Indices, count: int) -> Floats:
        greatest = np.full(count - 1, np.iinfo(np.intp).min)
        np.maximum.at(greatest, self._label, values)
        return greatest.astype(float)

    def beside(self, others: Mask, distance: float) -> Mask:
        """Which marks lie within about `distance` of the very ink of `others`, not merely of their boxes."""
        cell = max(1, round(distance / 2))
        grid = np.zeros([side // cell + 1 for side in self.grey.shape], np.uint8)
        starts = self._row // cell * grid.shape[1] + self._left // cell
        chosen = others[self._label]
        grid.ravel()[_spanned(starts[chosen], (self._length[chosen] - 1) // cell + 1)] = 1
        reached = cv2.dilate(grid, np.ones((5, 5), np.uint8)).ravel()[starts]
        return np.asarray(np.bincount(self._label, reached, len(self.marks)) > 0)

    def stencil(self, marks: Mask) -> Grey:
        """255 on these marks, and 0 elsewhere."""
        chosen = marks[self._label]
        starts = self._row[chosen] * self.grey.shape[1] + self._left[chosen]
        edges = np.column_stack([starts, starts + self._length[chosen]]).ravel()
        lengths = np.diff(edges, prepend=0, append=self.grey.size)
        shades = np.zeros(len(lengths), np.uint8)
        shades[1::2] = 255
        return np.repeat(shades, lengths).reshape(self.grey.shape)

    def only(self, kept: Marks, halo: int) -> Grey:
        """White but for these marks, and for `halo` pixels around them, where their soft edges lie."""
        wanted = self.marks.among(kept)
        near = cv2.dilate(self.stencil(wanted), np.ones((2 * halo + 1, 2 * halo + 1), np.uint8))
        cv2.subtract(near, self.stencil(~wanted), dst=near)
        return np.asarray(cv2.max(self.grey, cv2.bitwise_not(near, dst=near), dst=near), np.uint8)


def _spanned(starts: Indices, lengths: Indices) -> Indices:
    return np.asarray(np.repeat(starts - (lengths.cumsum() - lengths), lengths) + np.arange(lengths.sum()))
