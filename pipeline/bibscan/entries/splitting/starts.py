"""Which lines begin a paragraph, by the layout that the volume itself shows.

The wording of lines gives a rough guess. Indents and spaces are weighed by how they go with that guess,
which improves the guess, and so on: expectation maximisation. So no list of layouts is tried.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from bibscan.entries.rows import Row
from bibscan.entries.settings import Arrangement
from bibscan.entries.splitting.cues import (
    YEAR,
    begins_with_date,
    begins_with_name,
    ends_sentence,
    opening_kind,
    start_odds,
)

_ROUNDS = 6
_SURE = 6.0
_Look = tuple[tuple[str, int], ...]  # what is known of a line: its indent, the space above, how it opens
_Weights = dict[tuple[str, int], float]
_GIVEN: dict[Arrangement, _Weights] = {
    "hanging": {("indent", 0): _SURE, ("indent", 1): -_SURE, ("indent", 2): -_SURE},
    "first_line": {("indent", 0): -_SURE, ("indent", 1): _SURE},
    "spaced": {("space", 0): -_SURE, ("space", 1): _SURE, ("space", 2): _SURE},
    "flush": {},
}
_LIMITS = {"indent": _SURE, "space": _SURE, "opening": 1.2}  # the wording has been counted once already


def paragraph_odds(
    runs: Sequence[Sequence[Row]], layout: Arrangement, *, prose: bool = False
) -> dict[Row, float]:
    """For each row, the log odds that it begins a paragraph. Headings lie between the runs."""
    pairs = [pair for run in runs for pair in zip([None, *run], run, strict=False)]
    cases = {row: (round(start_odds(before, row), 1), _look(before, row)) for before, row in pairs}
    telling = cases if prose else _telling(runs)
    weights = _learn(Counter(cases[row] for row in telling)) if layout == "auto" else _GIVEN[layout]
    totals = {case: _total(*case, weights) for case in set(cases.values())}
    odds = {row: totals[case] for row, case in cases.items()}
    if not prose:
        _split_at_dates(runs, odds)
        _join_undated(runs, odds)
    return odds


def _look(before: Row | None, row: Row) -> _Look:
    look = [("opening", opening_kind(row.text))]
    if row.level is not None:
        look.append(("indent", row.level))
    if before and (space := row.space_above) is not None:
        look.append(("space", 0 if space < 0.15 else 1 if space < 0.3 else 2))
    return tuple(look)


def _total(worded: float, look: _Look, weights: _Weights) -> float:
    return worded + sum(weights.get(cue, 0) for cue in look)


def _telling(runs: Sequence[Sequence[Row]]) -> list[Row]:
    """The rows of columns that are dense with years, as the prose around a list has a layout of its own."""
    columns = [list(rows) for run in runs for _, rows in groupby(run, lambda row: (row.page, row.column))]
    dense = [rows for rows in columns if 9 * sum(bool(YEAR.search(row.text)) for row in rows) >= len(rows)]
    return [row for rows in dense or columns for row in rows]


def _learn(cases: Counter[tuple[float, _Look]]) -> _Weights:
    """For each cue, how much likelier it is on a first line than on any other."""
    weights: _Weights = {}
    for _ in range(_ROUNDS):
        firsts: defaultdict[tuple[str, int] | str, float] = defaultdict(float)
        others = firsts.copy()
        for (worded, look), count in cases.items():
            chance = 1 / (1 + math.exp(-_total(worded, look, weights)))
            keys: list[tuple[str, int] | str] = [*look, *(kind for kind, _ in look)]
            for key in keys:
                firsts[key] += count * chance
                others[key] += count * (1 - chance)
        for cue in (key for key in firsts if isinstance(key, tuple)):
            kind = cue[0]
            unseen = 0.1 / (firsts[kind] + others[kind])
            ratio = (firsts[cue] / firsts[kind] + unseen) / (others[cue] / others[kind] + unseen)
            weights[cue] = max(-_LIMITS[kind], min(math.log(ratio), _LIMITS[kind]))
    return weights


def _join_undated(runs: Sequence[Sequence[Row]], odds: dict[Row, float]) -> None:
    """Where nearly every entry has a year, a piece without one loses the weaker of its boundaries."""
    pieces: list[tuple[Row, bool]] = []
    for row in (row for run in runs for row in run):
        if odds[row] > 0 or not pieces:
            pieces.append((row, False))
        if not pieces[-1][1] and YEAR.search(row.text):
            pieces[-1] = pieces[-1][0], True
    if sum(dated for _, dated in pieces) < 0.7 * len(pieces):
        return
    openings = {run[0] for run in runs}
    for (first, dated), (following, _) in (
        zip(pieces, [*pieces[1:], pieces[-1]], strict=True) if pieces else ()
    ):
        if not dated and odds[first] > 0:
            weaker = min(
                (row for row in (first, following) if row not in openings), key=odds.__getitem__, default=None
            )
            if weaker and odds[weaker] < 3:
                odds[weaker] = -0.5


def _split_at_dates(runs: Sequence[Sequence[Row]], odds: dict[Row, float]) -> None:
    """Where an author's name has a line of its own, each work below it begins with its year."""
    dated = [
        (before, row)
        for run in runs
        for before, row in pairwise(run)
        if begins_with_date(row.text) and (before.room > 3 or ends_sentence(before.text))
    ]
    first_works = {
        row: before
        for before, row in dated
        if before.room > 8 and begins_with_name(before.text) and not any(map(str.isdigit, before.text))
    }
    if len(first_works) < 3 or 25 * len(first_works) < len(odds):
        return
    for _, row in dated:
        odds[row] = -_SURE if row in first_works else _SURE
    for name in first_works.values():
        odds[name] = _SURE
