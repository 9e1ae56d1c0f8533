"""Leads from a prepared page back to its scan."""

from math import isqrt

from bibscan.records.page import Layout


def on_scan(layout: Layout, x: float, y: float) -> tuple[float, float]:
    """As `Layout.to_scan`, but exact on a dewarped page too."""
    scan_x, scan_y = layout.to_scan.point(x, y)
    if not layout.bends:
        return scan_x, scan_y
    side = isqrt(len(layout.bends))
    for row, down in _between(y / layout.height, side):
        for column, across in _between(x / layout.width, side):
            bend_x, bend_y = layout.bends[row * side + column]
            scan_x += across * down * bend_x
            scan_y += across * down * bend_y
    return scan_x, scan_y


def _between(share: float, side: int) -> tuple[tuple[int, float], tuple[int, float]]:
    """The two nearest lines of the grid, and their weights."""
    position = min(max(share, 0), 1) * (side - 1)
    before = min(int(position), side - 2)
    return (before, before + 1 - position), (before + 1, position - before)
