"""A component's clauses, laid over the lattice of the labellings that its chains leave in question."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bibscan.segment.labelling import Floats
from bibscan.segment.mln.inference.chain.lattice import Lattice
from bibscan.segment.mln.inference.general.components import Clauses, Component
from bibscan.segment.tokens import Bools, Ints


@dataclass(frozen=True)
class Problem:
    """A labelling is a path: one arc for each of the component's steps."""

    component: Component
    lattice: Lattice

    @cached_property
    def first_arc(self) -> Ints:
        """Of each step, and then the number of all."""
        return np.append(np.searchsorted(self.lattice.step, self.component.steps), len(self.lattice.step))

    @cached_property
    def answers(self) -> Bools:
        return self.component.answers(self.lattice.moves)

    @cached_property
    def is_open(self) -> Bools:
        """Which clauses some paths may break and others not."""
        clauses, starts = self.component.clauses, self.first_arc[:-1]
        possible, certain = (
            it.reduceat(self.answers, starts, axis=1) for it in (np.logical_or, np.logical_and)
        )
        every_step = np.arange(len(starts))
        return clauses.broken(possible, every_step) & ~clauses.broken(certain, every_step)

    @cached_property
    def open_clauses(self) -> Clauses:
        return self.component.clauses[self.is_open]

    def penalties(self, path: Ints) -> Floats:
        """For each of the component's clauses."""
        return self.component.clauses.weight * self.component.clauses.broken(self.answers, path)

    def score(self, path: Ints) -> float:
        return float(self.lattice.score[path].sum() - self.penalties(path).sum())

    def path_of(self, labels: Ints, types: Ints) -> Ints | None:
        """The path with this label at each step and this type for each entry, if the lattice has it."""
        lattice, path = self.lattice, np.empty(len(labels), np.int64)
        entry_of_step = self.component.entry_of_step
        for step, entry in enumerate(entry_of_step.tolist()):
            arcs = slice(self.first_arc[step], self.first_arc[step + 1])
            fits = (lattice.moves.label[arcs] == labels[step]) & (lattice.moves.type[arcs] == types[entry])
            if step and entry_of_step[step - 1] == entry:
                fits &= lattice.source[arcs] == lattice.target[path[step - 1]]
            if not fits.any():
                return None
            path[step] = arcs.start + fits.argmax()
        return path
