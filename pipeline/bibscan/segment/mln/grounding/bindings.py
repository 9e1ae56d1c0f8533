"""Tables of values for variables, and the joins between them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bibscan.segment.mln.language.formulas import Term, Variable
from bibscan.segment.tokens import Bools, Ints

MAX_ROWS = 4_000_000


class TooManyRowsError(Exception):
    """A join was not made, because it would fill the memory."""


@dataclass(frozen=True)
class Bindings:
    """Each row is one choice of values. A position counts from the start of its entry."""

    size: int
    columns: dict[str, Ints]

    def values(self, term: Term) -> Ints:
        if isinstance(term, Variable):
            return self.columns[term.name] + term.offset if term.offset else self.columns[term.name]
        return np.full(self.size, term, np.int64)

    def where(self, kept: Bools) -> Bindings:
        rows = np.flatnonzero(kept)
        return Bindings(len(rows), {name: column[rows] for name, column in self.columns.items()})

    def joined(self, other: Bindings) -> Bindings:
        """All pairs of rows that agree in the variables which both have."""
        if not self.columns:
            return other if self.size else other.where(np.zeros(other.size, np.bool_))
        mine, theirs = self._keys(other)
        order = np.argsort(theirs, kind="stable")
        first, stop = (np.searchsorted(theirs[order], mine, side) for side in ("left", "right"))
        if (stop - first).sum() > MAX_ROWS:
            raise TooManyRowsError
        left, right = np.repeat(np.arange(self.size), stop - first), order[ranges(first, stop - first)]
        added = {name: column[right] for name, column in other.columns.items() if name not in self.columns}
        return Bindings(len(left), {name: column[left] for name, column in self.columns.items()} | added)

    def found_in(self, other: Bindings) -> Bools:
        return np.isin(*self._keys(other))

    def _keys(self, other: Bindings) -> tuple[Ints, Ints]:
        shared = [
            np.concatenate([column, other.columns[name]])
            for name, column in self.columns.items()
            if name in other.columns
        ]
        keys = row_keys(np.column_stack(shared)) if shared else np.zeros(self.size + other.size, np.int64)
        return keys[: self.size], keys[self.size :]


def row_keys(rows: Ints) -> Ints:
    """A number for each row, the same only for equal rows."""
    keys = np.zeros(len(rows), np.int64)
    for column in rows.T if len(rows) else ():
        if (int(keys.max()) + 1) * (int(column.max()) - int(column.min()) + 1) >= 2**62:
            keys, column = (np.unique(values, return_inverse=True)[1] for values in (keys, column))
        keys = keys * (np.ptp(column) + 1) + (column - column.min())
    return keys


def ranges(starts: Ints, counts: Ints) -> Ints:
    """Runs of consecutive numbers, one after the other."""
    ends = np.cumsum(counts)
    return np.asarray(np.arange(counts.sum()) + np.repeat(starts - ends + counts, counts))
