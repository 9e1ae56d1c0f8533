"""The two-tailed approximate randomisation test (Yeh 2000) between two runs on the same entries."""

import numpy as np

from bibscan.evaluation.measures import Comparison, f1
from bibscan.records.base import Record
from bibscan.segment.labelling import Floats

TRIALS = 10_000

_AT_ONCE = 500  # trials
_MEASURES = ("field macro F1", "field micro F1", "whole entry")


class Difference(Record, frozen=True):
    first: float
    second: float
    p: float  # that chance alone parts two equally good runs this far


def randomisation_test(first: Comparison, second: Comparison) -> dict[str, Difference]:
    """Each trial swaps the two runs' results for a random half of the entries."""
    random = np.random.default_rng(0)
    a, b = (np.column_stack([run.counts.reshape(len(run.whole), -1), run.whole]) for run in (first, second))
    changes = (b - a)[(a != b).any(axis=1)]
    totals = np.stack([a.sum(axis=0), b.sum(axis=0)])
    observed = _measures(totals, len(a))
    as_large = np.zeros(len(_MEASURES))
    for _ in range(TRIALS // _AT_ONCE):
        moved = random.integers(0, 2, (_AT_ONCE, len(changes))) @ changes
        gaps = np.abs(_measures(totals[0] + moved, len(a)) - _measures(totals[1] - moved, len(a)))
        as_large += (gaps >= np.abs(observed[0] - observed[1]) - 1e-9).sum(axis=0)
    rows = np.vstack([observed.round(2), ((as_large + 1) / (TRIALS + 1)).round(4)]).T.tolist()
    return {name: Difference(*row) for name, row in zip(_MEASURES, rows, strict=True)}


def _measures(totals: Floats, entries: int) -> Floats:
    """For each row of summed counts, the three measures."""
    counts = totals[:, :-1].reshape(len(totals), 3, -1).swapaxes(0, 1)
    return 100 * np.column_stack([f1(*counts).mean(axis=1), f1(*counts.sum(axis=2)), totals[:, -1] / entries])
