from random import Random

import pytest

from bibscan.profile import Profile
from bibscan.segment.general.noise import misread
from bibscan.segment.general.rendering import Renderer
from bibscan.segment.general.sources import borrowed_words, harmonised
from bibscan.segment.general.templates import Marked, Number, Reference, parse, weighted
from bibscan.segment.learning.examples import read_examples
from support.references import fields, marked, write_entries

MANIFEST = Profile.load("generic").manifest


@pytest.fixture(scope="module")
def rendered():
    return list(Renderer(MANIFEST, {}).entries(1500))


def test_the_notation():
    text, field, choice = parse("p. <pages {1..9}{=Dash}>{=30% a|b}")
    assert (text, field) == ("p. ", Marked("pages", (Number(1, 9), Reference("dash", True, True))))
    assert (choice.options, choice.habit, choice.chance) == ((("a",), ("b",)), True, 0.3)
    assert weighted(["2*a", "b", "2*"]) == ["a", "a", "b", "", ""]


def test_every_field_type_and_type_style_is_rendered(rendered):
    assert {span.label for entry in rendered for span in entry.spans} == set(MANIFEST.fields)
    assert {entry.type for entry in rendered} == set(MANIFEST.types)
    assert {span.style for entry in rendered for span in entry.styles} == {"italic", "smallcaps", "bold"}
    assert not [entry.text for entry in rendered if set(entry.text) & set("{}<>|")]


def test_rendered_entries_are_sound_examples_and_repeatable(rendered, tmp_path):
    assert len(read_examples(write_entries(tmp_path / "made.jsonl", rendered))) == len(rendered)
    assert list(Renderer(MANIFEST, {}).entries(50)) == rendered[:50]


def test_noise_changes_the_text_and_keeps_the_fields_in_place(rendered):
    noisy = [misread(entry, Random(seed)) for seed, entry in enumerate(rendered[:200])]
    assert sum(a.text != b.text for a, b in zip(noisy, rendered, strict=False)) > 100
    for entry, original in zip(noisy, rendered, strict=False):
        for (_, words), (_, before) in zip(fields(entry), fields(original), strict=True):
            assert abs(len(words) - len(before)) <= 3 + len(before) // 10


@pytest.mark.parametrize(
    ("given", "expected", "kind"),
    [
        (
            "<container Salt J.> <volume 1988;10(2):1-28.>",
            "<container Salt J.> <date 1988;><volume 10(2):><pages 1-28.>",
            "article",
        ),
        (
            "[3] <title Salt>. In <editor K. Ott> (ed.), <container Seas>, pp. <pages 1-9>",
            "<number [3]> <title Salt>. <editor In K. Ott (ed.)>, <container Seas>, <pages pp. 1-9>",
            "chapter",
        ),
        ("<genre PhD thesis,> <publisher Kiel>", "<genre PhD thesis,> <institution Kiel>", "thesis"),
    ],
)
def test_public_references_are_brought_to_our_conventions(given, expected, kind):
    entry = harmonised(marked(given))
    assert (fields(entry), entry.type) == (fields(marked(expected)), kind)


def test_borrowed_words_lose_their_marks():
    entry = harmonised(marked("<title “Why salt?”> <container In: Seas (2nd series),> <publisher Ott.>"))
    words = borrowed_words([entry])
    assert (words["heading"], words["collection"]) == (["Why salt?"], ["Seas (2nd series)"])
