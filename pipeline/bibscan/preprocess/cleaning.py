"""Chooses the marks that are the page's text, and not its borders, rules, specks or neighbour."""

import cv2
import numpy as np

from bibscan.preprocess.marks import Marks, Mask
from bibscan.preprocess.runs import find_runs

_CELLS = 3  # to an x-height, on the grid that tells what is near what


def choose_text(marks: Marks, x_height: float, *, despeckle: bool) -> Mask:
    width, height = marks.width / x_height, marks.height / x_height
    rule = ((width > 12) & (marks.area / marks.width < 0.4 * x_height) & (height < 0.7 + width / 30)) | (
        (height > 3) & (width < height / 10)
    )
    possible = ~rule & (height < 12)
    words = np.zeros(len(marks), bool)
    for size in (0.65, 1, 1.8, 3.2, 5.5):
        runs = find_runs(marks[possible], size * x_height, shortest=3)
        words |= np.isin(marks.label, runs.letters.label)
    if not words.any():
        return words
    possible &= words | ((height < 5) & (width < 30))
    letter = possible & (height > 0.7) & (width > 0.12) & (marks.area > 0.12 * x_height**2)
    text = words | (letter & near(marks, words, x_height, 8, 8))
    dash = possible & (width > 0.8) & (width > 3 * height)
    text |= dash & near(marks, text, x_height, 4, 0.5)
    small = possible & (marks.area > 0.008 * x_height**2)
    text |= small & near(marks, text, x_height, 1.2, 0.7) if despeckle else possible
    return text


def near(marks: Marks, anchors: Mask, x_height: float, across: float, down: float) -> Mask:
    """Which marks have their middle or an end within so many x-heights of an anchor's box."""
    cell = x_height / _CELLS
    origin_x, origin_y = marks.left.min(), marks.top.min()
    left, x, right = (((each - origin_x) / cell).astype(int) for each in (marks.left, marks.x, marks.right))
    top, y, bottom = (((each - origin_y) / cell).astype(int) for each in (marks.top, marks.y, marks.bottom))
    grid = np.zeros((bottom.max() + 1, right.max() + 1), np.uint8)
    for x0, y0, x1, y1 in np.column_stack([left, top, right + 1, bottom + 1])[anchors].tolist():
        grid[y0:y1, x0:x1] = 1
    reach = np.ones((2 * round(down * _CELLS) + 1, 2 * round(across * _CELLS) + 1), np.uint8)
    covered = cv2.dilate(grid, reach) > 0
    return np.asarray(covered[y, left] | covered[y, x] | covered[y, right])
