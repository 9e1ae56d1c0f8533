import pytest
from msgspec.structs import replace

from support.invented_texts import numbered, references, split, split_pages, texts
from support.page_setting import Note, set_pages
from support.typesetting import Heading

PRINTED = references(40)


def reworded(page, line, change):
    words = tuple(replace(word, text=change(word.text)) for word in page.lines[line].words)
    lines = list(page.lines)
    lines[line] = replace(lines[line], words=words)
    return replace(page, lines=tuple(lines))


@pytest.mark.parametrize("head", ["", "Ports and Their People"])
@pytest.mark.parametrize("at_foot", [False, True])
@pytest.mark.parametrize("lines", [20, 200])
def test_heads_are_set_aside_and_page_numbers_recorded(head, at_foot, lines):
    printed = [Heading("References"), *PRINTED]
    volume = split(printed, indent="hanging", head=head, first_page=98, number_at_foot=at_foot, lines=lines)
    assert (texts(volume.entries), volume.headings) == (PRINTED, ())
    assert [page.printed_number for page in volume.pages] == [str(98 + at) for at in range(len(volume.pages))]


def test_a_misread_page_number_is_mended():
    pages = set_pages(PRINTED, indent="hanging", head="Ports", first_page=31, lines=15)
    pages[2] = reworded(pages[2], 0, lambda text: text.replace("33", "88"))
    assert [page.printed_number for page in split_pages(pages).pages[:4]] == ["31", "32", "33", "34"]


def test_heads_that_change_with_every_page():
    pages = set_pages(PRINTED, indent="hanging", head="Guide", lines=15)
    guides = iter(["Abernethy", "Castellane", "Eskildsen", "Grünewald", "Iturbe", "Kaltenbach", "Varga"])
    volume = split_pages([reworded(page, 0, lambda _: next(guides)) for page in pages])
    assert (texts(volume.entries), volume.headings) == (PRINTED, ())


def test_a_heading_that_later_pages_repeat_as_their_head():
    entries = numbered(PRINTED[:20])
    first = set_pages([Heading("B. Sprache"), *entries[:5]])
    volume = split_pages([*first, *set_pages(entries[5:], head="B. Sprache", lines=9)], "ta")
    assert [(entry.text, entry.subjects) for entry in volume.entries] == [(text, ("B",)) for text in entries]


@pytest.mark.parametrize("ending", ["1931.", "1931", "114"])
@pytest.mark.parametrize("lines", [7, 8])
def test_a_number_that_ends_an_entry_at_the_edge_of_a_page(ending, lines):
    printed = [f"Varga, E. Tides, part {at}. Kiel,\n{ending}" for at in range(12)]
    assert texts(split(printed, indent="hanging", lines=lines).entries) == [
        t.replace("\n", " ") for t in printed
    ]


@pytest.mark.parametrize("ending", ["Kiel 1931", "1931", "Kiel.", "114"])
@pytest.mark.parametrize("head", ["", "Ports"])
def test_the_end_of_an_entry_between_the_top_of_a_page_and_a_heading(ending, head):
    printed = [f"Varga, E. Tides, part {at}.\nDeich Verlag,\n{ending}" for at in range(6)]
    volume = split([*printed[:3], Heading("Ships"), *printed[3:]], indent="hanging", lines=8, head=head)
    assert texts(volume.entries) == [text.replace("\n", " ") for text in printed]


def test_entries_that_are_much_alike_are_no_heads():
    printed = numbered([f"Varga, E. Tides. Kiel, {year}" for year in range(1950, 1980)], "{}")
    assert texts(split(printed, lines=6, spacing=1).entries) == printed


def test_specks_are_reported_and_interrupt_nothing():
    volume = split([PRINTED[0] + "\n~ .\nSecond edition.", *PRINTED[1:9]], indent="hanging")
    assert volume.entries[0].text == PRINTED[0] + " Second edition."
    assert texts(volume.passages, "unplaced") == ["~ ."]


def test_a_footnote_does_not_join_the_last_entry_of_its_page():
    volume = split(
        [*PRINTED[:3], Note("* Titles that we have not seen are marked so."), *PRINTED[3:]], indent="hanging"
    )
    assert texts(volume.entries) == PRINTED
    assert [(note.label, note.text) for note in volume.passages] == [
        ("*", "Titles that we have not seen are marked so.")
    ]
