"""Which lines begin a paragraph, by the layout that the volume itself shows.

The wording of lines gives a rough guess. Indents and spaces are weighed by how they go with that guess,
which improves the guess, and so on: expectation maximisation. So no list of layouts is tried.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from bibscan.entries.rows import Row
from bibscan.entries.settings import Arrangement
from bibscan.entries.splitting.cues import YEAR, begins_with_date, ends_sentence, is_unfinished, start_odds

_ROUNDS = 6
_SURE = 6.0
_Look = tuple[int | None, int | None]  # a line's level of indent, and of space above
_Weights = tuple[dict[int, float], dict[int, float]]
_GIVEN: dict[Arrangement, _Weights] = {
    "hanging": ({0: _SURE, 1: -_SURE, 2: -_SURE}, {}),
    "first_line": ({0: -_SURE, 1: _SURE}, {}),
    "spaced": ({}, {0: -_SURE, 1: _SURE, 2: _SURE}),
    "flush": ({}, {}),
}


def paragraph_odds(
    runs: Sequence[Sequence[Row]], layout: Arrangement, *, prose: bool = False
) -> dict[Row, float]:
    """For each row, the log odds that it begins a paragraph. Headings lie between the runs."""
    worded = {
        row: start_odds(before, row) for run in runs for before, row in zip([None, *run], run, strict=False)
    }
    looks = {row: _look(row) for row in worded}
    for run in runs:
        looks[run[0]] = (run[0].level, None)
    levels, spaces = (
        _learn(worded, looks, list(worded) if prose else _telling(runs))
        if layout == "auto"
        else _GIVEN[layout]
    )
    odds = {
        row: worded[row] + levels.get(level, 0) + spaces.get(space, 0)
        for row, (level, space) in looks.items()
    }
    _split_at_dates(runs, odds)
    return odds


def _look(row: Row) -> _Look:
    space = row.space_above
    return row.level, None if space is None else 0 if space < 0.13 else 1 if space < 0.4 else 2


def _telling(runs: Sequence[Sequence[Row]]) -> list[Row]:
    """The rows of columns that are dense with years, as the prose around a list has a layout of its own."""
    columns = [list(rows) for run in runs for _, rows in groupby(run, lambda row: (row.page, row.column))]
    dense = [rows for rows in columns if 9 * sum(bool(YEAR.search(row.text)) for row in rows) >= len(rows)]
    return [row for rows in dense or columns for row in rows]


def _learn(worded: dict[Row, float], looks: dict[Row, _Look], rows: list[Row]) -> _Weights:
    cases = Counter((round(worded[row], 1), looks[row]) for row in rows)
    weights: _Weights = ({}, {})
    for _ in range(_ROUNDS):
        chances = {
            (odds, look): 1 / (1 + math.exp(-odds - weights[0].get(look[0], 0) - weights[1].get(look[1], 0)))
            for odds, look in cases
        }
        weights = _ratios(cases, chances, 0), _ratios(cases, chances, 1)
    return weights


def _ratios(
    cases: Counter[tuple[float, _Look]], chances: dict[tuple[float, _Look], float], cue: int
) -> dict[int, float]:
    """How much likelier each value of the cue is on a first line than on any other."""
    firsts: dict[int, float] = {}
    others: dict[int, float] = {}
    for case, count in cases.items():
        if (value := case[1][cue]) is not None:
            firsts[value] = firsts.get(value, 0) + count * chances[case]
            others[value] = others.get(value, 0) + count * (1 - chances[case])
    all_firsts, all_others = sum(firsts.values()) + 1e-3, sum(others.values()) + 1e-3
    unseen = 0.2 / (all_firsts + all_others)
    ratios = {v: (firsts[v] / all_firsts + unseen) / (others[v] / all_others + unseen) for v in firsts}
    return {value: max(-_SURE, min(math.log(ratio), _SURE)) for value, ratio in ratios.items()}


def _split_at_dates(runs: Sequence[Sequence[Row]], odds: dict[Row, float]) -> None:
    """Where an author's name has a line of its own, each work below it begins with its year."""
    dated = [
        (before, row)
        for run in runs
        for before, row in zip(run, run[1:], strict=False)
        if begins_with_date(row.text) and (before.room > 3 or ends_sentence(before.text))
    ]
    first_works = {
        row: before
        for before, row in dated
        if before.room > 8 and not any(map(str.isdigit, before.text)) and not is_unfinished(before.text)
    }
    if len(first_works) < 3 or 25 * len(first_works) < len(odds):
        return
    for _, row in dated:
        odds[row] = -_SURE if row in first_works else _SURE
    for name in first_works.values():
        odds[name] = _SURE
