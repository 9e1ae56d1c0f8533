import numpy as np
import pytest

from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.segmenter import CrfSegmenter
from bibscan.segment.hybrid import method as hybrid
from bibscan.segment.labelling import Facts
from bibscan.segment.mln import method as mln
from bibscan.segment.tokens import tokenize
from support.references import fields, made_up, marked, segmented, share_right

PATTERN = "<who {Word}, {initial}.> <what {Word} {words}.> <when {year}.>"
# They know that an initial belongs to the name only where a comma comes before it.
RULES = """
order Fwho, Fwhat, Fwhen.
InField(c, Fwho, 0).
IsYear(c, i) => InField(c, Fwhen, i).
5 !IsYear(c, i) => !InField(c, Fwhen, i)
6 IsAlphaChar(c, i), PrecededBy(c, i, COMMA) => Ends(c, Fwho, i)
0.3 InField(c, Fwhat, i)
fact KnownName(entry, position)
40 KnownName(c, i) => InField(c, Fwho, i)
"""


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("profile")
    (folder / "profile.toml").write_text('fields = ["who", "what", "when"]\ntypes = ["book"]')
    (folder / "rules.mln").write_text(RULES)
    return Profile.load(folder)


@pytest.fixture(scope="module")
def model(profile, tmp_path_factory):
    """Trained without a single label."""
    path = tmp_path_factory.mktemp("model") / "m"
    path.write_bytes(hybrid.train([Entry(entry.text) for entry in made_up(PATTERN, 20)], profile))
    return path


def test_the_rules_label_the_training_entries(profile, model):
    gold = made_up(PATTERN, 10, seed=1)
    assert share_right(gold, segmented(hybrid.load(profile, model), gold)) == 1


def test_a_hard_rule_overrules_the_crf(profile, model):
    entry = Entry("Ott, K. Salt and brine. 1901. 1902.")
    [alone], [ruled] = (
        segmented(it, [entry]) for it in (CrfSegmenter(read_model(model)), hybrid.load(profile, model))
    )
    assert fields(alone)[-1] != fields(ruled)[-1] == ("when", "1901 1902")


def test_a_joint_rule_overrules_the_crf(profile, model):
    tokens = tokenize([Entry("Ott, K. Maria Salt and brine. 1901.")])
    facts = (Facts(), Facts({"KnownName": np.arange(len(tokens)) < 3}))
    labellings = [hybrid.load(profile, model).label(tokens, it) for it in facts]
    assert [it.labels[it.best[2]] for it in labellings] == ["what", "who"]


def test_without_a_model_it_learns_from_the_sure_entries_what_the_rules_miss(profile):
    gold = [*made_up(PATTERN, 40), marked("<who Ottokar K.> <what Salt and brine.> <when 1901.>")]
    assert share_right(gold, segmented(mln.load(profile, None), gold)) < 1
    assert share_right(gold, segmented(hybrid.load(profile, None), gold)) == 1


def test_too_few_entries_are_left_to_the_rules(profile):
    entries = made_up(PATTERN, 3)
    assert segmented(hybrid.load(profile, None), entries) == segmented(mln.load(profile, None), entries)
