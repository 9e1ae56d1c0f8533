import pytest

from support.invented_texts import numbered, prose, references, split, texts
from support.page_setting import LeftHeading, Note
from support.typesetting import Heading, Prose

CITING = Prose(
    "Tolls were rarely paid in full,<sup>1</sup> as Varga (1999) has shown for the north.<sup>2</sup>"
)
NOTES = [
    "Varga, Tides (Kiel, 1999), p. 12. " + "She gives many more cases than we can. " * 2 + "See below.",
    "Ibid.",
]


def notes_of(volume):
    return [(note.label, note.text) for note in volume.passages if note.kind == "note"]


@pytest.mark.parametrize("mark", ["<sup>{}</sup>", "{}", "{}."])
@pytest.mark.parametrize("columns", [1, 2])
def test_body_notes_and_references(mark, columns):
    notes = [Note(text) for text in numbered(NOTES, mark)]
    body = [CITING, *notes, *prose(14), LeftHeading("<b>2. Results</b>"), *prose(9, seed=1)]
    article = [
        *body,
        LeftHeading("<b>References</b>"),
        *references(9),
        LeftHeading("<b>Appendix</b>"),
        *prose(2),
    ]
    volume = split(
        article, "article", indent="hanging", columns=columns, head="Coastal History", first_page=33
    )
    assert texts(volume.entries) == references(9)
    assert notes_of(volume) == [("1", NOTES[0]), ("2", "Ibid.")]
    assert texts(volume.passages, "body") == [
        "Tolls were rarely paid in full,¹ as Varga (1999) has shown for the north.²",
        *prose(14),
        "2. Results",
        *prose(9, seed=1),
        "Appendix",
        *prose(2),
    ]


def test_notes_at_the_end_are_no_entries():
    volume = split(
        [CITING, *prose(3), Heading("Notes"), *numbered(NOTES), Heading("References"), *references(3)],
        "article",
        indent="hanging",
    )
    assert notes_of(volume) == [("1", NOTES[0]), ("2", "Ibid.")]
    assert texts(volume.entries) == references(3)


def test_a_note_goes_on_at_the_foot_of_the_next_page():
    first, rest = (
        Note("<sup>1</sup> The matter is treated at length, and not without malice, by"),
        Note("Varga in her Tides."),
    )
    volume = split([CITING, first, *prose(14), rest], "article")
    assert notes_of(volume) == [
        ("1", "The matter is treated at length, and not without malice, by Varga in her Tides.")
    ]


def test_a_mark_that_ocr_garbled_is_counted_on():
    volume = split([CITING, Note(f"1 {NOTES[0]}"), Note("? Ibid."), *prose(3)], "article")
    assert notes_of(volume) == [("1", NOTES[0]), ("2", "Ibid.")]


def test_several_articles_each_with_its_own_list():
    first, second = numbered(references(6), "[{}]"), references(5, seed=1)
    volume = split(
        [
            *prose(5),
            Heading("References"),
            *first,
            Heading("On Tolls"),
            *prose(8),
            Heading("References"),
            *second,
        ],
        "article",
        indent="hanging",
    )
    assert texts(volume.entries) == first + second
    assert [entry.number for entry in volume.entries] == [*"123456", *[""] * 5]


def test_numbered_points_in_the_body_are_no_entries():
    points = numbered(prose(5, seed=2))
    assert split([*prose(3), *points, *prose(3)], "article").entries == ()
