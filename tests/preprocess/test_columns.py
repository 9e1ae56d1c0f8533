from dataclasses import replace

import cv2
import numpy as np
import pytest

from support.scanning import entries, facing, mistake, padded, ruled, set_sheet, skewed, stacked, with_strip
from support.typesetting import Heading, Prose

HEAD = {"head": "Bibliography", "first_page": 11}


def columns_of(pages):
    return [[block.column for block in layout.blocks] for layout, _ in pages]


def two_columns(count=6, **design):
    return set_sheet(entries(count), **({"columns": 2, "measure": 17, "size": 38} | design))


def beside(left, right, overlap):
    """Two sheets as the columns of one page, with their margins overlapping by so many x-heights."""
    cut = round(overlap * left.x_height)
    both = facing(replace(left, pixels=left.pixels[:, :-cut]), right)
    return replace(both, places=tuple((0, page) for page, _ in both.places))


@pytest.mark.parametrize("indent", ["numbers", "hanging"])
@pytest.mark.parametrize("columns", [1, 2, 3])
def test_columns_are_found_under_a_running_head(prepared, columns, indent):
    sheet = set_sheet(entries(4 * columns), columns=columns, measure=15, indent=indent, **HEAD)
    pages = prepared(sheet)
    assert columns_of(pages) == [[0] if columns == 1 else [None, *range(columns)]]
    assert mistake(sheet, pages) is None


@pytest.mark.parametrize("title", ["II. Towns and their trade", "Later   works", "B"])
def test_a_heading_across_the_columns_ends_them(prepared, title):
    sheet = stacked(two_columns(4), set_sheet([Heading(title)], size=44), two_columns(4))
    pages = prepared(sheet)
    assert columns_of(pages) == [[0, 1, None, 0, 1]]
    assert mistake(sheet, pages) is None
    assert pages[0][0].blocks[1].box.left == pages[0][0].blocks[4].box.left


def test_a_preface_above_and_footnotes_below_run_across(prepared):
    prose = set_sheet([Prose(" ".join(entries(3, numbered=False)))], measure=36)
    sheet = stacked(prose, two_columns(), prose)
    assert mistake(sheet, prepared(sheet)) is None


@pytest.mark.parametrize("broken", [False, True])
def test_a_rule_between_columns_is_removed(prepared, broken):
    sheet = two_columns(indent="hanging")
    [(layout, image)], [(plain, expected)] = prepared(ruled(sheet, broken)), prepared(sheet)
    assert layout == plain
    assert np.array_equal(image, expected)


def test_a_tight_gutter_is_found(prepared):
    column = set_sheet(entries(6, numbered=False), measure=17, indent="hanging", margin=0.5)
    sheet = padded(beside(column, column, 0.9), 3, 3, 3, 3)
    assert mistake(sheet, prepared(sheet)) is None


def test_a_blot_in_the_gutter_does_not_end_the_columns(prepared):
    sheet = two_columns(indent="hanging")
    cv2.ellipse(sheet.pixels, (sheet.width // 2, int(sheet.ends[7, 0, 1])), (30, 10), 0, 0, 360, 0, -1)
    assert columns_of(prepared(sheet)) == [[0, 1]]


@pytest.mark.parametrize("more", [1, 3])
def test_a_last_column_that_is_only_begun(prepared, more):
    sheet = set_sheet(
        [f"{n}. Harbours of the north, part {n}" for n in range(1, 16 + more)],
        columns=2,
        lines=15,
        measure=17,
    )
    assert mistake(sheet, prepared(sheet)) is None


def test_keys_beside_their_entries_are_no_column(prepared):
    keys = set_sheet([f"Felsner {1950 + n}" for n in range(14)], measure=7, indent="none", margin=1)
    works = set_sheet(
        [f"Salt and silk in the harbours of the north, part {n}." for n in range(14)], indent="none", margin=1
    )
    [(layout, _)] = prepared(facing(keys, works))
    [block] = layout.blocks
    assert block.box.width > works.width


def test_spaces_that_fall_under_each_other_make_no_gutter(prepared):
    lines = [f"Harbours of the north, {1900 + n}. Salt and silk in Graz." for n in range(5)]
    sheet = set_sheet([*entries(2), *lines, *entries(2)], face="modern", measure=26, indent="none")
    assert columns_of(prepared(sheet)) == [[0]]


def test_wide_gaps_after_authors_make_no_gutter(prepared):
    names = ["Felsner, Irmgard", "Lindhorst, Otto", "Vasseur, Hélène"]
    sheet = set_sheet([f"1. {name}\t\tSalt and silk in the north. Graz, 1973, 174 S." for name in names])
    assert columns_of(prepared(sheet)) == [[0]]


def test_the_number_of_columns_can_be_set(prepared):
    narrow, wide = (set_sheet(entries(6), measure=measure, margin=1) for measure in (12, 29))
    unequal = facing(narrow, wide)
    assert columns_of(prepared(unequal)) == [[0]]
    assert columns_of(prepared(unequal, columns=2)) == [[0, 1]]
    assert columns_of(prepared(two_columns(), columns=1)) == [[0]]
    assert columns_of(prepared(wide, columns=2)) == [[0]]


@pytest.mark.parametrize("columns", [1, 2])
def test_facing_pages_are_parted_and_each_is_levelled(prepared, columns):
    page = set_sheet(entries(12), columns=columns, measure=22 if columns == 1 else 14, lines=26, **HEAD)
    sheet = facing(skewed(page, 1), skewed(page, -1.5))
    assert mistake(sheet, prepared(sheet)) is None


def test_whether_a_scan_is_a_spread_can_be_set(prepared):
    page = set_sheet(entries(12), lines=26)
    assert columns_of(prepared(facing(page, page), spread=False)) == [[0, 1]]
    assert columns_of(prepared(two_columns(), spread=True)) == [[0], [0]]
    blank = replace(page, pixels=np.full_like(page.pixels, 255))
    assert columns_of(prepared(facing(blank, page), spread=True)) == [[], [0]]


@pytest.mark.parametrize("on_left", [True, False])
def test_a_strip_of_the_facing_page_is_dropped(prepared, on_left):
    page = set_sheet(entries(6))
    sheet = with_strip(page, page, 0.35, on_left)
    assert mistake(sheet, prepared(sheet)) is None
    assert mistake(sheet, prepared(sheet, drop_margins=False)) is not None


def test_numbers_far_to_the_right_of_their_lines_are_no_strip(prepared):
    works = set_sheet(
        [f"Harbours of the north{', again' * (n % 3)}" for n in range(12)],
        indent="none",
        measure=17,
        margin=1,
    )
    numbers = set_sheet([f"{97 + n}" for n in range(12)], indent="none", measure=2, margin=1)
    [(layout, _)] = prepared(facing(works, numbers))
    assert layout.blocks[-1].box.width > works.width


@pytest.mark.parametrize("columns", [1, 3])
def test_numbers_and_columns_at_the_very_edge_are_no_strip(prepared, columns):
    sheet = set_sheet(entries(4 * columns, seed=6), columns=columns, measure=15, margin=0.05)
    assert mistake(sheet, prepared(sheet)) is None
