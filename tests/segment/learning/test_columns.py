import numpy as np
import pytest

from bibscan.records.entry import Entry
from bibscan.segment.learning.columns import OUTSIDE, Directory, Runs, coded, joined, shifted
from bibscan.segment.learning.lexicon import Lexicon, PhraseFinder
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.weights import Index, Weights
from bibscan.segment.tokens import tokenize


def test_the_codes_that_model_files_hold_never_change():
    codes = coded(["", "pp", "ışık"])
    assert codes.tolist() == [0, 1055070773, 23473114]
    assert joined(codes, np.array([True, False, True])).tolist() == [3332633516, 3364285412, 1422970901]


@pytest.mark.parametrize("size", [0, 1, 7, 3000])
def test_a_directory_finds_what_a_dictionary_finds(size):
    rng = np.random.default_rng(size)
    pool = np.array([0, 1, 2, 2**32 - 1, *rng.integers(0, 2**32, 2 * size)], np.uint32)
    known = np.unique(rng.choice(pool, size))
    index = {code: number for number, code in enumerate(known.tolist())}
    assert Directory(known).find(pool).tolist() == [index.get(code, -1) for code in pool.tolist()]


def test_neighbours_end_at_the_edge_of_the_entry():
    tokens = tokenize([Entry("a b c"), Entry(""), Entry("d")])
    codes = np.array([10, 11, 12, 13], np.uint32)
    assert shifted(tokens, codes, 2).tolist() == [12, OUTSIDE, OUTSIDE, OUTSIDE]
    assert shifted(tokens, codes, -1).tolist() == [OUTSIDE, 10, 11, OUTSIDE]


def test_runs_sum_within_their_stretch():
    runs, values = Runs(np.array([True, False, False, True, False])), np.array([1, 2, 3, 4, 5])
    assert runs.before(values).tolist() == [0, 1, 3, 0, 4]
    assert runs.after(values).tolist() == [5, 3, 0, 5, 0]
    assert runs.total(values).tolist() == [6, 6, 6, 9, 9]


def test_phrases_are_found_without_case_or_accents_and_not_across_entries():
    lexicon = Lexicon({}, {"place": ("new york", "koln"), "river": ("york",)})
    tokens = tokenize([Entry("NEW YORK, Köln, new"), Entry("York")])
    found = PhraseFinder(lexicon).find(tokens, Spelling(tokens, lexicon).word)
    assert found["place"].tolist() == [True, True, True, False, False]
    assert found["river"].tolist() == [False, True, False, False, True]


def test_weights_give_the_same_scores_after_storing_and_widening():
    columns = [("word", coded(["a", "b", "", "c"])), ("shape", coded(["x", "x", "y", "y"]))]
    index = Index.of(columns)
    weights = Weights(index, np.random.default_rng(0).normal(size=(len(index), 3)).astype(np.float32))
    expected = [sum(weights.matrix[row] for row in rows if row >= 0) for rows in index.rows(columns, 4)]
    restored = Weights.restored(weights.stored(0.001)).widened(Index.of([("word", coded(["new", "a"]))]))
    np.testing.assert_allclose(restored.scores(columns, 4), expected, atol=0.01)
