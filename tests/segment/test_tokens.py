import random
import unicodedata

import numpy as np
import pytest

from bibscan.records.entry import Entry, Span
from bibscan.records.page import StyleSpan
from bibscan.segment.labelling import Labelling, labelled_entries, token_labels
from bibscan.segment.tokens import tokenize


def words(text):
    tokens = tokenize([Entry(text)])
    return [tokens.words[index] for index in tokens.word]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("London:Routledge", ["London", "Routledge"]),
        ("1988;10:1-28", ["1988", "10", "1", "28"]),
        ("Oriens\u200212", ["Oriens", "12"]),
        ("12. ——— Title", ["12", "———", "Title"]),
        (unicodedata.normalize("NFD", "Güneş, Ö."), ["Güneş", "Ö"]),
        ("...", []),
    ],
)
def test_tokens(text, expected):
    assert words(text) == expected


def test_tokens_and_delimiters_spell_each_entry_again():
    chance = random.Random(1)
    texts = ["".join(chance.choices("abİş1 \t.,-—(„\u0301", k=chance.randrange(30))) for _ in range(500)]
    tokens = tokenize([Entry(text) for text in texts])
    for text, first, stop in zip(texts, tokens.offsets, tokens.offsets[1:], strict=False):
        if first < stop:
            pieces = (
                text[tokens.start[k] : tokens.end[k]] + tokens.delimiters[tokens.after[k]]
                for k in range(first, stop)
            )
            assert tokens.delimiters[tokens.before[first]] + "".join(pieces) == text


def test_styles_and_gaps_are_found_by_token():
    tokens = tokenize([Entry("plain"), Entry("Ay, Su\tDer Weg", styles=(StyleSpan(7, 14, "italic"),))])
    assert tokens.styled("italic").tolist() == [False, False, False, True, True]
    assert tokens.gap_after.tolist() == [False, False, True, False, False]


def test_labels_of_tokens_become_spans_with_the_punctuation_that_belongs_to_them():
    pieces = [("Ay, S.", "author"), ("(1999).", "date"), ("“Der Weg?”", "title"), ("Oriens,", "container")]
    text = " ".join(piece for piece, _ in pieces)
    spans = tuple(Span(text.index(piece), text.index(piece) + len(piece), label) for piece, label in pieces)
    labels = [label for _, label in pieces]
    tokens = tokenize([Entry("..."), Entry(text, spans=spans)])
    best, begins = token_labels(tokens, labels)
    labelling = Labelling(labels, best, np.eye(len(labels))[best], np.ones(2), [None, None], begins)
    assert [entry.spans for entry in labelled_entries(tokens, labelling)] == [(), spans]
