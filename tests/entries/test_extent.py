import pytest

from bibscan.entries.stage import EntrySettings
from bibscan.errors import UsageError
from bibscan.profile import Profile
from support.invented_texts import numbered, prose, references, split, split_pages, texts
from support.page_setting import PageBreak, set_pages
from support.typesetting import Heading

LISTS = {"hanging": references(20), "first": references(20), "numbers": numbered(references(20))}
ABBREVIATIONS = [
    "CH\tCoastal History, London 1950-",
    "NER\tNorthern Economic Review",
    "ZfD\tZeitschrift für Deichbau",
] * 3
INDEX = [f"{name}, R. {at}, {1940 + at}" for at, name in enumerate(["Abernethy", "Iturbe", "Varga"] * 6, 1)]
CONTENTS = [f"{at}. Ports of the north . . . . . . {9 * at}" for at in range(1, 8)]


@pytest.fixture(params=LISTS)
def indent(request):
    return request.param


def test_a_whole_book(indent):
    front = [
        Heading("Contents"),
        *CONTENTS,
        Heading("Preface"),
        *prose(9),
        Heading("Abbreviations"),
        *ABBREVIATIONS,
    ]
    book = [*front, PageBreak(), Heading("Bibliography"), *LISTS[indent], Heading("Index of Names"), *INDEX]
    volume = split(book, indent=indent, head="Ports", first_page=5)
    assert (texts(volume.entries), volume.headings) == (LISTS[indent], ())
    assert set(prose(9)) <= set(texts(volume.passages, "skipped"))


def test_a_list_that_begins_with_its_first_subject(indent):
    book = [
        Heading("Preface"),
        *prose(4),
        Heading("Abbreviations"),
        *ABBREVIATIONS,
        Heading("Pilots"),
        *LISTS[indent],
    ]
    volume = split(book, indent=indent)
    assert texts(volume.entries) == LISTS[indent]
    assert [heading.code for heading in volume.headings] == ["Pilots"]


def test_prose_and_an_index_under_no_heading_that_the_profile_knows(indent):
    book = [*prose(12), Heading("What to Read"), *LISTS[indent], PageBreak(), Heading("Who Is Who"), *INDEX]
    assert texts(split(book, indent=indent).entries) == LISTS[indent]


def test_prose_and_a_list_with_no_heading_between_them(indent):
    assert texts(split([*prose(6), PageBreak(), *LISTS[indent]], indent=indent).entries) == LISTS[indent]


def test_a_remark_before_the_first_entry(indent):
    assert (
        texts(split([Heading("References"), *prose(1), *LISTS[indent]], indent=indent).entries)
        == LISTS[indent]
    )


@pytest.mark.parametrize("design", [{"indent": "first"}, {"indent": "none", "spacing": 0.5}])
def test_annotations_belong_to_their_entries(design):
    pairs = list(zip(references(9), map(str, prose(9)), strict=True))
    assert texts(split([text for pair in pairs for text in pair], **design).entries) == list(
        map(" ".join, pairs)
    )


def test_pages_of_prose_give_no_entries():
    assert split(prose(20)).entries == ()


def test_a_subject_called_bibliography_does_not_begin_the_list():
    printed = references(20)
    book = [Heading("Pilots"), *printed[:10], Heading("Bibliography"), *printed[10:]]
    assert texts(split(book, indent="hanging").entries) == printed


def test_the_index_of_a_volume_of_the_ta():
    entries = numbered(references(20))
    book = [
        Heading("Vorwort"),
        *prose(3),
        Heading("A. Allgemeines"),
        *entries,
        Heading("Autorenindex"),
        *INDEX,
    ]
    volume = split(book, "ta")
    assert [(entry.text, entry.subjects) for entry in volume.entries] == [(text, ("A",)) for text in entries]
    assert not texts(volume.passages, "unplaced")


def test_a_range_of_pages():
    parts = [references(4, seed) for seed in range(3)]
    pages = [page for part in parts for page in set_pages(part, indent="hanging")]
    volume = split_pages(pages, first_page=2, last_page=2)
    assert texts(volume.entries) == parts[1]
    assert [passage.kind for passage in volume.passages] == ["skipped", "skipped"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"end_headings": ["(index"]}, "end_headings: `.index` is no regular"),
        ({"first_page": 5, "last_page": 2}, "before"),
    ],
)
def test_a_wrong_setting_is_named(table, message):
    with pytest.raises(UsageError, match=message):
        Profile.load("generic").overridden("bibscan.toml", {"entries": table}).settings(
            "entries", EntrySettings
        )
