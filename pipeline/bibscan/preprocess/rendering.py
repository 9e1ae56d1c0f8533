"""Makes the prepared page's pixels, and the way back from them to the scan."""

from dataclasses import dataclass

import cv2
import numpy as np

from bibscan.preprocess.marks import Floats, Marks
from bibscan.preprocess.straightening import Straightening
from bibscan.records.geometry import Box
from bibscan.sources.images import Grey

X_HEIGHTS = (16, 30)  # in pixels; print of another size is scaled
_USUAL_X_HEIGHT = 22
_MARGIN = 2.0  # x-heights
_PADDING = 2  # pixels around a block, for the soft edges of its letters
BEND_GRID = 9  # points a side, as `Layout.bends` has them
_MESH = 16  # pixels between the points at which a warp is worked out


@dataclass(frozen=True)
class Frame:
    """The part of the straightened scan that becomes the prepared page."""

    straightening: Straightening
    left: int
    top: int
    zoom: float
    size: tuple[int, int]

    @staticmethod
    def around(text: Marks, straightening: Straightening, x_height: float) -> "Frame":
        zoom = 1.0 if X_HEIGHTS[0] <= x_height <= X_HEIGHTS[1] else _USUAL_X_HEIGHT / x_height
        margin = _MARGIN * x_height
        left, top = round(text.left.min() - margin), round(text.top.min() - margin)
        size = (text.right.max() + margin - left) * zoom, (text.bottom.max() + margin - top) * zoom
        return Frame(straightening, left, top, zoom, (round(size[0]), round(size[1])))

    def box(self, marks: Marks) -> Box:
        edges = np.array([marks.left.min(), marks.top.min(), marks.right.max(), marks.bottom.max()])
        edges += _PADDING * np.array([-1, -1, 1, 1]) - [self.left, self.top] * 2
        return Box(*(edges * self.zoom).round().astype(int).tolist())

    def source(self, x: Floats, y: Floats) -> Floats:
        """Where points of the prepared page come from, as rows of x and y."""
        return np.array(self.straightening.undo(self.left + x / self.zoom, self.top + y / self.zoom))

    def matrix(self) -> Floats:
        """The affine map that comes closest to `source`."""
        grid = self._grid()
        return np.vstack([np.linalg.lstsq(grid.T, self.source(*grid[:2]).T)[0].T, [0, 0, 1]])

    def bends(self) -> Floats:
        """What `matrix` lacks at each point of the grid, as rows of x and y."""
        grid = self._grid()
        return np.asarray(self.source(*grid[:2]) - self.matrix()[:2] @ grid)

    def _grid(self) -> Floats:
        x, y = np.meshgrid(*(np.linspace(0, side, BEND_GRID) for side in self.size))
        return np.array([x.ravel(), y.ravel(), np.ones(x.size)])

    def render(self, grey: Grey) -> Grey:
        if self.zoom < 0.8:
            grey = np.asarray(cv2.GaussianBlur(grey, (0, 0), 0.35 / self.zoom))
        if self.straightening.warps:
            return self._warped(grey)
        # OpenCV counts from the middle of the first pixel, boxes from its corner.
        matrix = self.matrix()[:2]
        matrix[:, 2] += matrix[:, :2].sum(axis=1) / 2 - 0.5
        flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        return np.asarray(cv2.warpAffine(grey, matrix, self.size, flags=flags, borderValue=(255,)))

    def _warped(self, grey: Grey) -> Grey:
        width, height = self.size
        x, y = np.meshgrid(*((np.arange(side // _MESH + 1) + 0.5) * _MESH for side in self.size))
        mesh = (self.source(x.ravel(), y.ravel()) - 0.5).astype(np.float32).reshape(2, *x.shape)
        across, down = (cv2.resize(each, None, fx=_MESH, fy=_MESH)[:height, :width] for each in mesh)
        return np.asarray(cv2.remap(grey, across, down, cv2.INTER_CUBIC, borderValue=(255,)))
