import pytest

from bibscan.ocr.formats.reading import read_existing
from bibscan.preprocess.stage import PreprocessSettings, prepare
from bibscan.records.source import Source
from support.ocr_files import marked_words
from support.pdf_files import Text, write_pdf

SENTENCE = "Tolls were rarely paid in full in the ports"


@pytest.fixture
def read(tmp_path):
    def pages(lines, text_layer="auto", **options):
        return read_existing(
            Source("a.pdf#1", write_pdf(tmp_path / "a.pdf", lines, **options)), [], text_layer
        )

    return pages


@pytest.mark.parametrize("sideways", [False, True])
def test_fonts_give_the_styles(read, sideways):
    name = ["G", Text("RÜNEWALD", size=7.5), ", Ann. "]
    lines = [
        (40, 60, *name, Text("Coastal History", "italic"), " ", Text("12", "bold"), " Jahr-"),
        (55, 72, "hundert"),
    ]
    [page] = read(lines, sideways=sideways)
    assert marked_words(page) == ["Grünewald,/s Ann. Coastal/i History/i 12/b Jahr-", "hundert"]
    assert page.lines[1].indent == pytest.approx(15 / 4.5, abs=0.3)


def test_raised_marks_and_wide_gaps(read):
    mark = Text("12", size=6, rise=4)
    [page] = read(
        [(40, 60, "Ay, Can"), (90, 60, "Tolls were paid,", mark, " in full"), (40, 72, mark, " See below")]
    )
    assert marked_words(page) == ["Ay, Can | Tolls were paid,¹² in full", "^12 See below"]


def test_columns_that_were_written_row_by_row(read):
    [page] = read([(x, 60 + 12 * row, f"{SENTENCE} {x}") for row in range(5) for x in (20, 222)])
    assert [line.words[-1].text for line in page.lines] == ["20"] * 5 + ["222"] * 5


@pytest.mark.parametrize("scanned", [{"hidden": True}, {"picture": True}, {"hidden": True, "picture": True}])
def test_the_layer_of_a_scan_is_used_only_on_request(read, scanned):
    assert read([(40, 60, SENTENCE)], **scanned) is None
    assert marked_words(read([(40, 60, SENTENCE)], "always", **scanned)[0]) == [SENTENCE]


def test_no_layer_is_used_that_is_empty_garbled_or_unwanted(read):
    assert read([], "always") is None
    assert read([(40, 60, '!"#$% &(#)* +,#"!$ %&#')]) is None
    assert read([(40, 60, SENTENCE)], "never") is None


def test_words_lie_on_their_ink_in_the_prepared_page(tmp_path):
    lines = [(40, 60 + 12 * row, f"{SENTENCE}, as we know") for row in range(14)]
    source = Source("a.pdf#1", write_pdf(tmp_path / "a.pdf", lines))
    [(layout, image)] = prepare(source, PreprocessSettings())
    [page] = read_existing(source, [layout])
    for left, top, right, bottom in (word.box for line in page.lines for word in line.words):
        image[max(top - 3, 0) : bottom + 3, max(left - 3, 0) : right + 3] = 255
    assert len(page.lines) == 14
    assert image.min() > 128
