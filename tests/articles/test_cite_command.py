import json

import pytest

from support.pdf_files import write_pdf
from support.typesetting import typeset

BODY = "Ports silt up (Müller 1990), as Varga and Holm (1993) show."
LISTED = [
    "Müller, A. (1990). Tides of the north. Kiel: Quay Press.",
    "Varga, P., & Holm, A. (1993). Two ports. Harbour Studies, 4, 21-40.",
]
ARTICLE = "\n".join([BODY, "", "References", *LISTED])


def links(result):
    (article,) = map(json.loads, result.stdout.splitlines())
    cited = (article["references"][each["reference"]] for each in article["citations"])
    return [" ".join(article["text"][start:end].split()) for start, end in cited]


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_a_text_file_however_it_was_saved(bibscan, tmp_path, encoding, newline):
    (tmp_path / "ports.txt").write_text(ARTICLE, encoding, newline=newline)
    assert links(bibscan("cite", "ports.txt")) == LISTED


def test_json_lines_keep_their_ids_and_lend_no_labels(bibscan):
    given = [{"id": 7, "text": ARTICLE, "references": [[0, 1]]}, {"text": ARTICLE}]
    first, second = map(
        json.loads, bibscan("cite", stdin="\n".join(map(json.dumps, given))).stdout.splitlines()
    )
    assert (first["id"], second["id"], len(first["references"])) == (7, "2", 2)
    assert first["citations"][0] == {
        "span": [15, 26],
        "year_span": [22, 26],
        "surnames": ["Müller"],
        "year": "1990",
        "reference": 0,
        "sentence": BODY,
    }


def test_a_pdf_with_a_text_layer(bibscan, tmp_path):
    write_pdf(
        tmp_path / "ports.pdf",
        [(40, 100 + 13 * row, line) for row, line in enumerate(ARTICLE.split("\n")) if line],
    )
    assert links(bibscan("cite", "ports.pdf")) == LISTED


def test_a_scanned_pdf(bibscan, tmp_path):
    (page,) = typeset([BODY, "References", *LISTED], indent="hanging")
    page.image.save(tmp_path / "ports.pdf", resolution=300)
    assert [each.split()[0] for each in links(bibscan("cite", "ports.pdf"))] == ["Müller,", "Varga,"]


@pytest.mark.parametrize(
    ("text", "reason", "references"),
    [
        (BODY, "no reference section", 0),
        ("", "no reference section", 0),
        (ARTICLE.replace(BODY, "Ports silt up."), "no citations", 2),
    ],
)
def test_an_empty_result_says_why(bibscan, text, reason, references):
    result = bibscan("cite", stdin=text)
    article = json.loads(result.stdout)
    assert (result.exit_code, article["citations"], len(article["references"])) == (0, [], references)
    assert reason in article["notice"] and reason in result.stderr


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.jsonl", b'{"text": "x"}\n{"id": 2}', "a.jsonl, line 2"),
        ("a.json", b'[{"text": "x"}]', "expected JSON Lines"),
        ("a.pdf", b"%PDF-1.4 cut short", "a.pdf"),
        ("a.docx", b"PK\x03\x04\x14\x00\x06\x00\x08", "a.docx"),
    ],
)
def test_a_bad_file_is_named(bibscan, tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    result = bibscan("cite", name)
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True), result.stderr


def test_a_profile_without_conventions_for_articles_is_refused(bibscan):
    result = bibscan("cite", "--profile", "ta", stdin=ARTICLE)
    assert (result.exit_code, "no articles.toml" in result.stderr) == (2, True)
