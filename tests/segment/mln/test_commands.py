"""`rules check`, `rules uniform`, `explain` and `train --method mln`, as a rule writer calls them."""

import json
import re

import pytest

from support.markov import profile_with

RULES = """order Fa, Fb.
!InField(c, Fc, i).
3 IsDigit(c, i) => InField(c, Fb, i)
1 InField(c, Fa, i)
2 Anywhere(c, IsYear) => Type(c, Ty)
"""


@pytest.fixture
def call(bibscan, tmp_path):
    def with_rules(rules, *arguments, stdin=None):
        profile_with(folder=tmp_path, rules=rules)
        result = bibscan(*arguments, "--profile", tmp_path, stdin=stdin)
        return result.exit_code, re.sub(" +", " ", result.output.replace(f"{tmp_path}/", ""))

    return with_rules


@pytest.mark.parametrize("profile", ["ta", "generic"])
def test_the_shipped_rules_are_sound_and_need_no_sampling(bibscan, profile):
    result = bibscan("rules", "check", "--profile", profile)
    assert result.exit_code == 0
    assert re.search(r"\(\d+ chain(, \d+ automaton)?\): no errors", result.stdout)


def test_check_lists_solvers_and_what_each_rule_does_in_the_entries(call):
    rules = RULES + "1 InField(c, Fa, i) => InField(c, Fa, i + 2)\nIsUpper(c, i) => InField(c, Fa, i).\n"
    rules += "IsCapital(c, i) => InField(c, Fb, i)."
    status, output = call(rules, "rules", "check", "-", stdin="a b 1\n2 3\nAB\n")
    assert status == 0
    for line in (
        "1 automaton 3 0 order",
        "3 chain 2 0 3 IsDigit",
        "4 chain 3 3 1 InField",
        "6 general 1 1 1",
    ):
        assert f"rules.mln:{line}" in output
    assert "rules.mln:5: never fires in these entries" in output
    assert "rules.mln:8: this hard rule is broken in 1 entry, as not all can hold there: 3" in output


@pytest.mark.parametrize(
    ("statement", "warning"),
    [
        ("Type(c, Tx) v Type(c, Ty).", "never fires: no labelling can break it"),
        ("1 IsYear(c, i), !IsYear(c, i) => InField(c, Fa, i)", "never fires: its conditions contradict"),
        ("1 Starts(c, Fc, i) => IsYear(c, i)", "never fires: hard rules forbid all that would break it"),
        ('word Unused = "a"', "no rule uses Unused"),
        ("Unused(c) :- IsYear(c, 0).", "no rule uses Unused"),
        ("fact KnownNam(entry, position)", "the evidence stage gives no KnownNam (did you mean KnownName?)"),
    ],
)
def test_check_finds_idle_statements_without_entries(call, statement, warning):
    status, output = call(RULES + statement, "rules", "check")
    assert status == 0
    assert f"rules.mln:6: {warning}" in output
    assert "1 warning." in output


@pytest.mark.parametrize(
    ("added", "problem", "lines"),
    [
        ("InField(c, Fb, 0).\nHasField(c, Fa).", "no entry can keep them", ["1", "6", "7"]),
        ("Type(c, Tx) => HasField(c, Fc).", "no entry can be of type x", ["2", "6"]),
        (
            "IsYear(c, i) => InField(c, Fa, i).\nIsYear(d, j), IsBold(d, j) => InField(d, Fb, j).",
            "no entry can keep them where the conditions of rules.mln:7 hold",
            ["6", "7"],
        ),
    ],
)
def test_check_names_just_the_hard_rules_that_contradict_each_other(call, added, problem, lines):
    status, output = call(RULES + added, "rules", "check")
    assert status == 2
    assert f"contradictory hard rules: {problem}" in output
    assert re.findall(r"^ rules\.mln:(\d)", output, re.MULTILINE) == lines


def test_hard_rules_that_clash_only_in_some_texts_are_no_contradiction(call):
    added = "First(c, i) => InField(c, Fa, i).\nIsYear(c, i) => InField(c, Fb, i).\n"
    added += "IsBold(c, i) => InField(c, Fa, i)."
    assert call(RULES + added, "rules", "check")[0] == 0


def test_explain_shows_tokens_cues_marginals_and_the_rules_that_won_or_were_broken(call):
    status, output = call(RULES, "explain", "Ab cd, 1974")
    assert status == 0
    summary, tokens, broken, rival = output.split("\n\n")[:4]
    assert summary.startswith("y, confidence 0.5")
    assert "\n a Ab cd,\n b 1974\nOther types: x 0.12" in summary
    assert "2 1974 b 0.92 a 0.08 IsDigit IsYear" in tokens
    assert "-1 2 rules.mln:4 1 InField(c, Fa, i)" in broken
    assert "which scores 1 less\n a Ab\n b cd, 1974\n" in rival


def test_explain_says_why_not_another_reading(call):
    assert "-3 0 rules.mln:3" in call(RULES, "explain", "1 2", "--instead", "0=a")[1]
    output = call(RULES, "explain", "a b c", "--instead", "0-1=b", "--instead", "2=a")[1]
    assert "which breaks a hard rule" in output
    assert "hard 2 rules.mln:1 order Fa, Fb." in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["9.4"], "no entry has the id 9.4"),
        (["? ?"], "the entry has 0 tokens"),
        (["a b", "--instead", "2=a"], "numbered from 0 to 1"),
        (["a b", "--instead", "type=z"], "expected one of x, y"),
        (["a b", "--instead", "a"], "expected a form like"),
        (["a b", "--model", "none.mln"], "none.mln"),
    ],
)
def test_explain_refuses_a_wrong_call_in_one_line(call, arguments, message):
    status, output = call(RULES, "explain", *arguments)
    assert (status, output.count("\n")) == (2, 1)
    assert message in output


def test_explain_takes_joint_evidence_from_a_corpus(bibscan):
    corpus, text = (
        "1. Berg, Ana Lena\tAlte Wege. In: ZW 3.1974.1-9.\n",
        "2. Berg, Ana Lena Neue Wege. In: ZW 4.1975.1-9.",
    )
    arguments = "explain", text, "--profile", "ta", "--corpus", "-"
    assert re.search(r"KnownName +1-3", bibscan(*arguments, stdin=corpus).stdout)
    assert "KnownName" not in bibscan(*arguments, "--joint", "none", stdin=corpus).stdout


def test_explain_gives_for_an_id_what_the_run_loaded(bibscan, undisturbed):
    exported = bibscan("export", "--config", undisturbed.folder, "--format", "jsonl").stdout
    entry = json.loads(exported.splitlines()[-1])
    output = bibscan("explain", entry["id"], "--config", undisturbed.folder).stdout
    assert output.startswith(f"{entry['id']}: {entry['type']}, confidence {entry['confidence']:.2f}")


def test_uniform_and_learned_weights_are_rule_files_that_segment_takes(call, bibscan, tmp_path):
    def fields(*model):
        printed = bibscan("segment", "--profile", tmp_path, *model, stdin="x 1\n").stdout
        return [span[2] for span in json.loads(printed)["spans"]]

    (tmp_path / "uniform.txt").write_text(call(RULES, "rules", "uniform")[1])
    assert "\n1 IsDigit(c, i)" in (tmp_path / "uniform.txt").read_text()
    (tmp_path / "train.jsonl").write_text('{"text": "y 2", "spans": [[0, 3, "a"]]}\n' * 5)
    assert call(RULES, "train", "train.jsonl", "--method", "mln", "--out", "learned.txt")[0] == 0
    assert "weights learned from 5 entries" in (tmp_path / "learned.txt").read_text()
    assert fields() == ["a", "b"]
    assert fields("--model", "learned.txt") == ["a"]
    assert fields("--model", "uniform.txt")[0] == "a"
