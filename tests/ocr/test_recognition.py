"""Typeset and worn pages, read by the real Tesseract."""

import pytest
from PIL import Image
from rapidfuzz.distance import Levenshtein

from bibscan.errors import PageError, UsageError
from bibscan.ocr.stage import OcrSettings, PageReader, check_engine
from bibscan.preprocess.stage import PreprocessSettings, prepare
from bibscan.records.source import Source
from support.faces import FACES
from support.fake_tesseract import fake_tesseract
from support.typesetting import plain, typeset, worn

ENTRIES = [
    "1. <sc>Kreisler</sc>, Martha\tDie Häfen der Levante und ihre Zölle im späten Mittelalter. "
    "In: <i>Zeitschrift für Handel</i> 12.1984.11-29.",
    "2. <sc>Dumont</sc>, René\tLes métiers du sel dans les provinces du nord. "
    "In: <i>Revue des marchés</i> 3.1985.40-62.",
    "3. <b>Handbook</b> of the NATO archives and the <b>records</b> kept there. London, 1986, 340 S.",
]


@pytest.fixture(scope="module")
def reader():
    with PageReader(OcrSettings()) as resident:
        yield resident


def read(reader, folder, entries, wear=None, **design):
    [page] = typeset(entries, **design)
    source = Source("page.png", folder / "page.png")
    worn(page.image, specks=0, **wear or {}).save(source.image)
    [(layout, pixels)] = prepare(source, PreprocessSettings())
    Image.fromarray(pixels).save(folder / "prepared.png")
    return reader.read(source, [(layout, folder / "prepared.png")])[0]


def words(page):
    return [word for line in page.lines for word in line.words]


def styled(page, style):
    return [word.text[a:b].strip(",.") for word in words(page) for a, b, it in word.styles if it == style]


@pytest.mark.parametrize("face", FACES)
@pytest.mark.parametrize("wear", [{}, {"threshold": 150}], ids=["grey", "1-bit"])
def test_text_styles_and_gaps_in_any_face(reader, tmp_path, face, wear):
    page = read(reader, tmp_path, ENTRIES, wear, face=face)
    text = " ".join(word.text for word in words(page))
    assert Levenshtein.distance(text, " ".join(plain(" ".join(ENTRIES)).split())) <= 4
    assert styled(page, "smallcaps") == ["Kreisler", "Dumont"]
    assert len(styled(page, "italic")) == 6 and {"Handel", "Revue"} <= set(styled(page, "italic"))
    assert styled(page, "bold") == ["Handbook", "records"]
    assert [word.text for word in words(page) if word.gap_before] == ["Die", "Les"]


def test_shrunken_capitals_get_their_case_back_and_true_capitals_stay(reader, tmp_path):
    page = read(reader, tmp_path, ENTRIES, shrunken=0.8, face="times")
    assert styled(page, "smallcaps") == ["Kreisler", "Dumont"]
    assert "NATO" in [word.text for word in words(page)]


def test_stretched_spaces_in_a_narrow_column_are_no_gaps(reader, tmp_path):
    page = read(reader, tmp_path, [entry.replace("\t", " ") for entry in ENTRIES], measure=19)
    assert not any(word.gap_before for word in words(page))


def test_words_lie_where_they_were_printed_and_lines_know_their_indent(reader, tmp_path):
    [printed] = typeset(ENTRIES, indent="hanging")
    page = read(reader, tmp_path, ENTRIES, indent="hanging")
    for word, truth in zip(words(page), [word for line in printed.lines for word in line], strict=True):
        edges = [page.layout.to_scan.a * x + page.layout.to_scan.c for x in (word.box.left, word.box.right)]
        assert edges == pytest.approx([truth.box.left, truth.box.right], abs=10)
    assert [line.indent > 2 for line in page.lines] == [line[0].box.left > 140 for line in printed.lines]


def test_greek_and_cyrillic_words_among_latin_ones(reader, tmp_path):
    entries = ["1. Petrov, Boris История торговли на Балканах. Sofia, 1991."]
    entries += ["2. Pappas, Nikos Το εμπόριο της Μακεδονίας. Athen, 1992."]
    assert {"История", "торговли", "εμπόριο", "της", "Sofia,", "Pappas,"} <= {
        word.text for word in words(read(reader, tmp_path, entries))
    }


def test_the_mark_of_a_note_is_a_word_of_its_own(reader, tmp_path):
    page = read(reader, tmp_path, ["The harbour was closed in 1784.<sup>12</sup> Nobody opened it again."])
    assert [word.text for word in words(page) if word.superscript] == ["12"], page.lines[0].text


def test_the_tesseract_command_reads_as_the_resident_engine_does(reader, tmp_path):
    with PageReader(OcrSettings(engine="command")) as command:
        lines = [[line.text for line in read(each, tmp_path, ENTRIES).lines] for each in (reader, command)]
    assert lines[0] == lines[1]


@pytest.mark.parametrize(("fault", "message"), [("sleep 60", "timed out"), ("kill -SEGV $$", "Tesseract")])
def test_a_fault_of_the_engine_names_the_page(tmp_path, monkeypatch, fault, message):
    fake_tesseract(tmp_path, monkeypatch, fault)
    with (
        PageReader(OcrSettings(engine="command", timeout=2)) as reader,
        pytest.raises(PageError, match=rf"page\.png: .*{message}"),
    ):
        read(reader, tmp_path, ENTRIES[:1])


def test_a_missing_model_is_named_with_its_package(tmp_path, monkeypatch):
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    with pytest.raises(UsageError, match=r"model Latin is missing.*tesseract-ocr-script-latn"):
        check_engine(OcrSettings())
