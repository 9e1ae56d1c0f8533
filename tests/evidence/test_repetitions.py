import pytest

from bibscan.records.entry import Entry

TITLE = "Safranbolulu Fevzi ve divanı"
ORIGINAL = Entry(f"302. Karadeniz, Nermin Tolun {TITLE}. Ankara, 1980, 90 S.", doc="TA_09")


def repetition(names, pointer="9.302"):
    return Entry(f"7. {names}{TITLE} [s. TA {pointer}]. Rez. O. Lindhorst, ZQ 5.1981.3-4.", doc="TA_10")


def test_the_shared_tokens_are_marked_in_both(corpus):
    twins = [ORIGINAL, repetition("Karadeniz, N. T. ")]
    assert corpus.words("Matching", twins) == corpus.words("Matching", twins[::-1]) == TITLE


@pytest.mark.parametrize("names", ["Karadeniz, N. T. ", "Karadeniz, Nermin Tolun\t"])
def test_a_repetition_shows_where_the_originals_author_ends(corpus, names):
    twins = [ORIGINAL, repetition(names, "3.4, 9.302")]
    assert corpus.author(twins, joint=["citation"]) == "Karadeniz, Nermin Tolun"
    assert corpus.author(twins, joint=[]) == "Karadeniz, Nermin"


def test_an_original_shows_where_the_repetitions_author_ends(corpus):
    original = Entry(ORIGINAL.text.replace("Tolun ", "Tolun\t"), doc="9")
    twins = [repetition("Karadeniz, Nermin Tolun "), original]
    assert corpus.author(twins, joint=["citation"]) == "Karadeniz, Nermin Tolun"


@pytest.mark.parametrize("pointer", ["8.302", "9.303"])
def test_only_the_entry_pointed_to_is_a_twin(corpus, pointer):
    assert corpus.words("Matching", [ORIGINAL, repetition("Karadeniz, N. T. ", pointer)]) == ""


def test_two_shared_tokens_are_too_few(corpus):
    other = Entry("302. Felsner, Ruth Fevzi ve şiirleri. Ankara, 1980, 90 S.", doc="9")
    assert corpus.words("Matching", [other, repetition("Karadeniz, N. T. ")]) == ""


def test_in_plain_text_the_number_alone_finds_the_original(corpus):
    assert corpus.words("Matching", [ORIGINAL.text, repetition("Karadeniz, N. T. ").text]) == TITLE
