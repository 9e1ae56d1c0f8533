"""An HMM's model file, which holds counts, and the smoothed probabilities that follow from them.

Each field has a state for its first word and one for the rest. Punctuation is emitted on the way from word to
word: within a field by that field, and between two fields by the separator state of that pair.
"""

from dataclasses import dataclass

import numpy as np

from bibscan.records.base import Record
from bibscan.segment.labelling import Floats
from bibscan.segment.learning.columns import Codes, Directory
from bibscan.segment.learning.lexicon import Lexicon
from bibscan.segment.learning.targets import MOST_LABELS
from bibscan.segment.tokens import Ints

FIRST, REST = 0, 1

# A symbol, its class, the state that emitted it, and how often.
WordCount = tuple[int, int, int, int]
# Punctuation, the states before and after it, and how often. The state past the last is the entry's edge.
MoveCount = tuple[int, int, int, int]


class HmmModel(Record, frozen=True):
    labels: tuple[str, ...]
    lexicon: Lexicon
    key_words: tuple[str, ...]
    words: tuple[WordCount, ...]
    moves: tuple[MoveCount, ...]

    def __post_init__(self) -> None:
        sound = all(0 <= state < self.states and count > 0 for _, _, state, count in self.words) and all(
            min(a, b) >= 0 and max(a, b) <= self.states and count > 0 for _, a, b, count in self.moves
        )
        if not (sound and self.words and self.moves and 0 < len(self.labels) <= MOST_LABELS):
            raise ValueError("its counts do not fit its labels")

    @property
    def states(self) -> int:
        """The last two are for text outside all fields."""
        return 2 * (len(self.labels) + 1)


@dataclass(frozen=True)
class Table:
    """Log probabilities by symbol. The last row is for any symbol that training never met."""

    symbols: Codes
    rows: Floats

    def index(self, symbols: Codes) -> Ints:
        return Directory(self.symbols).find(symbols).astype(np.int64) % len(self.rows)


def emission_tables(model: HmmModel) -> tuple[Table, Table]:
    """A class given the state, and a symbol given its class and the state."""
    symbol, kind, state, count = np.array(model.words).T
    classes, class_index = np.unique(kind, return_inverse=True)
    symbols, first, symbol_index = np.unique(symbol, return_index=True, return_inverse=True)
    by_class = _tally((len(classes) + 1, model.states), (class_index, state), count)
    overall = _smoothed(by_class.sum(axis=1, keepdims=True), 1 / len(by_class))
    by_symbol = _tally((len(symbols), model.states), (symbol_index, state), count)
    class_of = class_index[first]
    usual = by_symbol.sum(axis=1, keepdims=True) / by_class.sum(axis=1, keepdims=True)[class_of]
    variety = _tally(by_class.shape, (class_of,), by_symbol > 0)[class_of] + 1
    given_class = (by_symbol + variety * usual) / (by_class[class_of] + variety)
    return (
        Table(classes.astype(np.uint32), np.log(_smoothed(by_class, overall))),
        Table(symbols.astype(np.uint32), np.log(np.vstack([given_class, np.ones(model.states)]))),
    )


def move_table(model: HmmModel) -> Table:
    """For each punctuation, states by states: of taking that transition and emitting it on the way."""
    symbol, source, target, count = np.array(model.moves).T
    symbols, index = np.unique(symbol, return_inverse=True)
    size = model.states + 1
    counts = _tally((len(symbols) + 1, size, size), (index, source, target), count)
    states = np.arange(size)
    parting = states % 2 == FIRST
    allowed = parting | (states[:, None] // 2 == states // 2)
    taken = counts.sum(axis=0)
    usual = allowed * (taken.sum(axis=0) + 0.1)
    transitions = _smoothed(taken.T, (usual / usual.sum(axis=1, keepdims=True)).T).T
    # A separator is the same whether the field before it had one word or several.
    by_field = np.add.reduceat(counts, states[parting], axis=1)[:, states // 2]
    anywhere = _smoothed(counts.sum(axis=(1, 2)), 1 / len(counts))[:, None, None]
    closing = _smoothed(by_field[:, :, :-1][:, :, parting[:-1]].sum(axis=2, keepdims=True), anywhere)
    opening = _smoothed(counts.sum(axis=1, keepdims=True), anywhere)
    marks = np.where(parting, _smoothed(by_field, (closing + opening) / 2), _smoothed(counts, opening))
    with np.errstate(divide="ignore"):
        return Table(symbols.astype(np.uint32), np.maximum(np.log(transitions * marks), -1e4))


def _tally(shape: tuple[int, ...], cells: tuple[Ints, ...], counts: np.ndarray) -> Floats:
    table = np.zeros(shape)
    np.add.at(table, cells, counts)
    return table


def _smoothed(counts: Floats, fallback: Floats | float) -> Floats:
    """Witten-Bell along the first axis: the more varied the counts, the more is left for what they lack."""
    variety = np.maximum(np.count_nonzero(counts, axis=0), 1)
    probabilities: Floats = (counts + variety * fallback) / (counts.sum(axis=0) + variety)
    return probabilities
