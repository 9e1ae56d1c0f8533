from dataclasses import replace

import cv2
import numpy as np
import pytest

from bibscan.preprocess.ink import Ink
from support.scanning import (
    entries,
    mistake,
    negative,
    padded,
    scanned,
    set_sheet,
    shadowed,
    shown_through,
    stacked,
)
from support.typesetting import Heading


@pytest.fixture(scope="module")
def page():
    return set_sheet(entries(6), size=42)


def count_marks(pixels):
    return cv2.connectedComponents((pixels < 128).view(np.uint8))[0] - 1


def ink_of(pages):
    return np.sum(255.0 - pages[0][1])


def test_no_sign_of_the_text_is_lost(prepared):
    lines = [
        Heading("A"),
        "1. „Çığır“, İ. Ö. : Žluťoučký ; naïve — ‘so’ … and . . . more * † <sup>12</sup>",
        "• See also 4 – 7.",
        "——— , Salt & silk (= Harbours, 2) <i>ff.</i> = +",
        "I.",
    ]
    sheet = set_sheet(lines, size=42, head="Notes", first_page=7)
    assert count_marks(prepared(sheet)[0][1]) == pytest.approx(count_marks(sheet.pixels), abs=2)
    assert ink_of(prepared(sheet)) > 0.9 * np.sum(255.0 - sheet.pixels)


def test_shadow_and_show_through_leave_white_paper(prepared, page):
    sheet = scanned(shadowed(shown_through(padded(page, 0, 0, 0, 12), page, 0.25), 0.55), specks=0)
    [(layout, image)] = pages = prepared(sheet)
    assert mistake(sheet, pages) is None
    assert ink_of(pages) == pytest.approx(ink_of(prepared(page)), rel=0.25)
    assert (np.median(image), image.min()) == (255, 0)
    assert prepared(sheet, even_background=False)[0][0] != layout


def test_faded_print_becomes_black(prepared, page):
    faded = replace(page, pixels=(150 + page.pixels * 0.3).astype(np.uint8))
    assert ink_of(prepared(faded)) == pytest.approx(ink_of(prepared(page)), rel=0.05)


def test_borders_dither_and_specks_in_the_margin_are_dropped(prepared, page):
    sheet = padded(padded(page, 8, 2, 2, 2), 0, 5, 9, 0, shade=0)
    rng = np.random.default_rng(0)
    sheet.pixels[:, 10:110][rng.random((sheet.height, 100)) < np.linspace(0.6, 0.05, 100)] = 0
    for y in range(200, sheet.height, 70):
        cv2.circle(sheet.pixels, (200, y), 2, 0, -1)
    assert np.array_equal(prepared(sheet)[0][1], prepared(page)[0][1])
    assert ink_of(prepared(sheet, despeckle=False)) > ink_of(prepared(page))


def test_underlined_words_are_kept(prepared):
    sheet = set_sheet(["Sagging gypsy quays, jetty by jetty, paying gaily"] * 4, size=42, indent="none")
    for (left, y), (right, _) in sheet.ends.astype(int).tolist():
        cv2.line(sheet.pixels, (left - 50, y + 15), (right + 40, y + 15), 0, 2)
    assert ink_of(prepared(sheet)) > 0.9 * np.sum(255.0 - sheet.pixels)


@pytest.mark.parametrize("width", [3, 80])
def test_letters_that_touch_a_rule_or_a_border_are_kept(prepared, page, width):
    edge = np.flatnonzero(page.pixels.min(axis=0) < 128)[-1] - 1
    sheet = replace(page, pixels=page.pixels.copy())
    sheet.pixels[:, edge : edge + width] = 0
    [(layout, image)] = prepared(sheet)
    end = edge - round(layout.to_scan.c)
    assert np.sum(image[:, end - 12 : end - 2] < 128) > 0.9 * np.sum(
        page.pixels[:, edge - 12 : edge - 2] < 128
    )
    assert np.mean(image[:, end + 1] < 128) < 0.02


def test_a_title_page_keeps_its_smallest_and_its_largest_type(prepared):
    lines = {
        "HARBOURS": 110,
        "A bibliography": 70,
        "compiled by Irmgard Felsner, with an index": 40,
        "Graz 1973": 30,
    }
    sheet = stacked(
        *(set_sheet([Heading(text)], size=size, measure=900 / size) for text, size in lines.items())
    )
    assert count_marks(prepared(sheet)[0][1]) == pytest.approx(count_marks(sheet.pixels), abs=2)


def test_white_on_black(prepared, page):
    assert np.array_equal(prepared(negative(page))[0][1], prepared(page)[0][1])
    assert np.array_equal(prepared(negative(page), invert=True)[0][1], prepared(page)[0][1])
    assert mistake(page, prepared(negative(page), invert=False)) is not None


def test_a_wide_black_surround_is_no_negative(prepared, page):
    sheet = padded(page, 30, 30, 30, 30, shade=0)
    assert mistake(sheet, prepared(sheet)) is None


def test_trim_leaves_out_the_edges(prepared, page):
    [(whole, _)], [(trimmed, _)] = prepared(page), prepared(page, trim=(0, 0, 0, 0.45))
    assert trimmed.blocks[0].box.height < 0.65 * whole.blocks[0].box.height


@pytest.mark.parametrize("fault", ["none", "specks", "border", "show-through", "black"])
def test_a_blank_page_has_no_blocks(prepared, page, fault):
    blank = replace(page, pixels=np.full_like(page.pixels, 255))
    sheet = {
        "none": lambda: blank,
        "specks": lambda: scanned(blank, specks=200),
        "border": lambda: scanned(padded(blank, 4, 0, 0, 6, shade=0), threshold=128),
        "show-through": lambda: scanned(shown_through(blank, page, 0.2), specks=0),
        "black": lambda: negative(blank),
    }[fault]()
    [(layout, image)] = prepared(sheet)
    assert layout.blocks == ()
    assert image.shape == (layout.height, layout.width)


def test_very_faint_print_is_read_on_request(prepared, page):
    faint = replace(page, pixels=(215 + page.pixels * 0.15).astype(np.uint8))
    assert prepared(faint)[0][0].blocks == ()
    assert mistake(faint, prepared(faint, skip_blank=False)) is None


@pytest.mark.parametrize("text", ["Index", "Graz 1973."])
def test_a_page_with_one_word_is_not_blank(prepared, text):
    sheet = scanned(padded(set_sheet([text], indent="none"), 5, 5, 5, 70))
    assert mistake(sheet, prepared(sheet)) is None


@pytest.mark.parametrize("shape", [(1, 1), (1, 900), (900, 2), (7, 7), (300, 300)])
def test_noise_of_any_shape_gives_a_page(prepared, shape):
    noise = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    for layout, image in prepared(noise):
        assert image.shape == (layout.height, layout.width)


@pytest.mark.parametrize("density", [0, 0.08, 0.4, 1])
def test_marks_are_what_opencv_measures(density):
    inked = np.random.default_rng(1).random((1000, 1200)) < density
    marks = Ink(np.where(inked, 0, 255).astype(np.uint8)).marks
    expected = cv2.connectedComponentsWithStats(inked.view(np.uint8))[2][1:]
    found = np.column_stack([marks.left, marks.top, marks.width, marks.height, marks.area])
    assert sorted(found.tolist()) == sorted(expected.tolist())
