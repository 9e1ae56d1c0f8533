from math import log
from random import Random

import pytest

from bibscan.errors import UsageError
from bibscan.records.entry import Entry, Span
from bibscan.segment.labelling import Facts
from bibscan.segment.mln import learning
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.network import ground
from bibscan.segment.mln.inference.chain.scores import Bias, Scores
from bibscan.segment.mln.inference.expectation import expected_breaches
from bibscan.segment.mln.learning import learn
from bibscan.segment.tokens import tokenize
from support.markov import Judgement, program_of, random_rules, random_text


def entry(*fields, type=None):
    spans = tuple(Span(2 * at, 2 * at + 1, field) for at, field in enumerate(fields) if field)
    return Entry(" ".join("w" * len(fields)), type=type, spans=spans)


def learned(rules, entries):
    return list(learn(program_of(rules), tokenize(entries), Facts()).weights.values())


@pytest.mark.parametrize("seed", range(25))
def test_expected_breaches_agree_with_brute_force(seed):
    random, general = Random(seed), seed >= 20
    rules = [rule for rule in random_rules(random, general) if rule.weight]
    texts = [random_text(random) for _ in range(2)]
    program = program_of("\n".join(map(str, rules)))
    network = ground(Evidence(program, tokenize(list(map(Entry, texts))), Facts()))
    found = expected_breaches(network, Scores(program), Bias(), sweeps=10_000)
    judgements = [Judgement.of(rules, text) for text in texts]
    expected = [sum(it.probabilities @ rule.breaches(it.worlds) for it in judgements) for rule in rules]
    assert [found[rule] for rule in program.rules] == pytest.approx(expected, abs=0.15 if general else 1e-3)


def test_weights_become_the_log_odds_of_the_labels(monkeypatch):
    monkeypatch.setattr(learning, "SPREAD", 100)
    entries = [entry("a", type="x")] * 8 + [entry("b", type="y"), entry("c", type="y")]
    weights = learned("-3 InField(c, Fa, i)\n5 Type(c, Ty)", entries)
    assert weights == pytest.approx([log(8), log(2 / 8)], abs=0.03)


def test_a_rule_beyond_the_chain_is_learned_too():
    [weight] = learned(
        "0 InField(c, f, 0) => InField(c, f, 2)", [entry("a", "b", "a"), entry("b", "a", "b")] * 2
    )
    assert weight > 2


def test_what_the_labels_leave_open_keeps_its_written_weight():
    weights = learned("1 InField(c, Fa, 0)\n2 InField(c, Fb, 1)\n3 Type(c, Tx)", [entry("a", None)] * 5)
    assert weights[0] > 2.5
    assert weights[1:] == pytest.approx([2, 3], abs=0.01)


def test_labels_that_break_a_hard_rule_or_are_unknown_are_reported(caplog):
    rules = "order Fa, Fb.\n1 InField(c, Fa, 0)"
    assert learned(rules, [entry("a", "z"), entry("b", "a")]) == learned(rules, [entry("a", None)])
    assert "the profile has no field z" in caplog.text
    assert "1 of 2 entries are left out" in caplog.text
    with pytest.raises(UsageError, match="every entry break a hard rule"):
        learned(rules, [entry("b", "a")])
    with pytest.raises(UsageError, match="no entry has a span with one of the profile's fields"):
        learned(rules, [entry("z")])
