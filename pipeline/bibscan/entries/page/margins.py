"""Measures each line against its column: its indent, the room after it, the space above it."""

from itertools import pairwise
from statistics import median, median_high

from bibscan.entries.rows import Row

# In x-heights.
_SAME_STOP = 0.55
_DEEPEST_STOP = 12
_USUAL_PITCH = 2.6


def measure(pages: list[list[Row]]) -> None:
    pitches = [line_pitch(rows) for rows in pages if len(rows) > 3]
    usual = median(pitches) if pitches else _USUAL_PITCH
    columns = [_columns(rows) for rows in pages]
    measures: dict[bool, list[float]] = {False: [], True: []}  # by whether the page has several columns
    for page in columns:
        for rows in (rows for column, rows in page.items() if column is not None):
            measures[1 in page].append(_right_edge(rows) - min(row.left for row in rows))
    usual_measure = {divided: median_high(widths) for divided, widths in measures.items() if widths}
    for rows, page in zip(pages, columns, strict=True):
        # A page of one-line entries has no pair of lines without space between them.
        _measure_spaces(rows, min(line_pitch(rows), 1.12 * usual) if len(rows) > 3 else usual)
        for column, members in page.items():
            _measure_column(members, rows if column is None else members, usual_measure.get(1 in page, 0))


def _columns(rows: list[Row]) -> dict[int | None, list[Row]]:
    """Above or below a single column, a band is part of it."""
    divided = any(row.column for row in rows)
    columns: dict[int | None, list[Row]] = {}
    for row in rows:
        columns.setdefault(row.column if divided else 0, []).append(row)
    return columns


def line_pitch(rows: list[Row]) -> float:
    """From one baseline to the next, within a paragraph."""
    if not rows[0].measured:
        return 2.5
    steps = sorted(step for a, b in pairwise(rows) if 1.5 < (step := b.baseline - a.baseline) < 6)
    if not steps:
        return _USUAL_PITCH
    low = steps[len(steps) // 5]
    return median([step for step in steps if 0.9 * low < step < 1.1 * low])


def _measure_spaces(rows: list[Row], pitch: float) -> None:
    for above, row in pairwise(rows):
        step = row.baseline - above.baseline
        if step > 0.3 * pitch and (above.column == row.column or None in (above.column, row.column)):
            row.space_above = max(step / pitch - 1, 0)


def _measure_column(rows: list[Row], frame: list[Row], usual_measure: float) -> None:
    """Bands across the columns are measured in the frame of the whole page."""
    stops, places = _stops(rows)
    fewest = min(2 + len(rows) // 25, max(count for _, count in stops))
    margin = min(x for x, count in stops if count >= fewest)
    if frame is not rows:
        margin = min(margin, sorted(row.left for row in frame)[len(frame) // 20])
    elif len(rows) < 14:  # among so few, one hanging line shows the margin
        margin = min(x for x, _ in stops if margin - x < _DEEPEST_STOP)
    indents = sorted((x - margin, count) for x, count in stops if _SAME_STOP < x - margin < _DEEPEST_STOP)
    usual = [x for x, count in indents if count >= fewest] or [x for x, _ in indents if x < 7]
    innermost = max((x for x, count in indents if count >= max(fewest, len(rows) / 6)), default=0)
    edge = _right_edge(frame)
    if edge - margin < 0.85 * usual_measure:  # none of its lines is full
        edge = margin + usual_measure
    for row, place in zip(rows, places, strict=True):
        row.indent, row.beyond, row.room = place - margin, place - margin - innermost, edge - row.right
        if usual:
            row.level = (
                0 if row.indent < usual[0] / 2 else 1 if row.indent < usual[0] + 1.5 * _SAME_STOP else 2
            )


def _stops(rows: list[Row]) -> tuple[list[tuple[float, int]], list[float]]:
    """The places at which lines begin, with the count of each; and each row's place.

    A margin drifts with what is left of skew and warp, so it is followed from line to line.
    """
    places: list[float] = []
    counts: list[int] = []
    chosen = []
    drift = 0.0
    for row in rows:
        x = row.left - drift
        distance, at = min([(abs(x - place), at) for at, place in enumerate(places)], default=(9, 0))
        if distance > _SAME_STOP:
            at = len(places)
            places.append(x)
            counts.append(0)
        counts[at] += 1
        places[at] += (x - places[at]) / (counts[at] + 1)
        drift += 0.3 * (x - places[at])
        chosen.append(at)
    return list(zip(places, counts, strict=True)), [places[at] for at in chosen]


def _right_edge(rows: list[Row]) -> float:
    ends = sorted((row.right for row in rows), reverse=True)
    return ends[min(len(ends) // 12, 2)]
