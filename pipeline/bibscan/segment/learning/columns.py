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
    return zlib.crc32(value.encode(errors="replace"))  # ABSENT for the empty string


def coded(values: Iterable[str]) -> Codes:
    return np.fromiter(map(code, values), np.uint32)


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
    place = tokens.position + distance
    inside = (place >= 0) & (place < tokens.lengths[tokens.entry])
    return np.where(inside, np.roll(codes, -distance), np.uint32(OUTSIDE))


def looked_up(known: Codes, codes: Codes) -> Ints:
    """Each code's index among the sorted known ones, or -1."""
    if not len(known):
        return np.full(len(codes), -1, np.int64)
    index = np.minimum(np.searchsorted(known, codes), len(known) - 1)
    return np.where(known[index] == codes, index, -1)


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
