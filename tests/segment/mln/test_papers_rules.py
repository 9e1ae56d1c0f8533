"""Each rule of section 4.2 in Heckmann et al. (2016), given a weight or a period, does what is said there."""

import numpy as np
import pytest

from bibscan.records.entry import Entry
from bibscan.segment.labelling import Facts
from support.markov import label

FIELDS = ("number", "author", "title", "editor", "year")
TYPES = ("article", "monograph", "collection")
MATCHING = """
IsRepeated(orig, rep),
  MatchingTokens(orig, o2, o4, rep, r2, r4),
  o3 >= o2, o3 < o4 => InField(c, Ftitle, o3).
"""


def initials(rules, *texts, facts=None):
    """Of the first entry's type, and of all fields. Tokens are numbers unless a rule says otherwise."""
    labelling = label(f"0.1 InField(c, Fnumber, i)\n{rules}", *texts, facts=facts, fields=FIELDS, types=TYPES)
    assert not labelling.flags
    return labelling.types[0], "".join(FIELDS[best][0] for best in labelling.best)


def wishes(fields):
    names = {field[0]: field for field in FIELDS}
    return "".join(f"{at + 1} InField(c, F{names[it]}, {at})\n" for at, it in enumerate(fields))


@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        ("Type(c, Tarticle) ⇒ ¬InField(c, Feditor, i).\nType(c, Tarticle).\n" + wishes("et"), "a b", "nt"),
        (
            "InField(c, f, h), InField(c, f, j), h < i < j ⇒ InField(c, f, i).\n" + wishes("ata"),
            "a b c",
            "nta",
        ),
        ("InField(c, Fauthor, j), j > i\n=> !InField(c, Ftitle, i).\n" + wishes("ta"), "a b", "na"),
        ("Type(c, Tmonograph) =>\n  InField(c, Fauthor, 1).\nType(c, Tmonograph).", "a b c", "nan"),
        ("Type(c, Tarticle) => InField(c, Fauthor, 1).\nType(c, Tarticle).", "a b c", "nan"),
        ("Type(c, Tcollection) =>\n  InField(c, Ftitle, 1).\nType(c, Tcollection).", "a b c", "ntn"),
        (
            "5 FollowedBy(c, h, COMMA), Token(t, i, c),\n  IsYear(t), FollowedBy(c, i, COMMA),\n"
            "  i = h + 1 => InField(c, Fyear, i)",
            "a 1900, 1974, 12, 1980",
            "nnynn",
        ),
        ("5 FollowedBy(c, i, INDENTATION) =>\n  InField(c, Fauthor, i)", "a b\tc", "nan"),
        ("5 FollowedBy(c, i, INDENTATION), j = i + 1 =>\n  InField(c, Ftitle, j)", "a b\tc", "nnt"),
        (
            "InField(c, Fauthor, i), Token(t, i, c) =>\n  IsCapital(t) ∨ IsAlphaChar(t) ∨\n"
            '  IsSmallCaps(c, i) ∨ t = "-" .\n1 InField(c, Fauthor, i)',
            Entry("- Ab c de fg", styles=((10, 12, "smallcaps"),)),
            "aaana",
        ),
    ],
)
def test_local_rules(rules, text, expected):
    assert initials(rules, text)[1] == expected


def test_rules_about_types():
    rules = """
    Type(c, Tarticle) ∨ Type(c, Tmonograph) ∨ Type(c, Tcollection).
    Type(c, t_1), t_1 ≠ t_2 ⇒ ¬Type(c, t_2).
    1 Type(c, Tcollection)
    5 Token("In", i, c), FollowedBy(c, i, COLON)
    => Type(c, Tarticle)
    """
    assert [initials(rules, text)[0] for text in ("a In: b", "a In b")] == ["article", "collection"]


def test_matching_tokens_from_preprocessing_are_title():
    declared = "fact IsRepeated(entry, entry)\n"
    declared += "fact MatchingTokens(entry, position, position, entry, position, position)"
    rows = {"IsRepeated": [[0, 1]], "MatchingTokens": [[0, 1, 4, 1, 0, 3], [1, 0, 2, 0, 1, 3]]}
    facts = Facts(relations={name: np.array(found) for name, found in rows.items()})
    assert initials(declared + MATCHING, "a b c d e", "b c d f", facts=facts)[1] == "ntttn" + "nnnn"


def test_matching_tokens_may_be_defined_in_the_rules():
    defined = """
    IsRepeated(orig, rep) :- Token(n, 0, orig), Token("TA", i, rep), Token(n, i + 2, rep).
    MatchingTokens(o, i, i + 3, r, j, j + 3) :- IsRepeated(o, r),
        Token(a, i, o), Token(b, i + 1, o), Token(c, i + 2, o),
        Token(a, j, r), Token(b, j + 1, r), Token(c, j + 2, r).
    """
    assert initials(defined + MATCHING, "7 a b c d e", "9 b c d [s. TA 1.7]")[1] == "nntttn" + "n" * 8


def test_a_name_that_is_secure_in_one_entry_is_found_in_another():
    rules = """
    RangeInField(c, Fauthor, i, j) :-
      Token(lastName, 1, bib),
      FollowedBy(bib, 1, COMMA),
      Token(firstName, 2, bib),
      FollowedBy(bib, 2, INDENTATION),
      Token(lastName, i, CURRENT),
      Token(firstName, j, CURRENT), Next(j, i),
      Next(k, j), bib != CURRENT.
    5 RangeInField(c, f, i, j), i <= k <= j => InField(c, f, k)
    """
    texts = "1. Berg, Ana\tTitel", "2. Berg, Ana Ana Karenina", "3. Berg, Eva Titel"
    assert initials(rules, *texts)[1] == "nnnn" + "naann" + "nnnn"
