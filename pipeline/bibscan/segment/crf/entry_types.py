"""An entry's type, told from its fields and their telling words by logistic regression."""

from itertools import pairwise

import numpy as np

from bibscan.segment.crf.model import TypeModel
from bibscan.segment.labelling import Labelling, token_labels
from bibscan.segment.learning.columns import Columns, Runs, coded, joined, only, shifted
from bibscan.segment.learning.lexicon import Lexicon
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.weights import Index, Weights
from bibscan.segment.tokens import Bools, Ints, Tokens

_SETTINGS = {"c1": 0.05, "c2": 1.0, "max_iterations": 60}
_LEADING_WORDS = 3  # of a field; further ones tell of the subject, not of the type


class TypeClassifier:
    def __init__(self, model: TypeModel) -> None:
        self._types = model.types
        self._weights = Weights.restored(model.weights)

    def types(self, spelling: Spelling, labelling: Labelling) -> list[str | None]:
        assert labelling.begins is not None
        tokens = spelling.tokens
        columns = _columns(spelling, tuple(labelling.labels), labelling.best, labelling.begins)
        filled = tokens.lengths > 0
        scores = np.add.reduceat(self._weights.scores(columns, len(tokens)), tokens.offsets[:-1][filled])
        best = iter(scores.argmax(axis=1).tolist())
        return [self._types[next(best)] if has_words else None for has_words in filled]


def train_types(tokens: Tokens, labels: tuple[str, ...], lexicon: Lexicon) -> TypeModel | None:
    """Learns from those entries that have a type, if any have."""
    from bibscan.segment.learning.crfsuite import fit

    typed = [
        (entry.type, start, end)
        for entry, (start, end) in zip(tokens.entries, pairwise(tokens.offsets.tolist()), strict=True)
        if entry.type and start < end
    ]
    if not typed:
        return None
    types = tuple(sorted({name for name, _, _ in typed}))
    columns = list(_columns(Spelling(tokens, lexicon), labels, *token_labels(tokens, labels)))
    index = Index.of(columns, least=2)
    rows = index.rows(columns, len(tokens))
    # To CRFsuite an entry is a sequence of one item, which has the features of all its tokens.
    sequences = (
        (rows[start:end].reshape(1, -1), np.array([types.index(name)])) for name, start, end in typed
    )
    weights = fit(sequences, (len(index), len(types)), "lbfgs", _SETTINGS).weights
    return TypeModel(types, Weights(index, weights).stored(0.01))


def _columns(spelling: Spelling, labels: tuple[str, ...], best: Ints, begins: Bools) -> Columns:
    tokens = spelling.tokens
    label = coded([*labels, ""])[best]
    opens = begins | (tokens.position == 0)
    leading = np.arange(len(tokens)) - Runs(opens).first < _LEADING_WORDS
    yield "bias", (tokens.position == 0).astype(np.uint32)
    yield "field", only(opens, label)
    yield "fields", only(opens, joined(shifted(tokens, label, -1), label))
    yield "opening", only(opens, joined(label, spelling.kind))
    yield "marker", only(spelling.marker > 0, joined(label, spelling.marker))
    yield "word", only(leading | (spelling.marker > 0), joined(label, spelling.word))
    yield "range", only(spelling.delimited("^-$")[0] & ~opens, label)
