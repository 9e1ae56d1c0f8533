import random
import struct
import zlib

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageOps

from bibscan.errors import PageError
from bibscan.records.source import Source
from bibscan.sources import images
from bibscan.sources.discovery import list_sources
from bibscan.sources.images import load_scan
from support.typesetting import typeset


@pytest.fixture(scope="module")
def page():
    """Black and white only, so that every form can hold it."""
    image = typeset(["1. Felsner, Irmgard: Salt and silk. Graz 1973."], measure=12, margin=1)[0].image
    return image.point(lambda shade: 255 * (shade > 128))


def load(path, **options):
    return load_scan(Source(path.name, path), **options)


def deep(page, white, dtype=np.uint16):
    return Image.fromarray((np.asarray(page) / 255 * white).astype(dtype))


def transparent(page):
    """Black all over, with the paper as transparency."""
    return Image.merge("LA", [Image.new("L", page.size), ImageOps.invert(page)])


def exif(orientation):
    tags = Image.Exif()
    tags[0x0112] = orientation
    return tags


FORMS = {
    "g4.tif": lambda page, path: page.convert("1").save(path, compression="group4"),
    "lzw.TIFF": lambda page, path: page.convert("RGB").save(path, compression="tiff_lzw"),
    "16.tif": lambda page, path: deep(page, 65535).save(path),
    "16 big-endian.tif": lambda page, path: deep(page, 65535, ">u2").save(path),
    "12 in 16.tif": lambda page, path: deep(page, 4095).save(path),
    "float.tif": lambda page, path: deep(page, 1, np.float32).save(path),
    "big.tif": lambda page, path: page.save(path, big_tiff=True),
    "cmyk.tif": lambda page, path: page.convert("CMYK").save(path),
    "16.png": lambda page, path: deep(page, 65535).save(path),
    "palette.png": lambda page, path: page.convert("RGB").quantize(2).save(path),
    "alpha.png": lambda page, path: transparent(page).save(path),
    "rgba.png": lambda page, path: transparent(page).convert("RGBA").save(path),
    "72 ppi.png": lambda page, path: page.save(path, dpi=(72, 72)),
    "a png.jpg": lambda page, path: page.save(path, "PNG"),
    "grey.jp2": lambda page, path: page.save(path),
    "colour.j2k": lambda page, path: page.convert("RGB").save(path),
    "16.jp2": lambda page, path: deep(page, 65535).save(path),
    "Seite Ü.BMP": lambda page, path: page.save(path),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_lossless_form_gives_the_same_pixels(page, tmp_path, name):
    FORMS[name](page, tmp_path / name)
    assert np.array_equal(load(tmp_path / name), page)


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_jpeg(page, tmp_path, mode):
    page.convert(mode).save(tmp_path / "a.jpg", quality=90)
    assert np.array_equal(load(tmp_path / "a.jpg") > 128, np.asarray(page) > 128)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("name", ["a.jpg", "a.tif", "a.png"])
def test_an_orientation_tag_is_applied_once(page, tmp_path, name, orientation):
    page.save(tmp_path / name, exif=exif(orientation))
    shown = page.copy()
    shown.getexif()[0x0112] = orientation
    assert np.array_equal(load(tmp_path / name) > 128, np.asarray(ImageOps.exif_transpose(shown)) > 128)


def test_a_fax_gets_square_pixels(page, tmp_path):
    page.convert("1").save(tmp_path / "fax.tif", dpi=(204, 102), compression="group3")
    assert load(tmp_path / "fax.tif").shape == (2 * page.height, page.width)


def test_a_large_jpeg_2000_keeps_its_size_though_decoded_at_half(page, tmp_path, monkeypatch):
    monkeypatch.setattr(images, "_MOST_SAMPLES", 1000)
    odd = page.crop((0, 0, page.width - 1 | 1, page.height - 1 | 1))
    odd.save(tmp_path / "a.jp2")
    assert np.mean((load(tmp_path / "a.jp2") > 128) == (np.asarray(odd) > 128)) > 0.96


@pytest.mark.parametrize("name", ["book.tif", "book.pdf"])
def test_each_page_of_a_document_has_its_own_pixels_at_their_own_resolution(page, tmp_path, name):
    large = Image.new("1", (1100, 1300), 1)
    large.paste(page, (40, 40))
    pages = [large, large.rotate(180), large.rotate(90, expand=True)]
    large.save(tmp_path / name, save_all=True, append_images=pages[1:], resolution=413)
    for source, expected in zip(list_sources(tmp_path / name), pages, strict=True):
        assert np.array_equal(load_scan(source), expected.convert("L"))


def test_a_pdf_page_is_turned_as_a_viewer_turns_it(page, tmp_path):
    page.save(tmp_path / "plain.pdf", resolution=300)
    with pypdfium2.PdfDocument(tmp_path / "plain.pdf") as document:
        document[0].set_rotation(90)
        document.save(tmp_path / "turned.pdf")
    assert np.array_equal(load(tmp_path / "turned.pdf") > 128, np.rot90(page, -1) > 128)


def test_a_poster_sized_pdf_page_is_rendered_within_bounds(tmp_path):
    document = pypdfium2.PdfDocument.new()
    document.new_page(14000, 14000)
    document.save(tmp_path / "poster.pdf")
    assert load(tmp_path / "poster.pdf").size < 41e6


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif", "g4.tif", "a.jp2", "a.pdf"])
@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.8])
def test_a_truncated_file_fails_by_name(page, tmp_path, name, share):
    path = tmp_path / name
    FORMS.get(name, lambda page, path: page.save(path))(page, path)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(PageError, match=f"^{name}: .*(empty|damaged)"):
        load(path)


def test_damaged_g4_data_fails_instead_of_giving_streaks(page, tmp_path, capfd):
    path = tmp_path / "a.tif"
    FORMS["g4.tif"](page, path)
    content = path.read_bytes()
    path.write_bytes(content[:200] + b"\x01\x80" * 20 + content[240:])
    with pytest.raises(PageError, match="damaged"):
        load(path)
    assert capfd.readouterr().err == ""


def test_a_truncated_multi_page_tiff_keeps_its_whole_pages_and_fails_for_the_rest(page, tmp_path):
    path = tmp_path / "book.tif"
    page.save(path, save_all=True, append_images=[page] * 3, compression="tiff_lzw")
    path.write_bytes(path.read_bytes()[: int(0.6 * path.stat().st_size)])
    *whole, broken = list_sources(path)
    assert [np.array_equal(load_scan(source), page) for source in whole] == [True, True]
    with pytest.raises(PageError, match=r"^book\.tif#3: "):
        load_scan(broken)


def test_an_encrypted_pdf_says_so(page, tmp_path):
    path = tmp_path / "locked.pdf"
    page.save(path)
    lock = b"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <%s> /U <%s> >> /Root" % (b"1" * 64, b"2" * 64)
    path.write_bytes(path.read_bytes().replace(b"/Root", lock))
    [source] = list_sources(path)
    with pytest.raises(PageError, match=r"^locked\.pdf#1: the PDF is encrypted"):
        load_scan(source)


def test_a_huge_image_is_refused_from_its_header(page, tmp_path):
    path = tmp_path / "huge.png"
    page.save(path)
    content = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", 60000, 60000) + content[24:29]
    path.write_bytes(content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:])
    with pytest.raises(PageError, match="60000 x 60000 pixels is over the limit of 150 megapixels"):
        load(path)


@pytest.mark.parametrize("name", ["a.tif", "a.pdf"])
def test_the_limit_can_be_set(page, tmp_path, name):
    page.save(tmp_path / name)
    with pytest.raises(PageError, match="max_megapixels"):
        load(tmp_path / name, max_megapixels=0.01)


def test_a_missing_file_fails_by_name(tmp_path):
    with pytest.raises(PageError, match=r"^gone\.png: No such file"):
        load(tmp_path / "gone.png")


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif", "a.jp2", "a.pdf"])
def test_random_damage_gives_pixels_or_a_page_error(page, tmp_path, name):
    rng, path, small = random.Random(name), tmp_path / name, page.reduce(4)
    small.save(path, **({"save_all": True, "append_images": [small]} if name in ("a.tif", "a.pdf") else {}))
    content, failures = path.read_bytes(), 0
    for _ in range(30):
        damaged = bytearray(content)
        for _ in range(6):
            damaged[rng.randrange(rng.choice([150, len(content)]))] = rng.randrange(256)
        path.write_bytes(damaged)
        for source in list_sources(path):
            try:
                assert load_scan(source, max_megapixels=1).ndim == 2
            except PageError as error:
                assert str(error).startswith(name) and "\n" not in str(error)
                failures += 1
    assert failures
