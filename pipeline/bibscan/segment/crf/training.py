"""Training a CRF, from nothing or on top of another."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from bibscan.records.entry import Entry
from bibscan.segment.crf.descent import Schedule, descend
from bibscan.segment.crf.entry_types import train_types
from bibscan.segment.crf.model import CrfModel
from bibscan.segment.crf.states import PLACES, ROLES, States
from bibscan.segment.learning.crfsuite import fit
from bibscan.segment.learning.features import Features
from bibscan.segment.learning.lexicon import shipped_lexicon
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.targets import labels_of, with_and_without_cues
from bibscan.segment.learning.weights import Index, Matrix, Rows, Weights
from bibscan.segment.tokens import Tokens, tokenize

SMALLEST = 0.01  # of the weights that a model keeps

_CRFSUITE = {"c2": 0.3, "max_iterations": 3, "calibration.samples": 30, "calibration.candidates": 2}
_CRFSUITE_ENTRIES = 500  # enough for a start; it is five times slower than the descent
_TOKENS_A_PASS = 60_000  # with more than these, fewer passes will do
_MOST_PASSES = 12


def train_crf(examples: Sequence[Entry]) -> CrfModel:
    """CRFsuite finds the first weights, and gradient descent goes on from there."""
    sample = examples[:: -(-len(examples) // _CRFSUITE_ENTRIES) or 1]
    return with_types(continued(_from_crfsuite(blank_model(labels_of(examples)), sample), examples), examples)


def train_on_top(base: CrfModel, examples: Sequence[Entry]) -> CrfModel:
    """The base's way of telling types is kept, unless the examples have types that it lacks."""
    model = continued(base, examples)
    known = base.types.types if base.types else ()
    return model if all(entry.type in (None, *known) for entry in examples) else with_types(model, examples)


def blank_model(labels: tuple[str, ...]) -> CrfModel:
    states = States(labels)
    weights = Weights(Index({}), np.zeros((0, states.fields * ROLES), np.float32))
    return CrfModel(labels, shipped_lexicon(), weights.stored(SMALLEST), bytes(4 * len(states) ** 2))


def continued(base: CrfModel, examples: Sequence[Entry]) -> CrfModel:
    """The base model after learning from the examples, which may have labels that are new to it."""
    tokens = tokenize(with_and_without_cues(examples))
    surplus = max(len(tokens) / _TOKENS_A_PASS, 1)
    schedule = Schedule(passes=max(round(_MOST_PASSES / surplus**0.5), 3))
    return descended(
        _with_labels(base, labels_of(examples, base.labels)), tokens, schedule, least=1 + (surplus > 1)
    )


def descended(
    base: CrfModel, tokens: Tokens, schedule: Schedule, least: int, smallest: float = SMALLEST
) -> CrfModel:
    """Features are added that occur `least` times, and weights are kept from `smallest` up."""
    weights, rows = _prepared(base, tokens, least)
    start = weights.matrix, base.transition_matrix
    matrix, transitions = descend(States(base.labels), tokens, rows, start, schedule)
    return _with_weights(base, Weights(weights.index, matrix), transitions, smallest)


def with_types(model: CrfModel, examples: Sequence[Entry]) -> CrfModel:
    """Told the entries' types anew, if the examples have any."""
    return replace(model, types=train_types(tokenize(examples), model.labels, model.lexicon) or model.types)


def _prepared(model: CrfModel, tokens: Tokens, least: int) -> tuple[Weights, Rows]:
    features, spelling = Features(model.lexicon), Spelling(tokens, model.lexicon)
    # Worked out twice, as holding all the columns would double the memory.
    weights = Weights.restored(model.weights).widened(Index.of(features.columns(spelling), least))
    return weights, weights.index.rows(features.columns(spelling), len(tokens))


def _with_weights(model: CrfModel, weights: Weights, transitions: Matrix, smallest: float) -> CrfModel:
    return replace(model, weights=weights.stored(smallest), transitions=transitions.astype("<f4").tobytes())


def _from_crfsuite(blank: CrfModel, examples: Sequence[Entry]) -> CrfModel:
    """Its transitions cannot look at the text, so one chain learns what starts a field and one what ends it.

    Their mean is again a linear chain.
    """
    states, tokens = States(blank.labels), tokenize(examples)
    weights, rows = _prepared(blank, tokens, least=2)
    gold = states.of(tokens)
    bounds = [slice(start, end) for start, end in pairwise(tokens.offsets.tolist()) if start < end]
    transitions = np.zeros((len(states), len(states)), np.float32)
    for role, edge in enumerate((states.first, states.last), start=1):
        view = states.field * 2 + edge
        sequences = ((rows[entry], view[gold[entry]]) for entry in bounds)
        learned = fit(sequences, (len(weights.index), states.fields * 2), "l2sgd", _CRFSUITE)
        inside, at_edge = learned.weights[:, ::2], learned.weights[:, 1::2]
        weights.matrix[:, ::ROLES] += inside / 6
        weights.matrix[:, role::ROLES] += (at_edge - inside) / 6
        transitions += learned.transitions[np.ix_(view, view)] / 6
    return _with_weights(blank, weights, transitions, SMALLEST)


def _with_labels(model: CrfModel, labels: tuple[str, ...]) -> CrfModel:
    """`labels` begin with the model's own. The states of text outside all fields stay last."""
    added = len(labels) - len(model.labels)
    weights = Weights.restored(model.weights)
    matrix = np.insert(weights.matrix, [len(model.labels) * ROLES] * added * ROLES, 0, axis=1)
    transitions = model.transition_matrix
    for axis in (0, 1):
        transitions = np.insert(transitions, [len(model.labels) * PLACES] * added * PLACES, 0, axis=axis)
    stored = Weights(weights.index, matrix).stored(SMALLEST)
    return replace(model, labels=labels, weights=stored, transitions=transitions.astype("<f4").tobytes())
