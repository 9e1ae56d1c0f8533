import pytest

from bibscan.records.entry import Entry
from bibscan.records.parts import Person


def articles(*authors):
    return [f"{at}. {author}\tSalz. In: ZQ 4.1980.1-9." for at, author in enumerate(authors, start=1)]


@pytest.mark.parametrize(
    ("read", "elsewhere", "family"),
    [
        ("Ozdemirci, Halûk", ["Özdemirci, Halûk"] * 2, "Özdemirci"),
        ("Llndhorst, O.", ["Lindhorst, O."] * 2, "Lindhorst"),
        ("Lindborst, Otto", ["Lindhorst, Otto"] * 2, "Lindhorst"),
        ("LiNDHoRsz, Otto", ["Lindhorst, Otto"], "Lindhorst"),
        ("Meyer-Llndhorst, Otto", ["Lindhorst, Otto"] * 2, "Meyer-Lindhorst"),
    ],
)
def test_a_misread_surname_is_mended_and_the_reading_kept(corpus, read, elsewhere, family):
    texts = articles(read, *elsewhere)
    entry = corpus.entry(texts)
    assert [(person.family, person.printed) for person in entry.persons] == [(family, read)]
    assert (entry.text, entry.flags) == (texts[0], ("name_mended",))


@pytest.mark.parametrize(
    ("read", "elsewhere"),
    [
        ("Ozdemirci, Halûk", ["Özdemirci, Halûk"]),  # one against one
        ("Ozdemirci, Halûk", ["Özdemirci, Sevim"] * 3),  # another person
        ("Karaman, Sevim", ["Karahan, Sevim"] * 3),  # no usual confusion
        ("Petrova, Vesna", ["Petrov, Vesna"] * 3),
        ("Lindborst, O.", ["Lindhorst, O."] * 3),  # an initial says too little
    ],
)
def test_what_may_be_right_is_left_alone(corpus, read, elsewhere):
    entry = corpus.entry(articles(read, *elsewhere))
    assert (entry.persons[0].family, entry.flags) == (read.split(",")[0], ())


def test_a_reviewer_is_mended_too(corpus):
    review = "9. Salz [s. TA 1.77]. Rez. Otto Llndhorst, ZQ 5.1981.3-4."
    entry = corpus.entry([review, *articles("Lindhorst, Otto", "Lindhorst, Otto")])
    assert entry.details.reviews[0].persons[0].family == "Lindhorst"


def test_a_correction_outvotes_any_number_of_readings(corpus):
    checked = Entry("Özdemirci, Halûk", persons=(Person("author", "Özdemirci", "Halûk"),))
    entry = corpus.entry(articles(*["Ozdemirci, Halûk"] * 9), corrected=[checked])
    assert entry.persons[0].family == "Özdemirci"


def test_mending_can_be_switched_off(corpus):
    texts = articles("Ozdemirci, Halûk", "Özdemirci, Halûk", "Özdemirci, Halûk")
    assert corpus.entry(texts, mend_names=False).persons[0].family == "Ozdemirci"
