import random
import unicodedata

import pytest
from rapidfuzz.distance import Levenshtein

from bibscan.errors import UsageError
from bibscan.evidence.keys import NearKeys, key_of
from bibscan.evidence.share import FACTS
from bibscan.records.entry import Entry
from bibscan.records.parts import Person
from support.invented import invented_entries, unlabelled

REFERENCE = "In: ZQ 4.1980.1-9."
DOUBTFUL = f"1. Karadeniz, Nermin Tolun Safranbolulu Fevzi divanı. {REFERENCE}"
WHOLE_NAME = "Karadeniz, Nermin Tolun"


def test_an_unknown_second_given_name_is_lost_without_the_corpus(corpus):
    assert corpus.author([DOUBTFUL]) == "Karadeniz, Nermin"


@pytest.mark.parametrize(
    "elsewhere",
    [
        f"2. Karadeniz, Nermin Tolun\tÇarşılar. {REFERENCE}",
        f"2. Karadeniz, Nermin Tolun — Felsner, Irmgard Çarşılar. {REFERENCE}",
        f"2. Karadeniz, Nermin Tolun Die Basare. {REFERENCE}",
        "2. Çarşılar. Nermin Tolun Karadeniz ed. Ankara, 1980, 90 S.",
        "2. Çarşılar [s. TA 1.9]. Rez. Nermin Tolun Karadeniz, ZQ 5.1981.3-4.",
        f"2. KARADENİZ, Nermin Tolun\tÇarşılar. {REFERENCE}",
        f"2. ΚaradenΙz, Nermîn Tolun\tÇarşılar. {REFERENCE}",
        f"2. Karadenix, Nermin Tolun\tÇarşılar. {REFERENCE}",
        f"2. Karadeniz, Nermin Tolun Die Basare. {REFERENCE}".replace(" ", "\xa0"),
        unicodedata.normalize("NFD", f"2. Karadenız, Nermîn Tolun\tÇarşılar. {REFERENCE}"),
    ],
)
def test_a_name_that_is_certain_elsewhere_ends_the_author(corpus, elsewhere):
    assert corpus.author([DOUBTFUL, elsewhere]) == WHOLE_NAME
    assert corpus.author([DOUBTFUL, elsewhere], joint=["citation"]) == "Karadeniz, Nermin"


def test_a_shorter_name_elsewhere_gives_a_given_name_to_the_title(corpus):
    text = f"1. Aksoylu, Cemil Kerem Tolunzade divanı. {REFERENCE}"
    assert corpus.author([text]) == "Aksoylu, Cemil Kerem"
    assert corpus.author([text, f"2. Aksoylu, Cemil\tÇarşılar. {REFERENCE}"]) == "Aksoylu, Cemil"


def test_no_entry_supports_itself(corpus):
    text = f"1. Karadeniz, Nermin\tÇarşılar. {REFERENCE}"
    assert corpus.words("KnownName", [text]) == corpus.words("KnownJournal", [text]) == ""


def test_a_correction_supports_other_entries(corpus):
    checked = Entry(
        "2. Karadeniz, Nermin Tolun Çarşı", persons=(Person("author", "Karadeniz", "Nermin Tolun"),)
    )
    assert corpus.author([DOUBTFUL], corrected=[checked]) == WHOLE_NAME


@pytest.mark.parametrize(
    ("translation", "author"),
    [
        ("Der Divan des Karam Tolunzāde", "Aksoylu, Cemil"),
        ("Der Divan von K. Tolunzade", "Aksoylu, Cemil"),
        ("Der Divan vonKerem Tolunzade", "Aksoylu, Cemil"),
        ("Der Divan des Tolunzāde", "Aksoylu, Cemil Kerem"),
    ],
)
def test_names_that_the_translation_repeats_are_the_titles(corpus, translation, author):
    text = f"1. Aksoylu, Cemil Kerem Tolunzade divanı. {REFERENCE} [{translation}.]"
    assert corpus.author([text]) == author


@pytest.mark.parametrize(
    ("fact", "text", "elsewhere", "words"),
    [
        ("KnownGiven", DOUBTFUL, "2. Felsner, Tolun Salz.", "Nermin Tolun"),
        (
            "KnownJournal",
            "1. Salz. Neue Hefte 4.1980.1-9.",
            "2. Seide. In: Neue Hefte 5.1981.2-8.",
            "Neue Hefte",
        ),
        ("KnownPlace", "1. Salz. Bad Orb 1980", "2. Seide. Bad Orb, 1981, 90 S.", "Bad Orb"),
        ("CommonWord", "1. Felsner, Ruth Kervan Yolları", "2. Eski kervan yolu", "Kervan"),
        ("KnownPair", "1. Felsner, Ruth Kerem Tolunzade", "2. Briefe von Kerem Tolunzade", "Kerem"),
        ("Parting", DOUBTFUL, "2. Karadeniz, Nermin Tolun Bursa Çarşısı", "Tolun"),
    ],
)
def test_other_recurring_values(corpus, fact, text, elsewhere, words):
    assert corpus.words(fact, [text, elsewhere]) == words
    assert corpus.words(fact, [text]) != words


def test_the_order_of_the_corpus_does_not_matter(corpus):
    entries = [unlabelled(entry) for entry in invented_entries(300, per_volume=60)]
    shuffled = random.Random(0).sample(entries[1:], 299)
    first = corpus.evidence(entries)
    whole = corpus.index.evidence_for(entries)
    assert corpus.evidence([entries[0], *shuffled]) == first
    assert corpus.index.evidence_for(entries) == whole
    assert {"KnownName", "Matching"} <= set(whole.cues) <= set(FACTS)


@pytest.mark.parametrize("text", ["", "…", "1.", "[", "a, " * 3000])
def test_odd_entries_give_no_trouble(corpus, text):
    assert corpus.words("KnownName", [text, DOUBTFUL]) == ""


def test_near_keys_are_those_one_letter_off():
    rng = random.Random(1)
    keys = {"".join(rng.choices("abc", k=rng.randint(5, 7))) for _ in range(300)}
    index = NearKeys(keys)
    for key in sorted(keys)[::5]:
        assert index.near(key) == sorted(other for other in keys if Levenshtein.distance(key, other) == 1)


def test_readings_of_a_word_share_a_key():
    assert {key_of(word) for word in ("Yıldız", "YILDIZ", "Ylldiz", "Y1ldız", "ΥıldΙz")} == {key_of("yildiz")}
    assert key_of("1980") != key_of("1989")


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("(?P<family>", "not a regular expression"),
        (r"(?P<family>\w+)", r"expected a group \(\?P<given>"),
        ("<NAME>", "<NAME> is not among the parts"),
    ],
)
def test_a_wrong_pattern_is_refused(corpus, pattern, message):
    with pytest.raises(UsageError, match=message):
        corpus.evidence([DOUBTFUL], field={"names": [pattern]})
