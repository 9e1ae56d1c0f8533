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
    places = _possible_gutters(rows, wide, x_height)
    support = {x: _support(rows, wide, x, x_height) for x in places}
    enough = max(1, max(support.values(), default=0) / 3)
    gutters: list[float] = []
    for x in sorted(places, key=lambda x: (-support[x], x)):
        between = (
            sum(min(x, y) < b.left and b.right < max(x, y) for row in wide for b in row) for y in gutters
        )
        if support[x] >= enough and all(lines >= _FEWEST_ROWS for lines in between):
            gutters.append(x)
    return sorted(gutters)


def _possible_gutters(rows: list[list[Box]], wide: list[list[Box]], x_height: float) -> set[float]:
    """Just after the end of a line, where the next rows are free too and some text begins further right."""
    places = set()
    limit = max((row[-1].left for row in wide if row), default=0)
    for at in range(len(rows)):
        window = rows[min(at, len(rows) - _FEWEST_ROWS) :][:_FEWEST_ROWS]
        for box in wide[at]:
            x = box.right + 0.3 * x_height
            if x < limit and not any(b.left < x < b.right for row in window for b in row):
                places.add(x)
    return places


def _support(rows: list[list[Box]], wide: list[list[Box]], x: float, x_height: float) -> int:
    """The lines on both sides of `x`, in the best stretch of rows that do not cross it."""
    crossing = [at for at, row in enumerate(rows) if any(box.left < x < box.right for box in row)]
    best = 0
    for above, below in pairwise([-1, *crossing, len(rows)]):
        stretch = [box for row in wide[above + 1 : below] for box in row]
        near = [box.width for box in stretch if x - _NARROWEST_TEXT * x_height < box.right <= x]
        beyond = [box.width for box in stretch if box.left >= x]
        several = min(len(near), len(beyond)) >= _FEWEST_ROWS or (beyond and len(near) > 2 * _FEWEST_ROWS)
        # Columns are equally wide, unlike the names and titles of a few entries that happen to align.
        if several and max(near) > 0.75 * max(beyond):
            best = max(best, len(near) + len(beyond))
    return best
