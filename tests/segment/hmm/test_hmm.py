import numpy as np
import pytest

from bibscan.records.entry import Entry
from bibscan.segment.hmm.model import emission_tables, move_table
from bibscan.segment.hmm.segmenter import HmmSegmenter
from bibscan.segment.hmm.training import train_hmm
from support.references import made_up, pamphlets, segmented, share_right


@pytest.fixture(scope="module")
def model():
    return train_hmm(pamphlets(40))


def test_it_learns_any_labels_and_glued_fields(model):
    gold = pamphlets(20, seed=5)
    assert share_right(gold, segmented(HmmSegmenter(model), gold)) == 1


def test_the_smoothed_tables_are_distributions(model):
    classes, _ = emission_tables(model)
    np.testing.assert_allclose(np.exp(classes.rows).sum(axis=0), 1)
    np.testing.assert_allclose(np.exp(move_table(model).rows).sum(axis=(0, 2)), 1)


def test_symbols_that_training_never_met_leave_an_entry_possible(model):
    strange, empty = segmented(HmmSegmenter(model), [Entry("Ψ ¶ 東京 §§ 12345678 xY"), Entry("")])
    assert strange.spans
    assert 0 < strange.confidence < 1
    assert not empty.spans


def test_the_separator_between_two_fields_tells_which_comes_next():
    def entries(seed):
        by_colon = made_up("<a {Word} {Word}:> <b {Word}.>", 10, seed)
        return by_colon + made_up("<a {Word} {Word};> <c {Word}.>", 10, seed + 1)

    assert share_right(entries(5), segmented(HmmSegmenter(train_hmm(entries(0))), entries(5))) == 1
