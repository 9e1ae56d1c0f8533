"""The Markov logic engine behind the interface that all methods share."""

import numpy as np

from bibscan.segment.labelling import NO_FIELD, Facts, Floats, Labelling
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.grounding.batch import MAX_TOKENS, in_parts, token_indexes
from bibscan.segment.mln.grounding.network import ground
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.solver import solve
from bibscan.segment.tokens import Tokens

TOO_LONG = "too_long"
HARD_RULE_BROKEN = "hard_rule_broken"
SEARCH_CUT_SHORT = "search_cut_short"

_LEAST_EXTRA = -1000.0  # what the logarithm of a zero probability counts as


class MarkovSegmenter:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.fields, self.types = program.fields, program.types
        self._scores = Scores(program)

    def label(
        self, tokens: Tokens, facts: Facts, extra: Floats | None = None, type_extra: Floats | None = None
    ) -> Labelling:
        """`extra` (tokens by fields) and `type_extra` (entries by types) are added to the log-scores."""
        bias = Bias(_finite(extra), _finite(type_extra))
        best = np.full(len(tokens), NO_FIELD, np.int64)
        marginals = np.zeros((len(tokens), len(self.fields)))
        confidence = np.zeros(len(tokens.entries))
        types = np.full(len(tokens.entries), None)
        flagged = {TOO_LONG: np.flatnonzero(tokens.lengths > MAX_TOKENS).tolist()}
        flagged |= {SEARCH_CUT_SHORT: [], HARD_RULE_BROKEN: []}
        for entries, network in in_parts(self.program, tokens, facts, ground):
            kept = token_indexes(tokens, entries)
            solution = solve(network, self._scores, bias.of(kept, entries))
            best[kept] = solution.labels[network.step_of_token]
            marginals[kept] = solution.marginals[network.step_of_token, :-1]
            types[entries] = np.array(self.types, object)[solution.types]
            confidence[entries] = np.where(solution.breaks_hard_rule, 0, solution.confidence)
            flagged[SEARCH_CUT_SHORT] += entries[~solution.proven].tolist()
            flagged[HARD_RULE_BROKEN] += entries[solution.breaks_hard_rule].tolist()
        flags: dict[int, tuple[str, ...]] = {entry: (flag,) for flag in flagged for entry in flagged[flag]}
        np.minimum(marginals, 1, out=marginals)
        return Labelling(self.fields, best, marginals, np.minimum(confidence, 1), types.tolist(), flags=flags)


def _finite(scores: Floats | None) -> Floats | None:
    return None if scores is None else np.maximum(scores, _LEAST_EXTRA, dtype=np.float64)
