import random
from itertools import product

import pytest
from msgspec.structs import replace

from bibscan.evaluation.measures import Comparison
from bibscan.evaluation.significance import randomisation_test
from support.references import marked

LABELS = ["author", "title"]
GOLD = marked("<author Ott, Karl.> <title Salt and the sea.>")


def measures(*runs):
    return Comparison([GOLD] * len(runs), [marked(run) for run in runs], LABELS).measures()


def test_punctuation_at_the_edges_does_not_count():
    assert measures("<author Ott, Karl>. <title Salt and the sea>.").whole_entry == 100


def test_field_and_token_scores():
    found = measures(
        "<author Ott, Karl.> <title Salt and the sea.>", "<author Ott, Karl. Salt> and <title the sea.>"
    )
    assert (found.whole_entry, found.fields.macro_f1, found.fields.micro.actual) == (50, 50, 4)
    author, title = found.tokens.by_label.values()
    assert (author.precision, author.recall, title.precision, title.recall) == (80, 100, 100, 75)
    assert found.confusion["title"] == {"author": 1, "title": 6, "(none)": 1}


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        ("Ott, Karl. <title Salt and the sea.>", {"right": 1}),
        ("Ott, Karl. Salt <title and the> sea.", {"I": 1}),
        ("Ott, <title Karl. Salt and the sea.>", {"II": 1}),
        ("Ott, <title Karl. Salt> and the sea.", {"III": 1}),
        ("Ott, Karl. Salt and the sea.", {"IV": 1}),
        ("<title Ott, Karl.> Salt and the sea.", {"IV": 2}),
    ],
)
def test_error_types(run, expected):
    assert {kind: count for kind, count in measures(run).error_types["title"].items() if count} == expected


def test_types_and_the_use_of_confidence():
    gold = [replace(GOLD, type="book")] * 20
    run = [replace(entry, confidence=0.8) for entry in gold]
    run[3] = replace(GOLD, spans=(), confidence=0.1)
    run[9] = replace(run[9], spans=(), confidence=0.9)
    found = Comparison(gold, run, LABELS).measures()
    assert (found.type_accuracy, found.wrong_among_least_confident) == (95, 50)


@pytest.mark.parametrize("seed", range(3))
def test_the_randomisation_test_agrees_with_trying_every_swap(seed):
    rng = random.Random(seed)
    results = [
        GOLD,
        marked("<author Ott, Karl.> Salt and the sea."),
        marked("<title Ott, Karl. Salt and the sea.>"),
    ]
    runs = [rng.choices(results, weights, k=7) for weights in ((6, 1, 1), (1, 1, 1))]

    def compared(run):
        return Comparison([GOLD] * len(run), run, LABELS)

    def gap(swaps):
        first, second = ([runs[side ^ swap][at] for at, swap in enumerate(swaps)] for side in (0, 1))
        return abs(compared(first).measures().fields.micro.f1 - compared(second).measures().fields.micro.f1)

    gaps = [gap(swaps) for swaps in product((0, 1), repeat=7)]
    exact = sum(it >= gaps[0] - 0.02 for it in gaps) / len(gaps)
    assert randomisation_test(*map(compared, runs))["field micro F1"].p == pytest.approx(exact, abs=0.02)


def test_equal_runs_do_not_differ():
    run = Comparison([GOLD], [GOLD], LABELS)
    assert {it.p for it in randomisation_test(run, run).values()} == {1}
