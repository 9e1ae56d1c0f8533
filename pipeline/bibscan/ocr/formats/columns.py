"""Finds columns and lines from boxes alone.

The blocks of an OCR file cannot be relied on: they are paragraphs in one and columns in another, and
hanging numbers often have a block of their own.
"""

from bisect import bisect_right
from itertools import pairwise

from bibscan.records.geometry import Box

# In x-heights.
_NARROWEST_TEXT = 10
_FEWEST_ROWS = 3


def arrange(boxes: list[Box], x_height: float) -> list[tuple[int | None, list[list[int]]]]:
    """Blocks in reading order: the column of each, and its lines as indices into `boxes`."""
    rows = _rows(boxes, list(range(len(boxes))))
    gutters = _gutters([[boxes[at] for at in row] for row in rows], x_height)
    if not gutters:
        return [(0, rows)] if rows else []
    blocks: list[tuple[int | None, list[list[int]]]] = []
    columns: dict[int, list[int]] = {}
    for index, row in enumerate([*rows, []]):
        crosses = any(
            boxes[at].left < x - x_height < boxes[at].right - 2 * x_height for at in row for x in gutters
        )
        if row and not crosses and not _stands_apart(rows, index, boxes, x_height):
            for at in row:
                columns.setdefault(bisect_right(gutters, (boxes[at].left + boxes[at].right) / 2), []).append(
                    at
                )
            continue
        blocks += [(column, _rows(boxes, columns[column])) for column in sorted(columns)]
        columns = {}
        if row and blocks and blocks[-1][0] is None:
            blocks[-1][1].append(row)
        elif row:
            blocks.append((None, [row]))
    return blocks


def _rows(boxes: list[Box], indices: list[int]) -> list[list[int]]:
    """Boxes side by side are one row."""
    rows: list[list[int]] = []
    for at in sorted(indices, key=lambda at: boxes[at].top + boxes[at].bottom):
        if rows and _beside(boxes[at], [boxes[other] for other in rows[-1]]):
            rows[-1].append(at)
        else:
            rows.append([at])
    return [sorted(row, key=boxes.__getitem__) if len(row) > 1 else row for row in rows]


def _beside(box: Box, row: list[Box]) -> bool:
    main = max(row, key=lambda other: other.right - other.left)
    shared = min(box.bottom, main.bottom) - max(box.top, main.top)
    return shared > 0.4 * min(box.height, main.height) and all(
        min(box.right, other.right) - max(box.left, other.left) < 0.3 * min(box.width, other.width) + 1
        for other in row
    )


def _stands_apart(rows: list[list[int]], index: int, boxes: list[Box], x_height: float) -> bool:
    """A running head or a page number belongs to no column, though it may leave the gutter free."""
    if len(rows) < 2 or 0 < index < len(rows) - 1:
        return False
    upper, lower = rows[:2] if index == 0 else rows[-2:]
    return min(boxes[at].top for at in lower) - max(boxes[at].bottom for at in upper) > 2 * x_height


def _gutters(rows: list[list[Box]], x_height: float) -> list[float]:
    """Places that several rows in succession leave free, with text on either side."""
    wide = [[box for box in row if box.width > _NARROWEST_TEXT * x_height] for row in rows]
    ends = sorted({box.right for row in wide for box in row}, reverse=True)
    if not ends or max(box.left for row in wide for box in row) < ends[-1]:
        return []
    gutters: list[float] = []
    support = {end: _support(rows, wide, end + 0.3 * x_height, x_height) for end in ends}
    enough = max(1, max(support.values()) / 3)
    for end in sorted(ends, key=lambda end: (-support[end], end)):
        if support[end] >= enough and all(abs(end - x) > 2 * _NARROWEST_TEXT * x_height for x in gutters):
            gutters.append(end + 0.3 * x_height)
    return sorted(gutters)


def _support(rows: list[list[Box]], wide: list[list[Box]], x: float, x_height: float) -> int:
    """The lines on both sides of `x`, in the best stretch of rows that do not cross it."""
    crossing = [at for at, row in enumerate(rows) if any(box.left < x < box.right for box in row)]
    best = 0
    for above, below in pairwise([-1, *crossing, len(rows)]):
        stretch = [box for row in wide[above + 1 : below] for box in row]
        near = [box.width for box in stretch if x - _NARROWEST_TEXT * x_height < box.right <= x]
        beyond = [box.width for box in stretch if box.left >= x]
        # Columns are equally wide, unlike the names and titles of a few entries that happen to align.
        if min(len(near), len(beyond)) >= _FEWEST_ROWS and max(near) > 0.75 * max(beyond):
            best = max(best, len(near) + len(beyond))
    return best
