import json
import unicodedata

import pytest

from bibscan.records.entry import Entry
from bibscan.segment import stage
from bibscan.segment.reading import read_entries

TEXTS = [
    "1. Müller, Jörg Die Häfen der Ägäis. Köln, 1974, 90 S.",
    "2. Vasseur, Hélène Les échelles du Levant. In: ZQ 4.1980.1-9.",
]
PLAIN = "\n".join(TEXTS)


def lines(result):
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def fields(result):
    return [
        [
            (label, unicodedata.normalize("NFC", line["text"][start:end]))
            for start, end, label in line["spans"]
        ]
        for line in lines(result)
    ]


def test_text_as_people_save_it_gives_the_same_fields(bibscan):
    saved = [
        PLAIN.encode("utf-16"),
        f"\n{TEXTS[0]}  \n\n{TEXTS[1]}\n".replace("\n", "\r\n").encode("cp1252"),
        unicodedata.normalize("NFD", PLAIN).encode("utf-8-sig"),
    ]
    clean = fields(bibscan("segment", "--profile", "ta", stdin=PLAIN))
    assert clean[0][1] == ("author", "Müller, Jörg")
    assert [fields(bibscan("segment", "--profile", "ta", stdin=content)) for content in saved] == [clean] * 3


def test_ids_and_texts_come_back_and_no_label_does(bibscan, tmp_path):
    labels = {
        "type": "conference",
        "spans": [[0, 9, "review"]],
        "persons": [{"family": "X"}],
        "subjects": ["A"],
    }
    given = [{"id": 7, "text": f" {TEXTS[0]} "} | labels, {"id": "a", "text": ""}, {"text": "word " * 5000}]
    (tmp_path / "in.jsonl").write_text("\n".join(map(json.dumps, given)))
    book, empty, long = lines(bibscan("segment", "in.jsonl", "--profile", "ta"))
    assert [(it["id"], it["text"]) for it in (book, empty)] == [(7, f" {TEXTS[0]} "), ("a", "")]
    assert (book["type"], book["spans"][0][2], book["persons"][0]["family"]) == (
        "monograph",
        "number",
        "Müller",
    )
    assert "subjects" not in book
    assert (empty["spans"], long["id"], long["spans"], long["flags"]) == ([], "3", [], ["too_long"])


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        ((), '{"text": "a"}\n\n{"text": ', "standard input, line 3"),
        ((), '{text: "a"}\n{"text": "b"}', "line 1"),
        ((), '{"title": "a"}', "missing required field `text`"),
        ((), '{"text": "a", "styles": [[-4, 1, "bold"]]}', "outside the text"),
        ((), '[\n {"text": "a"}\n]', "expected JSON Lines"),
        (("absent.txt",), "", "absent.txt"),
        (("--joint", "all"), "", "--joint all: expected"),
        (("--method", "guess"), "", "method guess: expected"),
        (("--catalogue", "absent.bib"), "", "absent.bib: no such file"),
    ],
)
def test_bad_input_is_named(bibscan, arguments, stdin, message):
    result = bibscan("segment", *arguments, stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_list_that_opens_with_a_bracket_is_text():
    assert [entry.id for entry in read_entries('["Salt"]. London, 1990.\n\n{Anon.} Silk.', "a.txt")] == [
        "1",
        "3",
    ]


def test_joint_and_catalogue_options(bibscan, tmp_path):
    text = "1. Karadeniz, Nermin Tolun Safranbolulu Fevzi divanı. Ankara, 1980, 90 S."
    corpus = f"{text}\n2. Karadeniz, Nermin Tolun\tTuz. Ankara, 1981, 80 S."
    (tmp_path / "a.bib").write_text(
        "@book{a, author = {Karadeniz, Nermin Tolun}, title = {Safranbolulu Fevzi divanı}}", "utf-8"
    )
    options = [(), ("--joint", "none"), ("--joint", "citation,catalogue", "--catalogue", "a.bib")]
    authors = [fields(bibscan("segment", "--profile", "ta", *it, stdin=corpus))[0][1][1] for it in options]
    assert authors == ["Karadeniz, Nermin Tolun", "Karadeniz, Nermin", "Karadeniz, Nermin Tolun"]


def test_batches_keep_documents_whole_where_they_fit(monkeypatch):
    monkeypatch.setattr(stage, "_BATCH", 4)
    batches = stage._batches([Entry("", doc=doc) for doc in "aabbbcdddddde"])
    assert ["".join(entry.doc for entry in batch) for batch in batches] == ["aa", "bbbc", "dddd", "dde"]
