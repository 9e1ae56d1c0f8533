import pytest

from support.invented_texts import references, split_pages, texts
from support.ocr_files import marked_words, read_back, wordml

STYLES = """<w:styles>
<w:style w:styleId="Slanted"><w:rPr><w:i/></w:rPr></w:style>
<w:style w:styleId="Name"><w:basedOn w:val="Slanted"/>
  <w:rPr><w:i w:val="off"/><w:smallCaps/></w:rPr></w:style>
<w:style w:styleId="Journal"><w:basedOn w:val="Slanted"/></w:style>
<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>
</w:styles>"""
LISTS = """<w:lists>
<w:listDef w:listDefId="0"><w:lvl w:ilvl="0"><w:start w:val="71"/><w:lvlText w:val="%1."/></w:lvl>
  <w:lvl w:ilvl="1"><w:nfc w:val="4"/><w:lvlText w:val="%1%2."/></w:lvl></w:listDef>
<w:listDef w:listDefId="1">
  <w:lvl w:ilvl="0"><w:nfc w:val="23"/><w:lvlText w:val="&#xF0B7;"/></w:lvl></w:listDef>
<w:listDef w:listDefId="2">
  <w:lvl w:ilvl="0"><w:start w:val="4"/><w:nfc w:val="1"/><w:lvlText w:val="%1."/></w:lvl></w:listDef>
<w:list w:ilfo="1"><w:ilst w:val="0"/></w:list><w:list w:ilfo="2"><w:ilst w:val="1"/></w:list>
<w:list w:ilfo="3"><w:ilst w:val="0"/>
  <w:lvlOverride w:ilvl="0"><w:startOverride w:val="73"/></w:lvlOverride></w:list>
<w:list w:ilfo="4"><w:ilst w:val="2"/></w:list>
</w:lists>"""
SECTION = '<w:sectPr><w:type w:val="{}"/></w:sectPr>'


def run(text, style=""):
    return f'<w:r><w:rPr><w:rStyle w:val="{style}"/></w:rPr><w:t>{text}</w:t></w:r>'


def paragraph(content, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{content if content.startswith('<') else run(content)}</w:p>"


def item(text, name=1, level=0):
    return paragraph(text, f'<w:listPr><w:ilvl w:val="{level}"/><w:ilfo w:val="{name}"/></w:listPr>')


@pytest.fixture
def read(tmp_path):
    return lambda *body: read_back(tmp_path / "book.xml", wordml("".join(body), STYLES + LISTS))


def test_styles_come_from_named_styles(read):
    runs = run("A", "Name") + run("y", "Name") + run(", Can\tIn: ", "Loop") + run("ZfK", "Journal")
    assert marked_words(read(paragraph(runs))[0]) == ["Ay,/s Can | In: ZfK/i"]


def test_numbers_and_bullets_come_from_list_definitions(read):
    [page] = read(item("A"), item("B", 2), item("C"), item("D", 1, 1), item("E", 3), item("F", 4))
    assert marked_words(page) == ["71. A", "• B", "72. C", "72a. D", "73. E", "IV. F"]


def test_a_soft_hyphen_counts_only_at_the_end_of_a_line(read):
    broken = (
        "<w:r><w:t>Jahr</w:t><w:softHyphen/><w:t>hun</w:t><w:softHyphen/><w:br/><w:t>dert. 1999.</w:t></w:r>"
    )
    assert texts(split_pages(read(item(broken)), "ta").entries) == ["71. Jahrhundert. 1999."]


def test_sections_and_breaks_make_pages(read):
    ends = [paragraph(text, SECTION.format(kind)) for text, kind in (("a", "next-page"), ("b", "continuous"))]
    pages = read(
        *ends,
        paragraph(run("c") + '<w:r><w:br w:type="page"/></w:r>' + run("d")),
        SECTION.format("next-page"),
    )
    assert list(map(marked_words, pages)) == [["a", "b"], ["c"], ["d"]]


def test_numbers_and_entries_in_a_table(read):
    cells = f"<w:tc>{paragraph('5.')}</w:tc><w:tc>{paragraph('Tolls.')}{paragraph('Rez. Ay.')}</w:tc>"
    assert marked_words(read(f"<w:tbl><w:tr>{cells}</w:tr></w:tbl>")[0]) == ["5. | Tolls.", "Rez. Ay."]


def test_a_text_box_is_read_once(read):
    box = f"<w:r><w:pict><w:txbxContent>{paragraph('inside')}</w:txbxContent></w:pict></w:r>"
    assert marked_words(read(paragraph(run("outside") + box))[0]) == ["outside", "inside"]


@pytest.mark.parametrize(
    "heading", ['<w:jc w:val="center"/>', '<w:spacing w:before="200" w:after="300"/>', ""]
)
def test_a_volume_of_the_ta(read, heading):
    first, second, third = references(3)
    pages = read(
        paragraph("CF. Literatur, 1500-1800", heading),
        item(first),
        paragraph("Rez. Can Ay, ZfK 3.1999.1-2."),
        item("Zünfte, s. 12.", 2),
        paragraph("CFA. Einzelne Autoren", heading),
        item(second[:40].strip()),
        paragraph("", SECTION.format("next-page")),
        paragraph(second[40:]),
        paragraph(f"73.\t{third}"),
        SECTION.format("next-page"),
    )
    entries = split_pages(pages, "ta").entries
    assert [(entry.number, entry.subjects[-1]) for entry in entries] == [
        ("71", "CF"),
        ("72", "CFA"),
        ("73", "CFA"),
    ]
    assert entries[0].text.endswith("Rez. Can Ay, ZfK 3.1999.1-2.")
    assert entries[1].text.endswith(second[42:])


def test_paragraphs_are_entries_in_a_list_without_numbers(read):
    assert texts(split_pages(read(*map(paragraph, references(12)))).entries) == references(12)


@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_and_so_are_the_lines_of_a_text_that_was_never_wrapped(tmp_path, between):
    pages = read_back(tmp_path / "list.txt", between.join(references(30)))
    assert texts(split_pages(pages).entries) == references(30)
