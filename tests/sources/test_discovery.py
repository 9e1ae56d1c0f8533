import os
import unicodedata

import pytest
from PIL import Image

from bibscan.errors import UsageError
from bibscan.sources.discovery import find_volumes, list_sources

HOCR = "<html><body><div class='ocr_page' title='bbox 0 0 9 9'></div></body></html>"
PAGE = Image.new("L", (8, 8))


def make(root, *names):
    for name in names:
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".pdf" or path.name == "book.tif":
            PAGE.save(path, save_all=True, append_images=[PAGE])
        else:
            path.write_text(HOCR if path.suffix == ".hocr" else "some text")


def listing(root):
    volumes = find_volumes(root)
    return {
        name: [each.name for each in list_sources(path, volumes.values())] for name, path in volumes.items()
    }


def test_pages_and_volumes_come_in_natural_order(tmp_path):
    make(tmp_path, "10/a.png", "9/Page_10.PNG", "9/page_2a.png", "9/page_2.Tif", "9/page_1.jpeg")
    assert list(listing(tmp_path).items()) == [
        ("9", ["page_1.jpeg", "page_2.Tif", "page_2a.png", "Page_10.PNG"]),
        ("10", ["a.png"]),
    ]


def test_folders_documents_and_loose_pages_are_volumes(tmp_path):
    make(tmp_path / "root", "one/part 1/p.png", "one/part 2/p.png", "paper.pdf", "book.tif", "loose.png")
    assert listing(tmp_path / "root") == {
        "book": ["book.tif#1", "book.tif#2"],
        "one": ["part 1/p.png", "part 2/p.png"],
        "paper": ["paper.pdf#1", "paper.pdf#2"],
        "root": ["loose.png"],
    }


def test_a_single_file_can_be_the_root(tmp_path):
    make(tmp_path, "paper.pdf", "other.pdf")
    assert listing(tmp_path / "paper.pdf") == {"paper": ["paper.pdf#1", "paper.pdf#2"]}


def test_volumes_of_one_name_are_told_apart(tmp_path):
    make(tmp_path, "book/p.png", "book.pdf", "book.tif")
    assert list(listing(tmp_path)) == ["book", "book.pdf", "book.tif"]


def test_what_systems_and_people_leave_beside_scans_is_ignored(tmp_path):
    litter = ["Thumbs.db", "._p.png", ".DS_Store", "__MACOSX/p.png", "@eaDir/p.png", "README.txt", "todo.txt"]
    make(tmp_path, "1/p.png", "empty/Thumbs.db", *litter, *(f"1/{name}" for name in litter))
    make(tmp_path, "work/CACHEDIR.TAG", "work/p.png")
    assert listing(tmp_path) == {"1": ["p.png"]}


def test_names_are_the_same_from_macos_and_printable_in_any_encoding(tmp_path):
    make(tmp_path, unicodedata.normalize("NFD", "Bände/Seite é.png"), os.fsdecode(b"alt/m\xfcde.png"))
    assert listing(tmp_path) == {"alt": ["m\\xfcde.png"], "Bände": ["Seite é.png"]}


def test_a_scan_and_its_ocr_file_are_one_page(tmp_path):
    make(tmp_path, "p1.png", "P1.hocr", "p1.txt", "p2.png", "ocr/p2.png.txt", "p3.png", "p4.hocr")
    found = [(each.image and each.image.name, each.ocr and each.ocr.name) for each in list_sources(tmp_path)]
    assert found == [("p1.png", "P1.hocr"), ("p2.png", "p2.png.txt"), ("p3.png", None), (None, "p4.hocr")]


def test_a_pdf_takes_the_ocr_file_beside_it(tmp_path):
    make(tmp_path, "paper.pdf", "paper.hocr")
    [path] = find_volumes(tmp_path).values()
    assert [(each.frame, each.ocr.name) for each in list_sources(path)] == [
        (0, "paper.hocr"),
        (1, "paper.hocr"),
    ]


def test_a_tiffs_thumbnail_is_no_page(tmp_path):
    thumbnail = PAGE.reduce(2)
    thumbnail.encoderinfo = {"tiffinfo": {254: 1}}
    PAGE.save(tmp_path / "p.tif", save_all=True, append_images=[thumbnail])
    assert listing(tmp_path) == {tmp_path.name: ["p.tif"]}


def test_a_dangling_link_stays_a_page_and_a_loop_is_not_followed(tmp_path):
    make(tmp_path, "1/a.png")
    (tmp_path / "1/b.png").symlink_to("nowhere")
    (tmp_path / "1/again").symlink_to(tmp_path)
    assert listing(tmp_path) == {"1": ["a.png", "b.png"]}


@pytest.mark.parametrize(("name", "cause"), [("missing", "no such folder"), ("a.docx", "neither a scan")])
def test_a_wrong_root_is_named(tmp_path, name, cause):
    make(tmp_path, "a.docx")
    with pytest.raises(UsageError, match=f"{name}: {cause}"):
        find_volumes(tmp_path / name)
