"""What all solvers give: the moves that are possible, how probable each is, and the best labelling."""

from typing import NamedTuple

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.compiler.moves import Moves
from bibscan.segment.mln.grounding.network import Network
from bibscan.segment.mln.language.statements import Rule
from bibscan.segment.tokens import Bools, Ints


class Solution(NamedTuple):
    """For some of a batch's entries."""

    entries: Ints
    score: Floats  # of each entry's best labelling
    confidence: Floats  # its probability
    proven: Bools  # that no labelling scores more

    step: Ints
    moves: Moves
    probability: Floats
    chosen: Bools

    general_breaches: dict[Rule, float]  # how often each rule's general clauses are expected to be broken

    def only(self, kept: Bools, network: Network) -> "Solution":
        """`kept` has a value for each of its entries."""
        if kept.all():
            return self
        arcs = np.isin(network.entry_of_step[self.step], self.entries[kept])
        return Solution(
            self.entries[kept],
            self.score[kept],
            self.confidence[kept],
            self.proven[kept],
            self.step[arcs],
            Moves(*(column[arcs] for column in self.moves)),
            self.probability[arcs],
            self.chosen[arcs],
            self.general_breaches,
        )
