import random

import pytest
from msgspec.structs import replace

from bibscan.records.geometry import Box
from support.invented_texts import numbered, references, split, split_pages, texts
from support.misreading import misread
from support.page_setting import set_pages
from support.typesetting import Heading

DESIGNS = {
    "hanging": {"indent": "hanging"},
    "first line": {"indent": "first"},
    "spaced": {"indent": "none", "spacing": 0.5},
    "hanging and ragged": {"indent": "hanging", "justified": False},
    "two columns": {"indent": "hanging", "columns": 2, "measure": 900, "lines": 20},
    "three columns": {"indent": "first", "columns": 3, "measure": 700, "lines": 20},
}


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
@pytest.mark.parametrize("seed", range(3))
def test_the_layout_is_found_for_each_volume(design, seed):
    printed = references(45, seed)
    assert texts(split(printed, head="Ports", first_page=9, jitter=3, **design).entries) == printed


def test_with_no_layout_at_all_the_wording_decides():
    printed = references(30)
    assert texts(split(printed, indent="none").entries) == printed


@pytest.mark.parametrize("form", ["{}.", "[{}]", "{}", "({})", "{})"])
@pytest.mark.parametrize("indent", ["numbers", "hanging", "first", "none"])
def test_numbers_in_any_style(form, indent):
    printed = numbered(references(25), form, first=95)
    volume = split(printed, indent=indent, lines=25)
    assert texts(volume.entries) == printed
    assert [entry.id for entry in volume.entries] == [f"v.{number}" for number in range(95, 120)]
    assert not any(entry.flags for entry in volume.entries)


@pytest.mark.parametrize("indent", ["hanging", "first"])
def test_a_column_of_nothing_but_one_line_entries(indent):
    printed = references(12) + [f"Varga, E. ({year}). Tides. Kiel." for year in range(1950, 1990)]
    assert texts(split(printed, indent=indent, lines=20).entries) == printed


def test_a_margin_that_drifts_is_followed():
    def slanted(line):
        shift = line.box.top // 18
        words = (
            replace(w, box=Box(w.box.left + shift, w.box.top, w.box.right + shift, w.box.bottom))
            for w in line.words
        )
        return replace(line, words=tuple(words))

    printed = [text.lower() for text in references(20)]
    pages = [
        replace(page, lines=tuple(map(slanted, page.lines))) for page in set_pages(printed, indent="hanging")
    ]
    assert texts(split_pages(pages, layout="hanging").entries) == printed


def test_a_given_layout_outweighs_the_wording():
    printed = [
        "maps, charts, plans (1750-1800), with notes: tides, tolls, pilots, beacons, wrecks, ferries and"
    ] * 4
    assert texts(split_pages(set_pages(printed, indent="first"), layout="first_line").entries) == printed


@pytest.mark.parametrize("ditto", ["———.", "—", "___,", "Ders."])
@pytest.mark.parametrize("indent", ["hanging", "first", "none"])
def test_ditto_marks_begin_entries(ditto, indent):
    printed = references(12)
    printed[4:4] = [f"{ditto} (1999). More tolls. Kiel: Deich Verlag.", f"{ditto} (2001). Still more. Kiel."]
    assert texts(split(printed, indent=indent).entries) == printed


def test_a_ditto_dash_that_ocr_lost_is_put_back():
    printed = references(12)
    printed[4:4] = ["———— . (1999). More tolls. Kiel: Deich Verlag."]
    [page] = set_pages(printed, indent="hanging")
    lines = (replace(line, words=line.words[line.text.startswith("—") :]) for line in page.lines)
    entries = split_pages([replace(page, lines=tuple(lines))]).entries
    assert texts(entries) == [text.replace("———— .", "———.") for text in printed]


def test_works_listed_by_year_under_their_authors_name():
    names = ["Abernethy, Ruth", "Iturbe, Tomás", "Varga, Eszter"]
    works = "\n1987 Harbours of the north. London: Tidewater Books.\n1991 Pilots. Coastal History 12, 33-58."
    entries = split([name + works for name in names], indent="hanging").entries
    assert texts(entries)[2:4] == [
        "Iturbe, Tomás 1987 Harbours of the north. London: Tidewater Books.",
        "1991 Pilots. Coastal History 12, 33-58.",
    ]
    assert [entry.id for entry in entries[2:4]] == ["v.iturbe1987", "v.iturbe1991"]


def test_years_that_begin_entries_are_no_running_numbers():
    printed = [f"{1950 + at // 3}. {text}" for at, text in enumerate(references(20))]
    entries = split(printed, indent="hanging").entries
    assert texts(entries) == printed
    assert not any(entry.number for entry in entries)


def test_the_end_of_an_entry_whose_beginning_is_missing_is_reported():
    printed = ["Varga, E. (1999). " + "Tolls and tides of the north. " * 8 + "kiel.", *references(4)]
    volume = split_pages(set_pages(printed, indent="hanging", lines=3)[1:])
    assert texts(volume.entries) == printed[1:]
    assert len(texts(volume.passages, "unplaced")) == 1


def test_no_entry_runs_across_a_page_that_failed():
    printed = numbered([text + " Tolls and tides of the north" * 4 + "." for text in references(12)])
    pages = set_pages(printed, lines=10)
    volume = split_pages([pages[0], None, *pages[2:]])
    assert all(any(text.startswith(entry.text) for text in printed) for entry in volume.entries)
    assert [entry.flags for entry in volume.entries if entry.text not in printed] == [("cut_short",)]
    assert len(volume.gaps) == 1
    assert volume.pages[1].error == "unreadable"


def test_ids_without_numbers_survive_the_loss_of_other_entries():
    printed = list({text[:5]: text for text in references(40)}.values())
    before, after = (
        {e.text: e.id for e in split(part, indent="hanging").entries} for part in (printed, printed[3:])
    )
    assert after.items() < before.items()


@pytest.mark.parametrize("seed", range(40))
def test_every_line_is_accounted_for_whatever_the_pages_hold(seed):
    chance = random.Random(seed)
    odd = [
        "•",
        "12.",
        "-",
        "*",
        "<sup>3</sup>",
        "²",
        "Rez.",
        "A.",
        "x-",
        Heading("Index"),
        Heading("Notes"),
        "1. 2. 3.",
    ]
    paragraphs = numbered(references(chance.randint(0, 15), seed), chance.choice(["{}.", "{}", ""]))
    for _ in range(chance.randint(0, 8)):
        paragraphs.insert(chance.randint(0, len(paragraphs)), chance.choice(odd))
    pages = set_pages(
        paragraphs, head="Ports", **chance.choice([*DESIGNS.values()]) | {"lines": chance.choice([3, 9, 40])}
    )
    pages = [
        misread(page, chance.choice([0, 0.1]), seed) if chance.random() < 0.9 else None for page in pages
    ]
    volume = split_pages(pages, chance.choice(["ta", "generic", "article"]))
    records = [*volume.entries, *volume.headings, *volume.passages]
    claimed = sorted(region[2:4] for record in records for region in record.regions)
    assert claimed == [(at, line) for at, page in enumerate(pages) if page for line in range(len(page.lines))]
    assert len({entry.id for entry in volume.entries}) == len(volume.entries)
    for record in (*volume.entries, *volume.passages):
        assert all(
            0 <= start <= end <= len(record.text) for start, end, *_ in (*record.regions, *record.styles)
        )
