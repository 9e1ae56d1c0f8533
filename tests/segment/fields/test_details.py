import random

import pytest

from bibscan.errors import UsageError
from bibscan.profile import Profile
from bibscan.records.entry import Entry, Span
from bibscan.records.parts import Appearance
from bibscan.segment.fields.parser import FieldSettings


@pytest.mark.parametrize(
    ("printed", "title"),
    [
        ("“Tides,”", "Tides"),
        ("« Les marées » ,", "Les marées"),
        ("Why tides?", "Why tides?"),
        ("Ports of the U.S.A.", "Ports of the U.S.A."),
    ],
)
def test_a_title_loses_the_punctuation_around_it(generic, printed, title):
    assert generic(f"<title {printed}>").details.title == title


@pytest.mark.parametrize(
    ("printed", "year"),
    [("(1990a).", 1990), ("1361/1982,", 1982), ("12 May l99O", 1990), ("[1975-77]", 1975), ("n.d.", None)],
)
def test_years(generic, printed, year):
    entry = generic(f"<date {printed}>")
    assert (entry.details.year, entry.flags) == (year, ())


def test_a_year_that_cannot_be_true_is_flagged_until_it_is_corrected(ta):
    entry = ta("<year 7982>")
    assert (entry.details.year, entry.details.year_printed, entry.flags) == (
        None,
        "7982",
        ("year_implausible",),
    )
    assert ta("<year 1982>", flags=("cut_short", "year_implausible")).flags == ("cut_short",)


@pytest.mark.parametrize(
    ("printed", "count"), [("308 S.", 308), ("XII+210 S.", 210), ("120+85 S.", 205), ("S. 12-19", None)]
)
def test_page_counts(ta, printed, count):
    assert ta(f"<pages {printed}>").details.page_count == count


@pytest.mark.parametrize(
    ("printed", "places"),
    [
        ("Wien-Warszawa,", ("Wien", "Warszawa")),
        ("Aix-en-Provence,", ("Aix-en-Provence",)),
        ("Baden-Baden — Köln [usw.],", ("Baden-Baden", "Köln")),
    ],
)
def test_places(ta, printed, places):
    assert ta(f"<location {printed}>").details.places == places


@pytest.mark.parametrize(
    "numbers",
    [
        "<volume vol. 24, no. 3,> <pages pp. 153–63.>",
        "<volume 24(3),> <pages 153-63>",
        "<volume 24(3):153-63.>",
    ],
)
def test_a_journal_from_fields_of_its_own(generic, numbers):
    (where,) = generic(
        f"<date 1990.> <container Harbour Studies,> {numbers}", type="article"
    ).details.appearances
    assert (where.container, where.kind, where.volume, where.issue) == (
        "Harbour Studies",
        "journal",
        "24",
        "3",
    )
    assert (where.year, where.first_page, where.last_page) == (1990, 153, 163)


def test_a_chapter_appears_in_a_book(generic):
    details = generic(
        "<container In: Harbours.> <pages 5-9.> <publisher Quay Press,>", type="chapter"
    ).details
    assert [(each.container, each.kind) for each in details.appearances] == [("Harbours", "book")]
    assert details.other == (("publisher", "Quay Press"),)


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        (
            "In: HS 8.4.1974.467-487.",
            Appearance("HS", "journal", "8", "4", 1974, "1974", 467, 487, "467-487"),
        ),
        ("In: HS 1974.6.98-109.", Appearance("HS", "journal", "", "6", 1974, "1974", 98, 109, "98-109")),
        (
            "In: HS 35. l999. 147—156.",
            Appearance("HS", "journal", "35", "", 1999, "1999", 147, 156, "147-156"),
        ),
        (
            "In: Häfen. Kiel, 1980, S. 87-96.",
            Appearance("Häfen", "book", "", "", 1980, "1980", 87, 96, "87-96"),
        ),
    ],
)
def test_a_reference_in_one_field(ta, printed, expected):
    details = ta(f"<reference {printed}>").details
    assert (details.appearances, details.year) == ((expected,), expected.year)


def test_a_reference_that_fits_no_pattern_is_kept_and_flagged(ta):
    entry = ta("<reference In: somewhere else.>")
    assert (entry.details.appearances[0].container, entry.flags) == (
        "somewhere else",
        ("reference_unparsed",),
    )


def test_a_reference_to_another_entry_is_a_link(ta):
    details = ta("<reference In: TA 22-23.293.45-60.>").details
    assert [(link.kind, link.volume, link.number) for link in details.links] == [
        ("contained_in", "22-23", "293")
    ]
    assert (details.appearances[0].first_page, details.appearances[0].last_page) == (45, 60)


def test_a_repetition_links_to_what_it_repeats(ta):
    (link,) = ta("<title Häfen> <comment [s. TA 5.120].>", type="repetition").details.links
    assert (link.kind, link.volume, link.number) == ("repeats", "5", "120")


def test_cross_references_name_lists_and_runs_of_entries(ta):
    assert [(link.volume, link.number) for link in ta.parser.links("• Häfen s. 12, 108-10")] == [
        ("", number) for number in ("12", "108", "109", "110")
    ]


def test_reviews_and_reports(ta):
    reviews = ta(
        "<review Rez. Anna Holm, HS 3.1980.12-14. — P. Varga, ZfH "
        "9.2.1981.77. Bericht: R. Quist, HS 4.1981.3.>"
    ).details.reviews
    assert [
        (each.kind, each.persons[0].family, each.appearance.container, each.appearance.year)
        for each in reviews
    ] == [
        ("review", "Holm", "HS", 1980),
        ("review", "Varga", "ZfH", 1981),
        ("report", "Quist", "HS", 1981),
    ]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"place_separator": "("}, "place_separator: missing \\)"),
        ({"references": {"journals": ["(?P<name>.+)"]}}, "unknown group name"),
        ({"links": {"patterns": ["TA"]}}, "needs a group"),
    ],
)
def test_a_wrong_pattern_is_named(table, message):
    with pytest.raises(UsageError, match=message):
        Profile.load("ta").overridden("test", {"fields": table}).settings("fields", FieldSettings)


def test_any_text_under_any_label_is_parsed_without_a_crash(ta, generic):
    chance = random.Random(2)
    pieces = [
        *"()[].,;:-—/'\t \0²٣",
        "In:",
        "ed.",
        "van",
        "A.",
        "Holm",
        "1990",
        "12",
        "TA",
        "Rez.",
        "S.",
        "and",
        "Jr.",
        "İ",
    ]
    labels = [
        "author",
        "editor",
        "surname",
        "forename",
        "title",
        "year",
        "pages",
        "location",
        "container",
        "volume",
        "reference",
        "review",
        "comment",
    ]
    for _ in range(2500):
        text = "".join(
            piece + " " * (chance.random() < 0.5) for piece in chance.choices(pieces, k=chance.randint(0, 9))
        )
        entry = Entry(text, spans=tuple(Span(0, len(text), label) for label in chance.sample(labels, 4)))
        for parsing in (ta, generic):
            (parsed,) = parsing.parser.parse([entry])
            assert (parsed.text, parsed.spans) == (entry.text, entry.spans)
            assert all(person.family for person in parsed.persons), text
