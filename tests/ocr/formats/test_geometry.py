"""Columns, skew, and OCR files beside their scans."""

import math
import random

import pytest
from msgspec.structs import replace
from PIL import Image

from bibscan.errors import PageError
from bibscan.ocr.formats.assembly import moved, page_alone
from bibscan.ocr.formats.reading import read_existing
from bibscan.ocr.formats.sheet import Fragment, Sheet
from bibscan.records.geometry import Affine
from bibscan.records.page import Layout
from bibscan.records.source import Source
from support.invented_texts import numbered, references
from support.ocr_files import alto, hocr
from support.page_setting import set_pages

PAGE = set_pages(numbered(references(40)), columns=2, measure=900, lines=24, head="Ports", first_page=8)[0]
LINES = [line.text for line in PAGE.lines]
SIZE = PAGE.layout.width, PAGE.layout.height


def assembled(fragments):
    return page_alone(Sheet(*SIZE, fragments))


def test_the_files_own_order_and_blocks_do_not_count():
    fragments = [
        Fragment(list(part)) for line in PAGE.lines for part in (line.words[:1], line.words[1:]) if part
    ]
    random.Random(1).shuffle(fragments)
    page = assembled(fragments)
    assert [line.text for line in page.lines] == LINES
    assert [block.column for block in page.layout.blocks] == [None, 0, 1]


def test_lines_that_were_read_across_the_columns():
    rows = {}
    for line in PAGE.lines:
        rows.setdefault(line.words[0].box.top // 52, []).extend(line.words)
    assert [line.text for line in assembled([*map(Fragment, rows.values())]).lines] == LINES


def test_aligned_names_and_titles_are_no_columns():
    [page] = set_pages(
        ["Hollingworth, James\tTolls and tides of the northern ports. Kiel, 1999."] * 6, indent="none"
    )
    assert len(assembled([Fragment(list(line.words)) for line in page.lines]).lines) == 6


def test_a_skewed_page_is_levelled_and_leads_back_to_its_file():
    cos, sin = math.cos(0.03), math.sin(0.03)
    skewed = [moved(Fragment(list(line.words)), Affine(cos, -sin, 0, sin, cos, 0)) for line in PAGE.lines]
    page = assembled(skewed)
    assert [line.text for line in page.lines] == LINES
    assert page.layout.to_scan.box(page.lines[-1].words[0].box) == pytest.approx(
        skewed[-1].words[0].box, abs=4
    )


@pytest.fixture
def beside(tmp_path):
    def read(content, size, layouts, frames=1, frame=0):
        images = [Image.new("1", size, 1)] * frames
        images[0].save(tmp_path / "page.tif", save_all=True, append_images=images[1:])
        (tmp_path / "page.xml").write_text(content, "utf-8")
        return read_existing(Source("page.tif", tmp_path / "page.tif", frame, tmp_path / "page.xml"), layouts)

    return read


def test_boxes_are_mapped_onto_a_cropped_page_from_any_unit(beside):
    [page] = beside(
        alto([PAGE]),
        (SIZE[0] // 2, SIZE[1] // 2),
        [Layout(*SIZE, 20, to_scan=Affine(0.5, 0, 10, 0, 0.5, 20))],
    )
    left, top, right, bottom = PAGE.lines[3].box
    assert page.lines[3].box == pytest.approx((left - 20, top - 40, right - 20, bottom - 40), abs=2)


@pytest.mark.parametrize(
    ("size", "to_scan"),
    [
        (SIZE[::-1], Affine(0, -1, SIZE[1], 1, 0, 0)),
        (SIZE, Affine(-1, 0, SIZE[0], 0, -1, SIZE[1])),
        (SIZE[::-1], Affine(0, 1, 0, -1, 0, SIZE[0])),
    ],
)
def test_a_scan_that_had_to_be_turned(beside, size, to_scan):
    [page] = beside(hocr([PAGE]), size, [Layout(*SIZE, 20, to_scan=to_scan)])
    assert [line.box for line in page.lines] == [line.box for line in PAGE.lines]


def test_facing_pages_share_the_file(beside):
    half = SIZE[0] // 2
    layouts = [Layout(half, SIZE[1], 20, to_scan=Affine(c=left)) for left in (0, half)]
    pages = beside(hocr([replace(PAGE, lines=PAGE.lines[1:])]), SIZE, layouts)
    assert [[line.text for line in page.lines] for page in pages] == [LINES[1:25], LINES[25:]]


def test_each_frame_takes_its_page_of_the_file(beside):
    book, layouts = hocr([PAGE, replace(PAGE, lines=PAGE.lines[:2])]), [Layout(*SIZE, 20)]
    assert len(beside(book, SIZE, layouts, frames=2, frame=1)[0].lines) == 2
    with pytest.raises(PageError, match=r"page\.xml has 2 pages, but the scan has 3"):
        beside(book, SIZE, layouts, frames=3)
