"""What the programs that write hOCR, ALTO, PAGE and FineReader XML do differently."""

import pytest

from support.ocr_files import marked_words, read_back


@pytest.fixture
def read(tmp_path):
    return lambda content, name="page.xml": marked_words(read_back(tmp_path / name, content)[0])


def hocr(lines):
    return f"<html><body><div class='ocr_page'>{lines}</div></body></html>"


def alto(line, styles=""):
    place = 'HPOS="0" VPOS="0" WIDTH="300" HEIGHT="30"'
    page = f"<Page><TextLine {place}>{line}</TextLine></Page>"
    return f"<alto><Styles>{styles}</Styles><Layout>{page}</Layout></alto>"


def page(region):
    return f'<PcGts><Page imageWidth="900" imageHeight="900"><TextRegion>{region}</TextRegion></Page></PcGts>'


def equiv(text, index=0):
    return f'<TextEquiv index="{index}"><Unicode>{text}</Unicode></TextEquiv>'


def test_hocr_as_loose_html_without_words(read):
    line = "<p><span class=ocr_line title='bbox 0 0 300 30'>Caf&eacute;&nbsp;and\n  <i>ﬁsh</i></span><br>"
    assert read(hocr(line), "page.html") == ["Café and fish/i"]


def test_hocr_with_font_names_and_a_box_for_each_letter(read):
    letters = "\n".join(f"<span class='ocrx_cinfo'>{letter}</span>" for letter in "Ay")
    word = f"<span class='ocrx_word' title='bbox 0 0 40 30; x_font Times_Italic'>\n{letters}\n</span>"
    assert read(hocr(f"<span class='ocr_line'>{word}</span>"), "page.hocr") == ["Ay/i"]


def test_hocr_that_counts_from_the_bottom(read):
    lines = (f"<span class='ocr_line' title='bbox 0 {y} 90 {y + 30}'>at {y}</span>" for y in (900, 850, 800))
    assert read(hocr("".join(lines)), "page.hocr") == ["at 900", "at 850", "at 800"]


def test_hocr_without_any_boxes(read):
    lines = (
        f"<p class='ocr_par'><span class='ocr_line'>{text}</span></p>" for text in ("one", "two", "three")
    )
    assert read(hocr("".join(lines)), "page.hocr") == ["one", "two", "three"]


def test_alto_with_named_styles_and_a_hyphen_of_its_own(read):
    styles = '<TextStyle ID="S" FONTSTYLE="bold smallcaps"/>'
    line = '<String CONTENT="Ay" STYLEREFS="P S"/><SP/><String CONTENT="Jahr"/><HYP CONTENT="&#173;"/>'
    assert read(alto(line, styles)) == ["Ay/s/b Jahr-"]


def test_alto_with_a_whole_line_in_one_string(read):
    assert read(alto('<String CONTENT="Tolls and tides"/>')) == ["Tolls and tides"]


def test_raised_digits_within_a_word(read):
    line = '<String CONTENT="Kiel"/><SP/><String CONTENT="1998"/><String CONTENT="2" STYLE="superscript"/>'
    assert read(alto(line)) == ["Kiel 1998²"]


def test_page_with_styles_by_offset(read):
    custom = "textStyle {offset:6; length:3; italic:true;}"
    line = f'<TextLine custom="{custom}">{equiv("Tolls and tides")}</TextLine>'
    assert read(page(line)) == ["Tolls and/i tides"]


def test_page_whose_line_was_corrected_but_not_its_words(read):
    line = f"<TextLine><Word>{equiv('To11s')}</Word>{equiv('Toils', 2)}{equiv('Tolls', 1)}</TextLine>"
    assert read(page(line)) == ["Tolls"]


def test_page_with_punctuation_as_a_word(read):
    words = "".join(f"<Word>{equiv(text)}</Word>" for text in ("Tolls", ",", "tides"))
    assert read(page(f"<TextLine>{words}{equiv('Tolls, tides')}</TextLine>")) == ["Tolls, tides"]


def test_page_with_text_but_no_lines(read):
    assert read(page('<Coords points="0,0 400,0 400,100 0,100"/>' + equiv("one\ntwo"))) == ["one", "two"]


def test_finereader_without_characters(read):
    words = '<formatting>Tolls </formatting><formatting italic="1">and</formatting>'
    line = f'<line l="0" t="0" r="300" b="30">{words}</line>'
    assert read(f'<page><block blockType="Text">{line}</block></page>') == ["Tolls and/i"]


def test_text_with_wide_gaps_and_stretched_spaces(read):
    assert read("Ay, Can    Tolls.  Kiel\nAy,   Can   Tolls   and\n", "page.txt") == [
        "Ay, Can | Tolls. Kiel",
        "Ay, Can Tolls and",
    ]
