"""Training a CRF from nothing.

CRFsuite's transitions cannot look at the text, so one of its chains learns what starts a field and another
what ends one. Their mean is again a linear chain, and a better one than either.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from bibscan.records.entry import Entry
from bibscan.segment.crf.entry_types import train_types
from bibscan.segment.crf.model import CrfModel
from bibscan.segment.crf.states import ROLES, States
from bibscan.segment.learning.crfsuite import fit
from bibscan.segment.learning.features import Features
from bibscan.segment.learning.lexicon import shipped_lexicon
from bibscan.segment.learning.targets import labels_of, with_and_without_cues
from bibscan.segment.learning.weights import Index, Weights
from bibscan.segment.tokens import tokenize

_SETTINGS = {"c2": 0.3, "max_iterations": 6, "calibration.samples": 100, "calibration.candidates": 3}
_UNSEEN = -10.0  # the score of moving into or out of a state that no example has
_MANY_TOKENS = 50_000  # from here on, a feature that occurs once is not worth its room


def train_crf(examples: Sequence[Entry]) -> CrfModel:
    states, lexicon = States(labels_of(examples)), shipped_lexicon()
    tokens = tokenize(with_and_without_cues(examples))
    columns = list(Features(lexicon).columns(tokens))
    index = Index.of(columns, least=1 if len(tokens) < _MANY_TOKENS else 2)
    rows, gold = index.rows(columns), states.of(tokens)
    bounds = [slice(start, end) for start, end in pairwise(tokens.offsets.tolist()) if start < end]
    matrix = np.zeros((len(index), states.fields * ROLES), np.float32)
    transitions = np.zeros((len(states), len(states)), np.float32)
    for role, edge in enumerate((states.first, states.last), start=1):
        view = states.field * 2 + edge
        sequences = ((rows[entry], view[gold[entry]]) for entry in bounds)
        learned = fit(sequences, (len(index), states.fields * 2), "l2sgd", _SETTINGS)
        inside, at_edge = learned.weights[:, ::2], learned.weights[:, 1::2]
        matrix[:, ::ROLES] += inside / 2
        matrix[:, role::ROLES] += (at_edge - inside) / 2
        unseen = ~np.isin(view, view[gold])
        transitions += learned.transitions[np.ix_(view, view)] / 2 + _UNSEEN * (unseen[:, None] | unseen)
    weights = Weights(index, matrix).stored(0.01)
    types = train_types(tokens, states.labels, lexicon)
    return CrfModel(states.labels, lexicon, weights, transitions.astype("<f4").tobytes(), types)
