import numpy as np
import pytest

from bibscan.preprocess import upright
from bibscan.preprocess.tracing import on_scan
from support.faces import FACES
from support.scanning import (
    curled,
    entries,
    mistake,
    on_page,
    random_scan,
    scanned,
    set_sheet,
    skewed,
    turned,
)


@pytest.fixture(scope="module")
def page():
    return set_sheet(entries(8), size=42)


def centre_of_ink(pixels):
    rows, columns = np.indices(pixels.shape) + 0.5
    return tuple(np.average(each, weights=255.0 - pixels) for each in (columns, rows))


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_turned_page_gives_the_very_same_picture(prepared, page, degrees):
    sheet = scanned(skewed(page, 1), threshold=150)
    [(expected, picture)], pages = prepared(sheet), prepared(turned(sheet, degrees))
    assert pages[0][0].blocks == expected.blocks
    assert np.array_equal(pages[0][1], picture)
    assert mistake(turned(sheet, degrees), pages) is None


@pytest.mark.parametrize(
    "text",
    [
        "Руденко, Дарья. Труды и дружба у рудокопов Урала. Пермь, 1984. 212 с.",
        "Μαργαρίτη, Ζωή. Γεφύρια χωρίς όχθη, μύθοι γης. Χίος, 1979, σ. 14.",
        "FELSNER, I., SALT AND SILK. 2 VOLS., GRAZ, 1973.",
    ],
)
def test_which_way_is_up_is_seen_in_other_scripts_and_in_capitals(prepared, text):
    sheet = set_sheet([text] * 8, indent="hanging")
    for degrees in (0, 180):
        assert mistake(turned(sheet, degrees), prepared(turned(sheet, degrees))) is None


def test_the_turn_can_be_set(prepared, page):
    sideways = turned(page, 90)
    assert mistake(sideways, prepared(sideways, rotate=90)) is None
    assert prepared(page, rotate=180)[0][0].to_scan.a == -1


@pytest.mark.parametrize("degrees", [-9, 0.4, 4])
def test_skew_is_measured_to_a_twentieth_of_a_degree(prepared, page, degrees):
    [(layout, _)] = prepared(skewed(page, degrees))
    assert np.degrees(np.arctan2(layout.to_scan.b, layout.to_scan.a)) == pytest.approx(degrees, abs=0.05)
    assert not layout.bends


def test_a_straight_page_is_only_cropped(prepared, page):
    [(layout, _)] = prepared(page)
    a, b, left, d, e, top = layout.to_scan
    assert (a, b, d, e, left % 1, top % 1) == (1, 0, 0, 1, 0, 0)


def test_curled_lines_are_straightened_and_traced_back(prepared, page):
    sheet = skewed(curled(page, 3), 2)
    [(layout, image)] = prepared(sheet)
    assert mistake(sheet, [(layout, image)]) is None
    starts = sheet.ends[:, 0]
    assert np.allclose([on_scan(layout, *at) for at in on_page(layout, sheet.ends)[:, 0]], starts, atol=1.5)
    assert "not level" in mistake(sheet, prepared(sheet, dewarp=False))


def test_deskewing_can_be_turned_off(prepared, page):
    assert prepared(skewed(page, 2), deskew=False)[0][0].to_scan.b == 0


@pytest.mark.parametrize(("size", "degrees"), [(22, 0), (42, 90), (64, 180), (80, 270)])
def test_print_of_any_size_is_scaled_and_traced_back_to_the_pixel(prepared, monkeypatch, size, degrees):
    monkeypatch.setattr(upright, "_MOST_PIXELS", 1e6)
    sheet = turned(skewed(set_sheet(entries(3), size=size, measure=16), 2), degrees)
    [(layout, image)] = prepared(sheet)
    assert 16 <= layout.x_height <= 30
    assert layout.x_height * np.hypot(*layout.to_scan[:2]) == pytest.approx(sheet.x_height, rel=0.08, abs=2.5)
    assert image.shape == (layout.height, layout.width)
    assert layout.to_scan.point(*centre_of_ink(image)) == pytest.approx(centre_of_ink(sheet.pixels), abs=1.5)


def test_small_print_on_a_large_scan_is_not_halved(prepared, page, monkeypatch):
    monkeypatch.setattr(upright, "_MOST_PIXELS", page.pixels.size / 2)
    assert prepared(page)[0][0].to_scan.a == 1


@pytest.mark.parametrize("seed", [0, 1, 2, 4])
def test_random_pages_with_random_faults(prepared, seed):
    sheet, faults = random_scan(seed, list(FACES))
    assert mistake(sheet, prepared(sheet)) is None, faults
