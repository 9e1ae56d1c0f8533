from itertools import product

import numpy as np
import pytest

from bibscan.errors import UsageError
from bibscan.records.entry import Entry
from bibscan.segment.labelling import NO_FIELD, Facts
from bibscan.segment.mln import method
from bibscan.segment.mln.grounding import batch, bindings
from bibscan.segment.mln.grounding.batch import MAX_TOKENS
from bibscan.segment.mln.inference.chain import solver
from bibscan.segment.mln.segmenter import MarkovSegmenter
from bibscan.segment.tokens import tokenize
from support.markov import label, profile_with, program_of

ORDERED = "order Fa, Fb, Fc.\n2 IsDigit(c, i) => InField(c, Fb, i)\n0.5 InField(c, Fa, i)\n1 Type(c, Ty)\n"


def test_an_entry_that_cannot_keep_the_hard_rules_is_flagged_and_breaks_fewest():
    rules = "!InField(c, Fc, i).\nIsDigit(c, i) => InField(c, Fc, i).\n1 InField(c, Fb, i)"
    labelling = label(rules, "a 1 b", "a b")
    assert labelling.flags == {0: ("hard_rule_broken",)}
    assert labelling.best.tolist() == [1] * 5
    assert labelling.confidence[0] == 0 < labelling.confidence[1]


def test_entries_past_the_limit_and_without_tokens_are_kept_unsegmented():
    labelling = label(ORDERED, "a " * (MAX_TOKENS + 1), "...", "a " * MAX_TOKENS)
    assert labelling.flags == {0: ("too_long",)}
    assert labelling.types == [None, None, "y"]
    assert labelling.best.tolist() == [NO_FIELD] * (MAX_TOKENS + 1) + [0] * MAX_TOKENS


def test_no_entries_no_rules_and_no_types():
    assert label(ORDERED).types == []
    labelling = label("", "a b", types=())
    assert labelling.types == [None]
    assert labelling.marginals == pytest.approx(np.full((2, 3), 1 / 3))


def test_a_rule_over_too_many_positions_is_refused_before_any_entry():
    with pytest.raises(
        UsageError, match=r"rules.mln, line 1: the grounding of `1 InField\(c, Fa, h\).* would explode"
    ):
        program_of("1 InField(c, Fa, h), InField(c, Fb, i), InField(c, Fa, j) => InField(c, Fb, k)")


def test_a_rule_that_explodes_in_these_entries_is_refused_by_name():
    with pytest.raises(
        UsageError, match=r"rules.mln, line 5: the grounding of `1 InField\(c, f, i\).* would explode"
    ):
        label(ORDERED + "1 InField(c, f, i) => InField(d, f, j)", *["a " * 100] * 30)


def test_a_batch_gives_the_same_in_parts(monkeypatch):
    rules = (
        ORDERED
        + "fact K(entry, position)\n3 K(c, i) => InField(c, Fc, i)\n1 IsDigit(c, j), j < i => Ends(c, Fb, i)"
    )
    texts = ["a 1 b", "", "1 2 a b", "b", "a b 3 c"]
    facts = Facts({"K": np.arange(12) % 5 == 2})
    whole = label(rules, *texts, facts=facts)
    monkeypatch.setattr(batch, "_TOKENS_AT_ONCE", 9)
    monkeypatch.setattr(bindings, "MAX_ROWS", 8)
    monkeypatch.setattr(solver, "_CELLS_AT_ONCE", 1)
    parted = label(rules, *texts, facts=facts)
    assert parted.best.tolist() == whole.best.tolist()
    assert parted.marginals == pytest.approx(whole.marginals)


def test_a_search_too_narrow_to_prove_its_result_says_so():
    fields = [f"f{number}" for number in range(18)]
    rules = "Starts(c, f, i) => !Seen(c, f, i).\n1 InField(c, f, i) => Starts(c, f, i)"
    labelling = label(rules, "a " * 20, "a b", fields=fields, types=())
    assert labelling.flags == {0: ("search_cut_short",)}
    assert len(set(labelling.best[:20])) == 18


@pytest.mark.parametrize("weight", [1.5, -1.0, None])
def test_entries_joined_by_a_rule_agree_with_brute_force(weight):
    rule = "Token(t, i, c), Token(t, j, d), c != d, InField(c, f, i) => InField(d, f, j)"
    rules = "2 IsDigit(c, i) => InField(c, Fb, i), Ends(c, Fb, i + 1)\n0.7 First(c, i) => InField(c, Fa, i)\n"
    labelling = label(rules + (f"{weight} {rule}" if weight else f"{rule}."), "1 x", "x y", "y", types=())
    worlds = np.array(list(product(range(3), repeat=5)))
    scores = 2.0 * (worlds[:, :2] == 1).sum(axis=1) + 0.7 * (worlds[:, [0, 2, 4]] == 0).sum(axis=1)
    scores -= (weight or 1000) * 2 * (worlds[:, [1, 3]] != worlds[:, [2, 4]]).sum(axis=1)
    probabilities = np.exp(scores) / np.exp(scores).sum()
    assert scores[(worlds == labelling.best).all(axis=1)] == pytest.approx(scores.max())
    assert labelling.marginals == pytest.approx(
        np.tensordot(probabilities, worlds[:, :, None] == range(3), 1), abs=0.06
    )


def test_scores_from_another_model_count_but_cannot_break_hard_rules():
    with np.errstate(divide="ignore"):
        extra = np.log([[0.1, 0.2, 0.7], [0.0, 1.0, 0.0]])
    segmenter = MarkovSegmenter(program_of("order Fa, Fb, Fc."))
    labelling = segmenter.label(tokenize([Entry("a b")]), Facts(), extra, np.log([[0.4, 0.6]]))
    assert (labelling.best.tolist(), labelling.types) == ([1, 1], ["y"])
    assert labelling.confidence[0] == pytest.approx(0.2 / 0.3 * 0.6)


def test_the_constraints_for_another_model_are_the_hard_and_the_joint_rules(tmp_path):
    joint = "fact K(entry, position)\nL(c, i) :- K(c, i + 1).\n3 L(c, i) => InField(c, Fc, i)"
    profile = profile_with(folder=tmp_path, rules=ORDERED + joint)
    assert [rule.line for rule in method.load_constraints(profile).program.rules] == [1, 7]
