"""The connected patches of ink on a scan. All of the page's geometry is worked out from their boxes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Marks:
    label: Indices  # in the `Ink` that they come from
    x: Floats  # of the middle
    y: Floats
    width: Floats
    height: Floats
    area: Floats

    def __len__(self) -> int:
        return len(self.label)

    def __getitem__(self, which: Mask | Indices) -> Self:
        return type(self)(*(values[which] for values in vars(self).values()))

    @property
    def left(self) -> Floats:
        return self.x - self.width / 2

    @property
    def right(self) -> Floats:
        return self.x + self.width / 2

    @property
    def top(self) -> Floats:
        return self.y - self.height / 2

    @property
    def bottom(self) -> Floats:
        return self.y + self.height / 2

    def moved(self, x: Floats, y: Floats) -> Self:
        return replace(self, x=x, y=y)

    def in_units_of(self, unit: float) -> Self:
        x, y, width, height = (each / unit for each in (self.x, self.y, self.width, self.height))
        return type(self)(self.label, x, y, width, height, self.area / unit**2)

    def among(self, others: "Marks") -> Mask:
        return np.isin(self.label, others.label, kind="table")

    def transposed(self) -> Self:
        return replace(self, x=self.y, y=self.x, width=self.height, height=self.width)
