"""Chooses the marks that are text, and not borders, rules, pictures or specks. Lengths are in x-heights."""

import cv2
import numpy as np

from bibscan.preprocess.ink import Ink
from bibscan.preprocess.marks import Marks, Mask
from bibscan.preprocess.runs import Runs, find_runs

_CELLS = 4  # to an x-height, on the grid that tells what is near what
_TYPE_SIZES = (1, 0.6, 1.9, 3.6)  # against the main text
_DUST = 14  # so many dots in a square of two x-heights are a dithered shadow


def find_clutter(ink: Ink, x_height: float) -> Mask:
    """Which marks lie by the scan's edge, a border, a picture or a dithered shadow."""
    marks = ink.marks.in_units_of(x_height)
    dots = np.maximum(marks.width, marks.height) < 0.4
    squares = (marks.y // 2 * 10_000 + marks.x // 2)[dots]
    _, square, crowd = np.unique(squares, return_inverse=True, return_counts=True)
    junk = (marks.height > 8) | ((marks.width > 12) & (marks.area > 1.2 * marks.width) & (marks.height < 1.5))
    junk[dots] = crowd[square] >= _DUST
    height, width = np.divide(ink.grey.shape, x_height)
    edge = np.min([marks.left, marks.top, width - marks.right, height - marks.bottom], axis=0) < 0.1
    return np.asarray(edge | ink.beside(junk, 1.2 * x_height))


def choose_letters(marks: Marks, cluttered: Mask, *, wary: bool) -> Mask:
    """Words anywhere, and lone letters and figures wherever they are likelier than dirt."""
    possible = ~_upright_rules(marks) & (marks.height < 9)
    words = np.zeros(len(marks), bool)
    for size in _TYPE_SIZES:
        runs = find_runs(marks[possible & ~words], size)
        words |= marks.among(_words(runs, marks[cluttered], 3 if size == 1 else 4))
    if not words.any():
        return words
    letters = possible & (marks.height > 0.7) & (marks.area > 0.1) & (marks.width < 25)
    if not wary:
        return words | letters
    body = marks[words]
    between = (marks.x > body.left.min()) & (marks.x < body.right.max())
    inside = between & (marks.y > body.top.min() - 4) & (marks.y < body.bottom.max() + 4)
    ordinary = letters & (marks.height < 2.6)
    shapely = letters & ~cluttered & (marks.width < 10 * marks.height) & (marks.width > 0.2 * marks.height)
    # Numbers hang in the margin, and a page's may stand far from its running head or under a short page.
    beyond = (marks.y < body.top.min() + 2) | (marks.y > body.bottom.max() - 2)
    outside = np.maximum(body.left.min() - marks.x, marks.x - body.right.max())
    on_line = near(marks, words, (200, 200), 0)
    placed = np.where(beyond, (outside < 8) | on_line, between | ((outside < 14) & on_line))
    figure = shapely & ordinary & (marks.area < 0.8 * marks.width * marks.height)
    chosen = words | (ordinary & inside & (~cluttered | near(marks, words, (12, 12), 4)))
    chosen |= (figure & placed) | (shapely & inside)
    return np.asarray(chosen | (ordinary & near(marks, chosen, (2, 2), 0)))


def with_punctuation(marks: Marks, letters: Mask, *, despeckle: bool) -> Mask:
    """Adds stops, accents, dashes, bullets and the crumbs of broken letters."""
    if not letters.any():
        return letters
    possible = ~_upright_rules(marks) & (marks.height < 4)
    size = np.maximum(marks.width, marks.height)
    signs = possible & (size > 0.38) & (marks.height < 0.75) & (marks.width < 20)
    # Letters that an underline joins.
    signs |= possible & (marks.width >= 20) & (marks.height > 0.9)
    text = letters | (signs & near(marks, letters, (5, 5), 0))
    dashes = signs & (marks.width > 0.8) & (marks.width > 3 * marks.height)
    dashes &= (marks.x > marks.left[letters].min()) & (marks.x < marks.right[letters].max())
    text |= dashes & near(marks, letters, (15, 15), 0)
    small = possible & (marks.width < 3)
    if not despeckle:
        return text | (small & (size < 0.7) & near(marks, text, (8, 8), 8))
    text |= small & (marks.area > 0.004) & near(marks, text, (0.25, 0.25), 0.75)
    stops = small & (marks.area > 0.015) & (marks.height < 1.2)
    for _ in range(2):
        text |= stops & near(marks, text, (0.25, 1.5), 0.25)
    return text | (small & (size > 0.3) & (marks.height < 1) & near(marks, text, (1, 1), 0.25))


def near(marks: Marks, anchors: Mask, sideways: tuple[float, float], upright: float) -> Mask:
    """Which marks reach into an anchor's box, once that has grown to its left and right, and up and down."""
    if not anchors.any():
        return anchors
    left, x, right = (
        ((each - marks.left.min()) * _CELLS).astype(int) for each in (marks.left, marks.x, marks.right)
    )
    top, y, bottom = (
        ((each - marks.top.min()) * _CELLS).astype(int) for each in (marks.top, marks.y, marks.bottom)
    )
    height, width = bottom.max() + 1, right.max() + 1
    before, after, beyond = (round(each * _CELLS) for each in (*sideways, upright))
    x0, x1 = np.clip([left[anchors] - before, right[anchors] + after + 1], 0, width)
    y0, y1 = np.clip([top[anchors] - beyond, bottom[anchors] + beyond + 1], 0, height)
    corners = np.zeros((height + 1, width + 1), np.float32)
    for rows, columns, sign in ((y0, x0, 1), (y0, x1, -1), (y1, x0, -1), (y1, x1, 1)):
        np.add.at(corners.ravel(), rows * (width + 1) + columns, np.float32(sign))
    covered = cv2.integral(corners, sdepth=cv2.CV_32F)[1:, 1:]
    return np.asarray(covered[y, left] + covered[y, x] + covered[y, right] > 0)


def _words(runs: Runs, cluttered: Marks, shortest: int) -> Marks:
    """Runs whose letters stand on a line. Among clutter only long ones are believed."""
    letters = runs.letters
    if not len(letters):
        return letters
    step = np.abs(np.diff(letters.bottom, prepend=letters.bottom[0]))
    level = step < 0.1 * letters.height + 0.08 * np.abs(np.diff(letters.x, prepend=0))
    level[runs.first] = True
    features = np.column_stack([level, letters.among(cluttered), letters.width / letters.height])
    aligned, clutter, breadth = runs.mean(features, np.ones(len(letters))).T
    length = runs.length[runs.run]
    long_enough = np.where(clutter < 0.5, length >= shortest, (length * breadth >= 7) & (length >= 5))
    return letters[long_enough & (aligned > 0.5) & (breadth > 0.35)]


def _upright_rules(marks: Marks) -> Mask:
    """Rules between columns and the edges of leaves, with the pieces into which a scan breaks them."""
    thin = (marks.area < 0.35 * marks.height) & (marks.width < 0.3 + 0.1 * marks.height)
    rules = thin & (marks.height > 3)
    if not rules.any():
        return rules
    spines = Marks(marks.label, marks.x, marks.y, np.minimum(marks.width, 0.3), marks.height, marks.area)
    pieces = thin & ~marks.among(find_runs(marks, 1, widest=0.4, shortest=2).letters)
    for _ in range(3):
        rules |= pieces & near(spines, rules, (0, 0), 5)
    return np.asarray(rules)
