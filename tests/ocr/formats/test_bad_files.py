import random
import re

import pytest

from bibscan.errors import PageError
from bibscan.ocr.formats.detection import is_ocr_file
from bibscan.ocr.formats.reading import read_existing
from bibscan.records.source import Source
from support.invented_texts import numbered, references, split_pages
from support.ocr_files import FORMS, read_back, wordml
from support.page_setting import set_pages
from support.pdf_files import Text, write_pdf

PAGES = set_pages(["1. <sc>Ay</sc>, Can\tIn: <i>ZfK</i> 3.", *numbered(references(2), first=2)])
WORDML = wordml(
    '<w:p><w:pPr><w:pStyle w:val="S"/><w:listPr><w:ilvl w:val="0"/><w:ilfo w:val="1"/></w:listPr>'
    '<w:ind w:left="570" w:hanging="570"/><w:spacing w:before="20"/></w:pPr>'
    '<w:r><w:rPr><w:sz w:val="16"/></w:rPr><w:t>Ay, Can Tolls</w:t><w:br/><w:t>Kiel, 1999.</w:t></w:r></w:p>',
    '<w:lists><w:listDef w:listDefId="0"><w:lvl w:ilvl="0"><w:start w:val="7"/><w:nfc w:val="0"/>'
    '<w:lvlText w:val="%1."/></w:lvl></w:listDef><w:list w:ilfo="1"><w:ilst w:val="0"/></w:list></w:lists>',
)
FILES = {form: (f"page{suffix}", writer(PAGES)) for form, (suffix, writer) in FORMS.items()}
FILES["wordml"] = "page.xml", WORDML
MARKUP = [form for form in FILES if form != "text"]
ODD_VALUES = ["", "0", "-7", "nan", "inf", "1e99", "x", "99999999999999999999", "1.5", " ", "\u00ad", "²"]


@pytest.mark.parametrize("form", MARKUP)
def test_a_file_that_is_cut_short_fails_by_name(tmp_path, form):
    name, content = FILES[form]
    with pytest.raises(PageError, match=f"^{name}: .*cut short"):
        read_back(tmp_path / name, content[: len(content) * 2 // 3])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("page.xml", b"", "the file is empty"),
        ("page.hocr", b"<html><body>Tolls</body></html>", "neither hOCR"),
        ("page.xml", b"<alto/>", "the file holds no page"),
        ("page.txt", bytes(range(1, 30)), "not a text file"),
        ("page.xml", None, "No such file"),
    ],
)
def test_the_cause_is_named(tmp_path, name, content, message):
    with pytest.raises(PageError, match=f"^{name}: {message}"):
        read_back(tmp_path / name, content)


@pytest.mark.parametrize("form", MARKUP)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_refused(tmp_path, form, encoding):
    (tmp_path / "other.txt").write_text("from another file")
    name, content = FILES[form]
    declared = content.replace("?>", f'?><!DOCTYPE x [<!ENTITY e SYSTEM "{tmp_path / "other.txt"}">]>', 1)
    with pytest.raises(PageError, match="declares XML entities"):
        read_back(tmp_path / name, declared.replace("Can", "&e;").encode(encoding))


@pytest.mark.parametrize("form", MARKUP)
def test_a_dtd_is_not_loaded(tmp_path, form):
    (tmp_path / "broken.dtd").write_text("<!ELEMENT")
    name, content = FILES[form]
    [page] = read_back(
        tmp_path / name, content.replace("?>", f'?><!DOCTYPE x SYSTEM "{tmp_path / "broken.dtd"}">', 1)
    )
    assert "Ay, Can" in page.lines[0].text


def test_other_files_are_no_pages(tmp_path):
    others = {"mets.xml": "<mets:mets/>", "index.html": "<html><p>About ocr_page</p>", "a.csv": "<alto>"}
    for name, content in (others | dict(FILES.values())).items():
        (tmp_path / name).write_text(content, "utf-8")
        assert is_ocr_file(tmp_path / name) == (name not in others)


def damaged(content, chance):
    for _ in range(chance.randint(1, 4)):
        found = chance.choice(list(re.finditer(r"\d+|(?<=>)[^<]+|\w+=\"[^\"]*\"|<[^<>]*/>|\w+", content)))
        content = content[: found.start()] + chance.choice(ODD_VALUES) + content[found.end() :]
    return content


@pytest.mark.parametrize("form", FILES)
def test_a_damaged_file_is_read_or_fails_by_name(tmp_path, form):
    name, content = FILES[form]
    chance, outcomes = random.Random(form), set()
    for case in range(60 if form == "finereader" else 150):
        try:
            pages = read_back(tmp_path / f"{case}{name}", damaged(content, chance))
        except PageError as error:
            assert str(error).startswith(f"{case}{name}")
            continue
        words = [word for page in pages for line in page.lines for word in line.words]
        assert all(word.text.split() == [word.text] and 0 <= word.confidence <= 1 for word in words)
        assert all(0 <= a < b <= len(word.text) for word in words for a, b, _ in word.styles)
        outcomes.add(len(split_pages(pages, "ta").entries))
    assert max(outcomes) > 0


def test_a_damaged_text_layer_is_read_or_left_to_ocr(tmp_path):
    path = write_pdf(
        tmp_path / "a.pdf", [(40, 60, "Ay, Can ", Text("Tolls", "italic")), (50, 72, "Kiel, 1999.")]
    )
    content, chance, read = path.read_text(), random.Random(1), 0
    for _ in range(150):
        path.write_text(damaged(content, chance), "utf-8")
        pages = read_existing(Source("a.pdf#1", path), [])
        read += bool(pages and split_pages(pages).pages)
    assert read > 10
