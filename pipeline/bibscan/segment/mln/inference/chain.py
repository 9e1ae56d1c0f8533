"""The chain of a group of entries, and the backward pass over it that leaves memory out.

Memory can only lower a score, so that pass bounds what any partial labelling can still come to.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.inference.scores import Bias, Scores
from bibscan.segment.tokens import Ints

_TINY = np.float32(1e-30)  # keeps a sum that underflows an upper bound


@dataclass(frozen=True)
class Layer:
    """Step k of all entries that have one. They are the first entries, and those that end here the last."""

    steps: Ints
    continuing: int
    transitions: Ints  # for each entry, its row in the table of transitions
    ahead: Floats  # entries by types by labels: at most this score follows from entering the label
    beyond: Floats  # the part of it that lies in later steps


class Chain:
    def __init__(self, network: Network, scores: Scores, entries: Ints, bias: Bias) -> None:
        """`entries` are ordered from the longest to the shortest."""
        self.network, self.scores, self.entries, self._bias = network, scores, entries, bias
        lengths = network.tokens.lengths[entries]
        sizes = np.searchsorted(-lengths, -np.arange(lengths[0] + 2), "right").tolist()
        steps = [network.first_step[entries[:size]] + position for position, size in enumerate(sizes[:-1])]
        self._emissions, emission_rows = scores.emissions(network.emissions, np.concatenate(steps))
        self.transitions, transition_rows = scores.transitions(network.transitions, np.concatenate(steps))
        self._odds, self._scale = _exponentiated(self.transitions)
        bounds = np.cumsum([0, *sizes]).tolist()
        self.layers: list[Layer] = []
        beyond = np.empty((0, *self._emissions.shape[1:]))
        for position in reversed(range(len(steps))):
            own = slice(bounds[position], bounds[position + 1])
            ahead = self._ahead(position, emission_rows[own], beyond)
            self.layers.insert(0, Layer(steps[position], len(beyond), transition_rows[own], ahead, beyond))
            beyond = self._before(ahead, transition_rows[own])

    def _ahead(self, position: int, rows: Ints, beyond: Floats) -> Floats:
        ahead = self._emissions[rows]
        going, ending = ahead[: len(beyond)], ahead[len(beyond) :]
        going += beyond
        going[:, :, -1] = ending[:, :, :-1] = -np.inf
        ending[:, :, -1] += self.scores.best_closing(
            self.network.closings[self.entries[len(beyond) : len(ahead)]]
        )
        if self._bias.fields is not None:
            tokens = self.network.tokens.offsets[self.entries[: len(beyond)]] + position
            going[:, :, :-1] += self._bias.fields[tokens, None, :]
        if self._bias.types is not None and position == 0:
            ahead += self._bias.types[self.entries, :, None]
        return ahead

    def _before(self, ahead: Floats, rows: Ints) -> Floats:
        odds, scale = _exponentiated(ahead)
        total = np.einsum("etpl,etl->etp", self._odds[rows], odds)
        return np.asarray(np.log(total + _TINY) + (self._scale[rows] + scale[:, :, None]))


def _exponentiated(scores: Floats) -> tuple[NDArray[np.float32], Floats]:
    """The exponentials, divided by the largest along the last axis, and the logarithm of that."""
    scale = scores.max(axis=-1)
    return np.exp((scores - scale[..., None]).astype(np.float32)), scale
