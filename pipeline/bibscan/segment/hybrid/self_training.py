"""Without labels: a CRF that learns from the entries of which the rules are sure."""

from collections.abc import Sequence

from bibscan.records.entry import Entry
from bibscan.segment.crf.training import blank_model, continued, with_types
from bibscan.segment.hybrid.segmenter import HybridSegmenter
from bibscan.segment.labelling import Facts, Labelling, labelled_entries
from bibscan.segment.mln.segmenter import MarkovSegmenter
from bibscan.segment.tokens import Tokens

SURE = 0.7  # the confidence from which the rules' labelling of an entry is taken as right
FEWEST = 30  # sure entries; a CRF that has seen fewer would only spoil the rules' work


def confident(entries: Sequence[Entry], most: int) -> list[Entry]:
    """Taken evenly from all that are sure enough, as the very surest are the plainest and teach least."""
    sure = [entry for entry in entries if entry.spans and (entry.confidence or 0) >= SURE]
    return sure[:: len(sure) // most + 1]


class SelfTrainingSegmenter:
    """Trains anew for each volume, so that no volume's result depends on which others were done before."""

    def __init__(self, rules: MarkovSegmenter, constraints: MarkovSegmenter) -> None:
        self._rules = rules
        self._constraints = constraints

    def label(self, tokens: Tokens, facts: Facts) -> Labelling:
        by_rules = self._rules.label(tokens, facts)
        examples = confident(labelled_entries(tokens, by_rules), most=600)
        if len(examples) < FEWEST:
            return by_rules
        model = with_types(continued(blank_model(tuple(self._rules.fields)), examples), examples)
        return HybridSegmenter(model, self._constraints).label(tokens, facts)
