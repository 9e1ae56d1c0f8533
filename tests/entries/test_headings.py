import pytest

from support.invented_texts import numbered, references, split, texts
from support.page_setting import LeftHeading
from support.typesetting import Heading

ENTRIES = numbered(references(12))


def under(headings, entries=ENTRIES):
    return [each for at, heading in enumerate(headings) for each in (heading, *entries[2 * at : 2 * at + 2])]


def test_codes_make_a_tree():
    titles = ["C. Literatur", "CF. Literatur, 1500-1800", "CFA. Autoren", "CG. Neuzeit", "DB. Bibliographie"]
    volume = split(under(map(Heading, titles)), "ta")
    assert [entry.subjects for entry in volume.entries[::2]] == [
        ("C",),
        ("C", "CF"),
        ("C", "CF", "CFA"),
        ("C", "CG"),
        ("DB",),
    ]
    assert volume.headings[2].title == "Autoren"
    assert [heading.parent for heading in volume.headings] == [None, "C", "CF", "C", None]


@pytest.mark.parametrize("read", ["Al.", "A1.", "Aİ.", "AI,", "A I.", "ΑΙ.", "AI"])
def test_a_misread_code_is_mended(read):
    assert split(under([Heading(f"{read} Festschriften")]), "ta").entries[0].subjects == ("AI",)


@pytest.mark.parametrize("lines", range(8, 16))
def test_a_heading_of_two_lines_wherever_it_falls(lines):
    title = "Die Donaufürstentümer Moldau und Walachei in osmanischer Abhängigkeit"
    paragraphs = [*ENTRIES[:3], Heading(f"DEBB. {title}"), *ENTRIES[3:]]
    volume = split(paragraphs, "ta", measure=950, columns=2, lines=lines, head="Anzeiger", first_page=3)
    assert [(heading.code, heading.title) for heading in volume.headings] == [("DEBB", title)]
    assert texts(volume.entries) == ENTRIES


@pytest.mark.parametrize("line", ["S. Yalova, 1975.", "TA. Nachtrag", "A. Dab, TDAYB 1973.349-353."])
def test_a_line_of_an_entry_that_looks_like_a_code(line):
    assert split([ENTRIES[0] + "\n" + line, *ENTRIES[1:]], "ta").headings == ()


@pytest.mark.parametrize("entries", [ENTRIES, references(12)], ids=["numbered", "unnumbered"])
def test_headings_without_codes_nest_by_their_look(entries):
    general, pilots = LeftHeading("<i>General</i>"), LeftHeading("<i>Pilots</i>")
    volume = split(
        under([Heading("PORTS"), general, pilots, Heading("SHIPS"), general], entries), indent="hanging"
    )
    assert [entry.subjects for entry in volume.entries[::2]] == [
        ("PORTS",),
        ("PORTS", "General"),
        ("PORTS", "Pilots"),
        ("SHIPS",),
        ("SHIPS", "SHIPS / General"),
    ]


def test_numbered_headings_nest_by_their_numbers():
    titles = ["1. Ports", "1.1 Pilots", "1.2 Tolls", "2. Ships"]
    volume = split(
        under([LeftHeading(f"<b>{title}</b>") for title in titles], references(8)), indent="hanging"
    )
    assert [heading.parent for heading in volume.headings] == [None, "1. Ports", "1. Ports", None]
    assert texts(volume.entries) == references(8)


def test_letters_of_the_alphabet_and_the_lists_title_are_no_subjects():
    volume = split([Heading("Bibliography"), *under(map(Heading, "ABC"), references(6))], indent="hanging")
    assert (texts(volume.entries), volume.headings) == (references(6), ())


@pytest.mark.parametrize("bullet", ["• ", ""])
def test_cross_references_are_kept_apart_even_if_their_bullet_is_lost(bullet):
    pointers = [f"{bullet}Zünfte in Edirne, s. TA 1.7.", f"{bullet}Dolmetscher in Venedig, s. 4, 12-13."]
    volume = split([Heading("A. Allgemeines"), *ENTRIES[:3], *pointers, *ENTRIES[3:]], "ta")
    assert texts(volume.entries) == ENTRIES
    assert [(p.kind, p.text, p.subjects) for p in volume.passages] == [
        ("cross_reference", text, ("A",)) for text in pointers
    ]


def test_a_see_reference_is_no_entry():
    printed = references(8)
    volume = split([*printed[:4], "Eskildsen, M., see Varga, E.", *printed[4:]], indent="hanging")
    assert texts(volume.entries) == printed
    assert texts(volume.passages, "cross_reference") == ["Eskildsen, M., see Varga, E."]
