"""The same pages in every format, and as editors save them."""

import pytest

from support.invented_texts import numbered, references, split_pages, texts
from support.ocr_files import FORMS, read_back, write_volume
from support.page_setting import set_pages

STYLED = "1. <sc>Grünewald,</sc> Ayşe\tTolls & tides. In: <i>Coastal History</i> <b>12</b> (1999), 33-58."
PRINTED = [STYLED, *numbered(references(24), first=2)]
BOXED = [form for form in FORMS if form != "text"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("columns", [1, 2])
def test_every_format_gives_the_same_entries(tmp_path, form, columns):
    design = {"columns": columns, "lines": 16, "head": "Ports", "first_page": 8}
    pages = [page for path in write_volume(tmp_path, PRINTED, form, **design) for page in read_back(path)]
    volume, expected = split_pages(pages), split_pages(set_pages(PRINTED, **design))
    assert texts(volume.entries) == texts(expected.entries)
    assert [page.printed_number for page in volume.pages] == [page.printed_number for page in expected.pages]
    assert volume.entries[0].styles == (() if form == "text" else expected.entries[0].styles)


@pytest.mark.parametrize("form", BOXED)
def test_boxes_and_confidence_are_kept(tmp_path, form):
    [page], [expected] = read_back(write_volume(tmp_path, PRINTED[:3], form)[0]), set_pages(PRINTED[:3])
    assert [(w.box, w.confidence) for w in page.lines[1].words] == [
        (w.box, 0.95) for w in expected.lines[1].words
    ]


@pytest.mark.parametrize("form", [form for form in FORMS if form != "page"])
def test_a_whole_book_in_one_file(tmp_path, form):
    suffix, writer = FORMS[form]
    pages = set_pages(PRINTED, lines=12)
    assert [len(page.lines) for page in read_back(tmp_path / f"book{suffix}", writer(pages))] == [
        len(page.lines) for page in pages
    ]


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "a blank line first": lambda text: ("\n" * text.startswith("<") + text).encode(),
    "decomposed": lambda text: text.replace("ü", "u\u0308").encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_as_people_save_it(tmp_path, form, save):
    [path] = write_volume(tmp_path, PRINTED[:3], form)
    [clean], [saved] = (
        read_back(path),
        read_back(tmp_path / f"saved{path.suffix}", save(path.read_text("utf-8"))),
    )
    assert [line.text for line in saved.lines] == [line.text for line in clean.lines]


@pytest.mark.parametrize("form", BOXED)
def test_a_declared_code_page(tmp_path, form):
    [path] = write_volume(tmp_path, PRINTED[:1], form)
    [page] = read_back(path, path.read_text("utf-8").replace("UTF-8", "ISO-8859-9").encode("iso-8859-9"))
    assert page.lines[0].text.startswith("1. Grünewald, Ayşe")
