"""Labelling with a trained HMM."""

import numpy as np

from bibscan.segment.hmm.alphabet import Alphabet
from bibscan.segment.hmm.model import FIRST, HmmModel, emission_tables, move_table
from bibscan.segment.labelling import NO_FIELD, Facts, Labelling
from bibscan.segment.learning.batches import in_order, label_in_batches
from bibscan.segment.learning.chain import Chain
from bibscan.segment.learning.lexicon import PhraseFinder
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.tokens import Tokens


class HmmSegmenter:
    def __init__(self, model: HmmModel) -> None:
        self._model = model
        self._alphabet = Alphabet(PhraseFinder(model.lexicon), model.key_words)
        self._classes, self._symbols = emission_tables(model)
        self._moves = move_table(model)

    def label(self, tokens: Tokens, facts: Facts) -> Labelling:
        return label_in_batches(tokens, in_order(len(tokens.entries)), self._model.labels, self._label_batch)

    def _label_batch(self, tokens: Tokens) -> Labelling:
        labels, chain = self._model.labels, self._chain(Spelling(tokens, self._model.lexicon))
        posterior = chain.posterior()
        states, confidence = chain.best(posterior)
        return Labelling(
            labels,
            np.where(states // 2 < len(labels), states // 2, NO_FIELD),
            posterior.marginals.reshape(len(tokens), -1, 2).sum(axis=2, dtype=np.float64)[:, :-1],
            confidence,
            [None] * len(confidence),
            states % 2 == FIRST,
        )

    def _chain(self, spelling: Spelling) -> Chain:
        classes = self._alphabet.classes(spelling)
        symbols = self._alphabet.symbols(spelling, classes)
        emissions = (
            self._classes.rows[self._classes.index(classes)]
            + self._symbols.rows[self._symbols.index(symbols)]
        )
        moves, before, after = (
            self._moves.rows,
            self._moves.index(spelling.before),
            self._moves.index(spelling.after),
        )
        first, last = spelling.tokens.position == 0, spelling.is_last
        emissions[first] += moves[before[first], -1, :-1]
        emissions[last] += moves[after[last], :-1, -1]
        return Chain(
            spelling.tokens.offsets,
            emissions.astype(np.float32),
            moves[:, :-1, :-1].astype(np.float32),
            before,
        )
