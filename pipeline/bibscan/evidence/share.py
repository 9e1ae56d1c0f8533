"""What the corpus says about one run of entries. It is all that the segment stage sees of the others."""

import numpy as np

from bibscan.records.base import Record
from bibscan.segment.labelling import Facts
from bibscan.segment.tokens import Tokens


class Evidence(Record, frozen=True):
    cues: dict[str, list[int]] = {}  # for each fact the tokens where it holds, counted through all entries

    def facts(self, tokens: Tokens) -> Facts:
        masks = {name: np.zeros(len(tokens), np.bool_) for name in self.cues}
        for name, where in self.cues.items():
            masks[name][where] = True
        return Facts(masks)
