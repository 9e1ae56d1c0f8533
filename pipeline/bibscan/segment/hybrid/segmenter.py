"""The CRF proposes, and the profile's hard and joint rules dispose."""

import numpy as np

from bibscan.segment.crf.model import CrfModel
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.labelling import Facts, Labelling
from bibscan.segment.mln.segmenter import MarkovSegmenter
from bibscan.segment.tokens import Tokens

_LEAST = 1e-4  # no probability counts as less, so that a joint rule can still overturn the CRF
_TYPE_WEIGHT = 3.0


class HybridSegmenter:
    """The model's labels must be among the profile's fields."""

    def __init__(self, model: CrfModel, rules: MarkovSegmenter) -> None:
        self._crf = CrfSegmenter(model)
        self._rules = rules
        self._columns = [list(rules.fields).index(label) for label in model.labels]

    def label(self, tokens: Tokens, facts: Facts) -> Labelling:
        proposed = self._crf.label(tokens, facts)
        evidence = np.full((len(tokens), len(self._rules.fields)), np.log(_LEAST))
        evidence[:, self._columns] = np.log(np.maximum(proposed.marginals, _LEAST))
        same_type = np.array(proposed.types, object)[:, None] == np.array(self._rules.types, object)
        return self._rules.label(tokens, facts, extra=evidence, type_extra=_TYPE_WEIGHT * same_type)
