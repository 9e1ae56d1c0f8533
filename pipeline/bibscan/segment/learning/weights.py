"""A linear model over feature columns: one row of weights for each value of each column."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bibscan.records.base import Record
from bibscan.segment.learning.columns import ABSENT, Codes, Columns, Directory

Matrix = NDArray[np.float32]
Rows = NDArray[np.int32]

UNKNOWN = -1

_CHUNK = 16
_STEP = 1 / 128  # weights are rounded to this, which makes a model file a third smaller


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

    @cached_property
    def directories(self) -> dict[str, Directory]:
        return {name: Directory(codes) for name, codes in self.known.items()}

    def find(self, name: str, codes: Codes) -> Rows:
        if name not in self.known:
            return np.full(len(codes), UNKNOWN, np.int32)
        found = self.directories[name].find(codes)
        return np.where(found < 0, np.int32(UNKNOWN), found + self.slices[name].start)

    def rows(self, columns: Columns, count: int) -> Rows:
        """`count` tokens by columns."""
        rows = np.full((count, len(self.known)), UNKNOWN, np.int32)
        places = {name: place for place, name in enumerate(self.known)}
        for name, codes in columns:
            rows[:, places[name]] = self.find(name, codes)
        return rows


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

    def widened(self, more: Index) -> Weights:
        """With a row of noughts for each feature that is new."""
        nothing = np.zeros(0, np.uint32)
        old = self.index.known
        names = {**old, **more.known}
        index = Index(
            {name: np.union1d(old.get(name, nothing), more.known.get(name, nothing)) for name in names}
        )
        matrix = np.zeros((len(index), self.matrix.shape[1]), np.float32)
        for name, codes in old.items():
            matrix[index.find(name, codes)] = self.matrix[self.index.slices[name]]
        return Weights(index, matrix)

    def stored(self, smallest: float) -> StoredWeights:
        """Without the weights that are too small to matter, and the features that then have none."""
        present = np.abs(self.matrix) >= smallest
        used = np.count_nonzero(present, axis=1) > 0
        kept = {name: codes[used[self.index.slices[name]]] for name, codes in self.index.known.items()}
        return StoredWeights(
            {name: codes.astype("<u4").tobytes() for name, codes in kept.items() if len(codes)},
            self.matrix.shape[1],
            np.packbits(present[used]).tobytes(),
            (np.round(self.matrix[present] / _STEP) * _STEP).astype("<f2").tobytes(),
        )

    def scores(self, columns: Columns, count: int) -> Matrix:
        """For each of `count` tokens, the sum of its features' rows."""
        found = [self.index.find(name, codes) for name, codes in columns if name in self.index.known]
        padded = self._padded
        total = np.zeros((count, padded.shape[1]), np.float32)
        # A few tokens at a time, whose sums then stay in the processor's cache.
        rows = np.array(found, np.int32).reshape(len(found), count)
        for start in range(0, count, _CHUNK):
            padded.take(rows[:, start : start + _CHUNK], axis=0).sum(
                axis=0, out=total[start : start + _CHUNK]
            )
        return total

    @cached_property
    def _padded(self) -> Matrix:
        """With a last row of noughts, which is the one that UNKNOWN picks."""
        return np.pad(self.matrix, ((0, 1), (0, 0)))
