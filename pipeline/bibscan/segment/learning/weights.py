"""A linear model over feature columns: one row of weights for each value of each column."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bibscan.records.base import Record
from bibscan.segment.learning.columns import ABSENT, Codes, Columns, looked_up

Matrix = NDArray[np.float32]
Rows = NDArray[np.int32]

UNKNOWN = -1


class StoredWeights(Record, frozen=True):
    """Arrays are little-endian. Rows follow the order of the columns and of their codes."""

    columns: dict[str, bytes]  # each one's sorted codes, uint32
    width: int
    present: bytes  # one bit for each cell of the matrix
    values: bytes  # of the cells that are present, float16

    def __post_init__(self) -> None:
        cells = sum(len(np.frombuffer(codes, "<u4")) for codes in self.columns.values()) * self.width
        count = np.bitwise_count(np.frombuffer(self.present, np.uint8)).sum()
        values = np.frombuffer(self.values, "<f2")
        if len(self.present) != (cells + 7) // 8 or count != len(values) or not np.isfinite(values).all():
            raise ValueError("its weights do not fit its features")


@dataclass(frozen=True)
class Index:
    """Numbers the features."""

    known: Mapping[str, Codes]

    @staticmethod
    def of(columns: Columns, least: int = 1) -> Index:
        counted = ((name, *np.unique(codes[codes != ABSENT], return_counts=True)) for name, codes in columns)
        return Index({name: codes[counts >= least] for name, codes, counts in counted})

    def __len__(self) -> int:
        return sum(map(len, self.known.values()))

    @cached_property
    def slices(self) -> dict[str, slice]:
        ends = np.cumsum([len(codes) for codes in self.known.values()]).tolist()
        return {
            name: slice(end - len(self.known[name]), end) for name, end in zip(self.known, ends, strict=True)
        }

    def find(self, name: str, codes: Codes) -> Rows:
        if name not in self.known:
            return np.full(len(codes), UNKNOWN, np.int32)
        found = looked_up(self.known[name], codes)
        return np.where(found < 0, UNKNOWN, found + self.slices[name].start).astype(np.int32)

    def rows(self, columns: Columns) -> Rows:
        """Tokens by columns."""
        return np.stack([self.find(name, codes) for name, codes in columns], axis=1)


@dataclass(frozen=True)
class Weights:
    index: Index
    matrix: Matrix

    @staticmethod
    def restored(stored: StoredWeights) -> Weights:
        index = Index({name: np.frombuffer(codes, "<u4") for name, codes in stored.columns.items()})
        matrix = np.zeros(len(index) * stored.width, np.float32)
        present = np.flatnonzero(np.unpackbits(np.frombuffer(stored.present, np.uint8), count=matrix.size))
        matrix[present] = np.frombuffer(stored.values, "<f2")[: len(present)]
        return Weights(index, matrix.reshape(len(index), stored.width))

    def stored(self, smallest: float = 1e-3) -> StoredWeights:
        """Without the weights that are too small to matter, and the features that then have none."""
        present = np.abs(self.matrix) >= smallest
        used = present.any(axis=1)
        kept = {name: codes[used[self.index.slices[name]]] for name, codes in self.index.known.items()}
        return StoredWeights(
            {name: codes.astype("<u4").tobytes() for name, codes in kept.items() if len(codes)},
            self.matrix.shape[1],
            np.packbits(present[used]).tobytes(),
            self.matrix[present].astype("<f2").tobytes(),
        )

    def scores(self, columns: Columns, count: int) -> Matrix:
        """For each of `count` tokens, the sum of its features' rows."""
        total = np.zeros((count, self.matrix.shape[1]), np.float32)
        for name, codes in columns:
            rows = self.index.find(name, codes)
            known = rows != UNKNOWN
            if 2 * np.count_nonzero(known) < count:
                total[known] += self.matrix[rows[known]]
            elif count:
                added = self.matrix.take(rows, axis=0)
                added[~known] = 0
                total += added
        return total
