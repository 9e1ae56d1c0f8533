import pytest

from support.invented_texts import numbered, references, split, texts
from support.typesetting import Heading

PRINTED = numbered(references(12), first=31)


def with_number(at, read):
    return [
        f"{read} {text.partition(' ')[2]}".strip() if index == at else text
        for index, text in enumerate(PRINTED)
    ]


@pytest.mark.parametrize("read", ["86.", "3G.", "3 6.", "35.", "37.", "6.", "¥&", ""])
def test_a_misread_number_is_mended_from_its_neighbours(read):
    volume = split(with_number(5, read))
    assert texts(volume.entries) == PRINTED
    assert {entry.number for entry in volume.entries if entry.flags} <= {"36"}
    assert volume.gaps == ()


@pytest.mark.parametrize(("at", "read"), [(0, "81."), (11, "12.")])
def test_at_either_end_too(at, read):
    entries = split(with_number(at, read)).entries
    assert texts(entries) == PRINTED
    assert entries[at].flags == ("number_repaired",)


def test_misread_punctuation_is_mended_without_a_flag():
    entries = split(with_number(5, "36,")).entries
    assert (texts(entries), entries[5].flags) == (PRINTED, ())


def test_gaps_are_reported_and_not_closed():
    printed = PRINTED[:3] + PRINTED[4:7] + PRINTED[10:]
    volume = split(printed)
    assert texts(volume.entries) == printed
    assert volume.gaps == ((34, 34), (38, 40))


def test_inserted_numbers():
    printed = [
        *PRINTED[:4],
        "34a. Varga, E. (1999). Tides. Kiel.",
        "34b. Varga, E. (2001). Ropes.",
        *PRINTED[4:],
    ]
    volume = split(printed)
    assert [entry.id for entry in volume.entries[3:7]] == ["v.34", "v.34a", "v.34b", "v.35"]
    assert volume.gaps == ()


def test_a_number_printed_twice_keeps_both_entries():
    volume = split([*PRINTED[:4], "34. Varga, E. (1999). Tides. Kiel.", *PRINTED[4:]])
    assert [entry.id for entry in volume.entries[3:6]] == ["v.34", "v.34-2", "v.35"]
    assert [entry.flags for entry in volume.entries if entry.flags] == [("number_out_of_sequence",)]


def test_numbering_that_begins_anew_in_each_section():
    part = numbered(references(5))
    volume = split([Heading("Sources"), *part, Heading("Studies"), *part])
    assert [entry.id for entry in volume.entries[4:7]] == ["v.5", "v.1-2", "v.2-2"]
    assert not any(entry.flags for entry in volume.entries)


def test_a_selection_in_no_order_keeps_its_numbers():
    numbers = [941, 75, 1117, 474, 2137, 9, 98, 1584]
    printed = [f"{number}. {text}" for number, text in zip(numbers, references(8), strict=True)]
    volume = split(printed)
    assert (texts(volume.entries), volume.gaps) == (printed, ())
    assert [entry.number for entry in volume.entries] == list(map(str, numbers))


@pytest.mark.parametrize("line", ["33.1985.11-29.", "33. Auflage. Kiel, 1985.", "33 S.", "1985."])
def test_a_line_within_an_entry_may_begin_with_the_next_number(line):
    printed = [PRINTED[0], f"{PRINTED[1]}\n{line}", *PRINTED[2:]]
    assert texts(split(printed, "ta").entries) == [text.replace("\n", " ") for text in printed]


def test_reviews_and_annotations_stay_with_their_entry():
    extra = ["Rez. Otto Lindhorst, WZKM 67.1975.301-303.", "Bericht: Can Ay, SOF 33.1974.288-290."]
    entries = split([*PRINTED[:3], *extra, *PRINTED[3:]], "ta").entries
    assert texts(entries) == [*PRINTED[:2], " ".join([PRINTED[2], *extra]), *PRINTED[3:]]


def test_a_review_stays_with_its_entry_in_a_list_without_numbers():
    printed = references(8)
    entries = split([*printed[:3], "Review: Tides 3, 1999.", *printed[3:]], indent="hanging").entries
    assert entries[2].text == printed[2] + " Review: Tides 3, 1999."


def test_an_entry_may_begin_within_a_line():
    printed = numbered([f"Varga, E. ({year}). Tides." for year in range(1990, 1996)])
    entries = split([*printed[:2], f"{printed[2]} {printed[3]}", *printed[4:]]).entries
    assert texts(entries) == printed
    assert entries[2].regions[0].box.right < entries[3].regions[0].box.left


def test_a_single_entry():
    assert [entry.id for entry in split(PRINTED[7:8]).entries] == ["v.38"]
