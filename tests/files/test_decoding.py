import codecs

import pytest

from bibscan.errors import UsageError
from bibscan.files.decoding import decode, read_text
from bibscan.files.jsonl import numbered_records
from bibscan.records.entry import Entry

TEXT = "Müller, Änne: Die „Pforte“ – ein Überblick.\nGarçon, Éloi. Étude. 1999.\n"


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        b"".join(line.encode("utf-8-sig") for line in TEXT.splitlines(keepends=True)),
        TEXT.encode() + b"\x1a",
    ],
)
def test_a_file_gives_the_same_text_however_it_was_saved(content):
    assert decode(content, "list.txt") == TEXT


def test_a_guessed_code_page_is_announced(caplog):
    decode(TEXT.encode("cp1252"), "list.txt")
    assert "list.txt is not UTF-8" in caplog.text


def test_damaged_utf8_is_refused_with_its_line():
    with pytest.raises(UsageError, match=r"list\.txt, line 3: not valid UTF-8"):
        decode(TEXT.encode() + b"caf\xe9", "list.txt")


def test_a_binary_file_is_refused():
    with pytest.raises(UsageError, match=r"list\.docx: not a text file"):
        decode(b"PK\x03\x04\x14\x00\x06\x00", "list.docx")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(UsageError, match=r"gone\.txt: No such file"):
        read_text(tmp_path / "gone.txt")


def test_json_lines_keep_their_numbers_past_blank_lines_and_unicode_separators():
    found = numbered_records('{"text": "a\u2028b"}\n\n{"text": "c"}\n', Entry, "in.jsonl")
    assert [(number, entry.text) for number, entry in found] == [(1, "a\u2028b"), (3, "c")]


def test_a_malformed_json_line_is_reported_with_its_number():
    with pytest.raises(UsageError, match=r"in\.jsonl, line 2: "):
        list(numbered_records('{"text": "a"}\n{"text": \n', Entry, "in.jsonl"))
