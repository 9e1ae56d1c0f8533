"""The CRF's states: a label, and whether the token is the first and the last of its field.

So a field's start and end each have weights of their own, and two fields of one label can adjoin.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bibscan.segment.labelling import NO_FIELD, Labelling
from bibscan.segment.learning.chain import Chain
from bibscan.segment.learning.targets import fields_of
from bibscan.segment.learning.weights import Matrix
from bibscan.segment.tokens import Bools, Ints, Tokens

PLACES = 4  # inside, first, last, and both first and last
ROLES = 3  # weights for any token of a field, for its first, and for its last

_IMPOSSIBLE = np.float32(-1e4)


@dataclass(frozen=True)
class States:
    labels: tuple[str, ...]

    @property
    def fields(self) -> int:
        """One for each label, and the last for text outside all fields."""
        return len(self.labels) + 1

    def __len__(self) -> int:
        return self.fields * PLACES

    @cached_property
    def field(self) -> Ints:
        return np.arange(len(self)) // PLACES

    @cached_property
    def first(self) -> Bools:
        return np.arange(len(self)) & 1 > 0

    @cached_property
    def last(self) -> Bools:
        return np.arange(len(self)) & 2 > 0

    @cached_property
    def roles(self) -> Matrix:
        """Which weights count for which state: each field's three roles, by states."""
        own = self.field == np.arange(self.fields)[:, None]
        return (
            np.stack([own, own & self.first, own & self.last], axis=1)
            .reshape(-1, len(self))
            .astype(np.float32)
        )

    def of(self, tokens: Tokens) -> Ints:
        """The states that the entries' own spans give."""
        fields, begins = fields_of(tokens, self.labels)
        return fields * PLACES + begins + 2 * np.roll(begins, -1)

    def chain(self, offsets: Ints, scores: Matrix, transitions: Matrix) -> Chain:
        """`scores` are tokens by roles."""
        emissions = scores @ self.roles
        filled = np.diff(offsets) > 0
        emissions[offsets[:-1][filled]] += _IMPOSSIBLE * ~self.first
        emissions[offsets[1:][filled] - 1] += _IMPOSSIBLE * ~self.last
        return Chain(offsets, emissions, np.where(self._allowed, transitions, _IMPOSSIBLE))

    def labelling(self, chain: Chain) -> Labelling:
        posterior = chain.posterior()
        states, confidence = chain.best(posterior)
        best = self.field[states]
        marginals = np.minimum(posterior.marginals @ self.roles[:-ROLES:ROLES].T, 1, dtype=np.float64)
        return Labelling(
            self.labels,
            np.where(best < len(self.labels), best, NO_FIELD),
            marginals,
            confidence,
            [None] * len(confidence),
            self.first[states],
        )

    @cached_property
    def _allowed(self) -> Bools:
        going_on = (self.field[:, None] == self.field) & ~self.first
        return np.where(self.last[:, None], self.first, going_on)
