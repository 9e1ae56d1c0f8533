"""Training an HMM, which is counting."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from bibscan.records.entry import Entry
from bibscan.segment.hmm.alphabet import Alphabet, key_words
from bibscan.segment.hmm.model import FIRST, REST, HmmModel
from bibscan.segment.learning.lexicon import PhraseFinder, shipped_lexicon
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.targets import fields_of, labels_of
from bibscan.segment.tokens import tokenize


def train_hmm(examples: Sequence[Entry]) -> HmmModel:
    labels, lexicon, tokens = labels_of(examples), shipped_lexicon(), tokenize(examples)
    spelling = Spelling(tokens, lexicon)
    keys = key_words(spelling)
    alphabet = Alphabet(PhraseFinder(lexicon), keys)
    classes = alphabet.classes(spelling)
    fields, begins = fields_of(tokens, labels)
    state = 2 * fields + np.where(begins, FIRST, REST)
    edge = 2 * (len(labels) + 1)
    previous = np.where(tokens.position == 0, edge, np.roll(state, 1))
    last = spelling.is_last
    moves = _counted(
        np.concatenate([spelling.before, spelling.after[last]]),
        np.concatenate([previous, state[last]]),
        np.concatenate([state, np.full(last.sum(), edge)]),
    )
    return HmmModel(
        labels, lexicon, keys, _counted(alphabet.symbols(spelling, classes), classes, state), moves
    )


def _counted(*columns: np.ndarray) -> tuple[tuple[int, int, int, int], ...]:
    counts = Counter(zip(*(column.tolist() for column in columns), strict=True))
    return tuple((a, b, c, count) for (a, b, c), count in sorted(counts.items()))
