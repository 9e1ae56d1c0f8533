"""A feature is a column: one 32-bit code for each token, which stands for the value that it has there.

Codes are hashes of the values, so whole columns are combined and looked up without any strings.
Model files hold these codes: how they are computed must never change.
"""

import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.tokens import Bools, Ints, Tokens

Codes = NDArray[np.uint32]
Columns = Iterable[tuple[str, Codes]]

ABSENT = 0  # the token has no such feature
OUTSIDE = 1  # the neighbour would lie beyond the entry's edge


def code(value: str) -> int:
    return zlib.crc32(value.encode())  # ABSENT for the empty string


def coded(values: Iterable[str]) -> Codes:
    return np.fromiter(map(zlib.crc32, map(str.encode, values)), np.uint32)


def joined(*parts: NDArray[Any]) -> Codes:
    """One code for each combination of codes, small numbers or truth values."""
    mixed = np.full(len(parts[0]), 0x811C9DC5, np.uint32)
    for part in parts:
        mixed = (mixed ^ part.astype(np.uint32)) * np.uint32(0x9E3779B1)
        mixed ^= mixed >> np.uint32(15)
    return mixed


def only(where: Bools, codes: Codes) -> Codes:
    return codes * where


def shifted(tokens: Tokens, codes: Codes, distance: int) -> Codes:
    """The codes of the tokens that stand `distance` further on in the same entry."""
    moved = np.roll(codes, -distance)
    for step in range(abs(distance)):
        long_enough = tokens.lengths > step
        beyond = tokens.offsets[1:] - 1 - step if distance > 0 else tokens.offsets[:-1] + step
        moved[beyond[long_enough]] = OUTSIDE
    return moved


class Directory:
    """Finds codes among sorted ones. They are evenly spread, so their first bits say where to look."""

    def __init__(self, known: Codes) -> None:
        bits = min(len(known).bit_length() + 2, 24)
        self._shift = np.uint32(32 - bits)
        self._known = np.append(known, np.uint32(0xFFFFFFFF))
        counts = np.bincount(known >> self._shift, minlength=1 << bits)
        self._starts = (np.cumsum(counts) - counts).astype(np.int32)

    def find(self, codes: Codes) -> NDArray[np.int32]:
        """Each code's index, or -1."""
        index = self._starts.take(codes >> self._shift)
        met = self._known.take(index)
        early = np.flatnonzero(met < codes)
        index[early] = self._known.searchsorted(codes[early])
        met[early] = self._known.take(index[early])
        return np.where((met == codes) & (index < len(self._known) - 1), index, np.int32(-1))


class Runs:
    """The tokens parted into stretches, such as entries or sentences. Every result has one value a token."""

    def __init__(self, opens: Bools) -> None:
        starts = np.flatnonzero(opens)
        index = np.cumsum(opens) - 1
        self.first: Ints = starts[index]
        self.last: Ints = np.append(starts[1:], len(opens))[index] - 1

    @property
    def length(self) -> Ints:
        return self.last - self.first + 1

    def before(self, values: NDArray[Any]) -> Ints:
        """The sum over the earlier tokens of the stretch."""
        earlier: Ints = np.cumsum(values, dtype=np.int64) - values
        return earlier - earlier[self.first]

    def after(self, values: NDArray[Any]) -> Ints:
        so_far: Ints = np.cumsum(values, dtype=np.int64)
        return so_far[self.last] - so_far

    def total(self, values: NDArray[Any]) -> Ints:
        so_far: Ints = np.cumsum(values, dtype=np.int64)
        total: Ints = so_far[self.last] - so_far[self.first] + values[self.first]
        return total
