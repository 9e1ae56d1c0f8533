import numpy as np
import pytest
from msgspec.structs import replace

from bibscan.records.entry import Entry
from bibscan.records.page import StyleSpan
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.crf.training import train_crf, train_on_top
from bibscan.segment.labelling import Facts
from bibscan.segment.learning.targets import without_cues
from bibscan.segment.tokens import tokenize
from support.references import fields, made_up, marked, pamphlets, segmented, share_right


@pytest.fixture(scope="module")
def model():
    return train_crf(pamphlets(30))


def test_it_learns_any_labels_glued_fields_and_types(model):
    gold = pamphlets(20, seed=5)
    found = segmented(CrfSegmenter(model), gold)
    assert share_right(gold, found) == 1
    assert [entry.type for entry in found] == [entry.type for entry in gold]


def test_it_is_less_sure_of_an_entry_unlike_its_examples(model):
    tokens = tokenize([pamphlets(2, seed=5)[0], Entry("1901 (12) / of the 3; and, 44 X")])
    labelling = CrfSegmenter(model).label(tokens, Facts())
    assert labelling.confidence[0] > 0.9
    assert labelling.confidence[1] < 0.5
    assert np.all(labelling.marginals.sum(axis=1) < 1.001)


def test_entries_without_words_get_no_fields(model):
    found = segmented(CrfSegmenter(model), [Entry(""), pamphlets(2)[0], Entry("...")])
    assert [bool(entry.spans) for entry in found] == [False, True, False]
    assert segmented(CrfSegmenter(model), []) == []


def test_two_fields_of_one_label_can_adjoin():
    pattern = "<name {Word} {Word};> <name {Word} {Word}.> <year {year}>"
    gold = made_up(pattern, 5, seed=1)
    assert share_right(gold, segmented(CrfSegmenter(train_crf(made_up(pattern, 10))), gold)) == 1


@pytest.mark.parametrize("cue", ["italic", "smallcaps", "gap"])
def test_a_cue_tells_what_the_words_do_not_and_plain_text_still_works(cue):
    def entries(count, seed):
        found = made_up(
            "<name {words}>" + ("\t" if cue == "gap" else " ") + "<work {words}.> <year {year}>", count, seed
        )
        return (
            found
            if cue == "gap"
            else [replace(it, styles=(StyleSpan(*it.spans[1][:2], cue),)) for it in found]
        )

    crf, gold = CrfSegmenter(train_crf(entries(30, 0))), entries(20, 1)
    plain = segmented(crf, [without_cues(entry) for entry in gold])
    assert share_right(gold, segmented(crf, gold)) == 1
    assert share_right(gold, plain) < 0.8
    assert all([label for label, _ in fields(entry)] == ["name", "work", "year"] for entry in plain)


def test_training_on_top_adds_a_label_and_keeps_what_was_known(model):
    pattern = "<who {Word}, {initial}.> <what {Word} {words}.> <shelf [MS {number}]>"
    grown = CrfSegmenter(train_on_top(model, made_up(pattern, 8)))
    gold = [*made_up(pattern, 6, seed=1), *pamphlets(6, seed=7)]
    found = segmented(grown, gold)
    assert share_right(gold, found) == 1
    assert found[-1].type == "loose"


def test_one_example_is_enough_and_training_is_repeatable():
    example = marked("<author Ott, K.> <title Salz.>")
    assert train_crf([example]) == train_crf([example])
    assert share_right([example], segmented(CrfSegmenter(train_crf([example])), [example])) == 1
