"""The Markov logic engine behind the interface that all methods share."""

import numpy as np

from bibscan.segment.labelling import NO_FIELD, Facts, Floats, Labelling
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.grounding.batch import MAX_TOKENS, in_parts, token_indexes
from bibscan.segment.mln.grounding.network import Network, ground
from bibscan.segment.mln.inference.automaton import HARD
from bibscan.segment.mln.inference.scores import Bias, Scores
from bibscan.segment.mln.inference.solution import Solution
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.tokens import Ints, Tokens

TOO_LONG = "too_long"
HARD_RULE_BROKEN = "hard_rule_broken"
SEARCH_CUT_SHORT = "search_cut_short"

_LEAST_EXTRA = -1000.0  # what the logarithm of a zero probability counts as


class MarkovSegmenter:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.fields, self.types = program.fields, program.types

    def label(
        self, tokens: Tokens, facts: Facts, extra: Floats | None = None, type_extra: Floats | None = None
    ) -> Labelling:
        """`extra` (tokens by fields) and `type_extra` (entries by types) are log-scores added to the rules'."""
        bias = Bias(
            *(
                None if it is None else np.maximum(it, _LEAST_EXTRA, dtype=np.float64)
                for it in (extra, type_extra)
            )
        )
        result = _Result(self.program, tokens)
        for entries, network in in_parts(self.program, tokens, facts, ground):
            kept = token_indexes(tokens, entries)
            # New for each part, so that the automaton's states do not pile up.
            for solution in solve(network, Scores(self.program), bias.of(kept, entries)):
                result.add(solution, network, entries, kept)
        return result.labelling()


class _Result:
    def __init__(self, program: Program, tokens: Tokens) -> None:
        self._program = program
        self._best = np.full(len(tokens), NO_FIELD, np.int64)
        self._marginals = np.zeros((len(tokens), len(program.fields)))
        self._confidence = np.zeros(len(tokens.entries))
        self._types = np.full(len(tokens.entries), len(program.types))
        self._flags: dict[int, tuple[str, ...]] = dict.fromkeys(
            np.flatnonzero(tokens.lengths > MAX_TOKENS).tolist(), (TOO_LONG,)
        )

    def add(self, solution: Solution, network: Network, entries: Ints, tokens: Ints) -> None:
        """`entries` and `tokens` say where those of the network stand in the whole batch."""
        fields, moves = len(self._program.fields), solution.moves
        entry = network.entry_of_step[solution.step]
        inside = moves.label < fields
        token, label, chosen = (
            tokens[(solution.step - entry)[inside]],
            moves.label[inside],
            solution.chosen[inside],
        )
        np.add.at(self._marginals.ravel(), token * fields + label, solution.probability[inside])
        self._best[token[chosen]] = label[chosen]
        self._types[entries[entry[solution.chosen]]] = moves.type[solution.chosen]
        broken = solution.score < -HARD / 2
        self._confidence[entries[solution.entries]] = np.where(broken, 0, solution.confidence)
        for flag, flagged in ((SEARCH_CUT_SHORT, ~solution.proven), (HARD_RULE_BROKEN, broken)):
            self._flags.update(dict.fromkeys(entries[solution.entries[flagged]].tolist(), (flag,)))

    def labelling(self) -> Labelling:
        names = (*self._program.types, None)
        types = [names[kind] for kind in self._types.tolist()]
        np.minimum(self._marginals, 1, out=self._marginals)
        return Labelling(
            self._program.fields, self._best, self._marginals, self._confidence, types, flags=self._flags
        )
