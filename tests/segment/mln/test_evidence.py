import re
import unicodedata
from random import Random

import numpy as np
import pytest

from bibscan.records.entry import Entry
from bibscan.segment.labelling import Facts
from bibscan.segment.mln.compiler.lexicon import matching
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.tokens import tokenize
from support.markov import program_of


def words_where(rules, *texts, facts=None):
    """The words of which the rules make P true."""
    tokens = tokenize([Entry(text) for text in texts])
    mask = Evidence(program_of(rules), tokens, facts or Facts()).cue("P")
    return " ".join(tokens.words[word] for word in tokens.word[mask])


@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        ('word P = "isik", "Leitsch"', "Işık ISIK LEiτscH isikli", "Işık ISIK LEiτscH"),
        (r"word P = /\p{Lu}\p{Ll}+/", "Über ÜBER über Ünal2", "Über"),
        ("word P = /ed|eds/i", "Eds edition ed.", "Eds ed"),
        ('phrase Q = "New York", "New York City"\nP(c, i) :- QEnd(c, i).', "New, york CITY New", "CITY"),
        (r"stretch P = /(?P<this>\d+) S\./", "12, 340 S. 5 Sp.", "340"),
        ("stretch P = /Köln \\d/", unicodedata.normalize("NFD", "Üü Köln 1 x"), "Köln 1"),
        ('brackets P = "([", ")]"', "a) b (c [d] e) f [g h", "c d e g h"),
        ('brackets Q = "(", ")"\nP(c, i) :- QNested(c, i).', "a (b (c) d)", "c"),
        ('P(c, i) :- PrecededBy(c, i, "+"), !FollowedBy(c, i, SPACE).', "a+b c+d.", "d"),
        ("P(c, i) :- Earlier(c, i, IsYear), Later(c, i, COMMA).", "a 1974 b c, d, e", "b c"),
        ("P(c, i + 1) :- IsYear(c, i).", "1974 a 1975", "a"),
        ("P(c, i) :- !IsDigit(c, i + 1).", "a 1 b", "1 b"),
        ("P(c, i) :- IsDigit(c, h), IsYear(c, j), h < i < j.", "a 1 b c 1974 d", "b c"),
        ("P(c, i) :- Token(t, i, c), Token(t, j, c), j < i.", "a b a c b", "a b"),
        ('P(c, i) :- Token(t, i, c), t in {"In", "zu"}.', "In in zu", "In zu"),
        ("IsYear(c, i) :- First(c, i).\nP(c, i) :- IsYear(c, i).", "a 1974", "a"),
    ],
)
def test_declarations_and_definitions(rules, text, expected):
    assert words_where(rules, text) == expected


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("P(c, i) :- IsYear(c, i - 1).", ""),
        ("P(c, i) :- Earlier(c, i, IsYear).", ""),
        ("P(c, i) :- Later(c, i, IsYear).", "a"),
        ("P(c, i) :- Anywhere(c, IsYear), First(c, i).", "a"),
        ("Dated(c) :- IsYear(c, i).\nP(c, i) :- !Dated(c), Last(c, i).", "c"),
        ('phrase P = "1974 b"', ""),
        ('brackets P = "(", ")"', "1974"),
    ],
)
def test_evidence_does_not_reach_into_the_next_entry(rules, expected):
    assert words_where(rules, "a (1974", "b c") == expected


def test_facts_are_cues_or_relations_and_false_if_not_given():
    rules = "fact A(entry, position)\nfact B(entry, position, entry)\n"
    rules += "P(c, j) :- B(d, i, c), A(d, i), Last(c, j)."
    facts = Facts({"A": np.array([False, True, False, False])}, {"B": np.array([[0, 1, 1], [0, 0, 0]])})
    assert words_where(rules, "a b", "c d", facts=facts) == "d"
    assert words_where(rules, "a b", "c d") == ""


@pytest.mark.parametrize(
    "pattern", ["a|ab", ".*b", "^a+$", r"\d\w*", "[^a]+", r"a\W?b", r"(a)\1", r"a\Z", "a(?!b).*"]
)
def test_one_search_through_many_words_equals_a_match_for_each(pattern):
    random = Random(0)
    words = ["".join(random.choices("ab1", k=random.randint(1, 3))) for _ in range(2500)]
    found = matching(re.compile(pattern), words, "\n".join(["", *words]))
    assert found.tolist() == [bool(re.fullmatch(pattern, word)) for word in words]
