import json

import msgspec
import pytest

from bibscan.records.entry import Entry
from support.references import made_up, pamphlets, share_right, write_entries

GOOD = '{"id": 1, "text": "Ott. Salt.", "spans": [[5, 10, "title"], [0, 4, "author"]]}'


def segment(bibscan, tmp_path, entries, *options):
    result = bibscan("segment", write_entries(tmp_path / "input.jsonl", entries), *options)
    assert result.exit_code == 0, result.stderr
    return [msgspec.json.decode(line, type=Entry) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("method", ["crf", "skipchain", "hmm", "hybrid"])
def test_each_method_learns_the_labels_of_its_files(bibscan, tmp_path, method):
    files = [write_entries(tmp_path / f"{seed}.jsonl", pamphlets(10, seed)) for seed in (0, 2)]
    assert bibscan("train", *files, "--method", method, "--out", "m").exit_code == 0
    gold = pamphlets(6, seed=9)
    found = segment(bibscan, tmp_path, gold, "--method", method, "--model", "m")
    assert share_right(gold, found) == 1
    assert all(0.5 < probability <= 1 for entry in found for probability in entry.probabilities)


def test_own_entries_go_on_top_of_the_general_model(bibscan, tmp_path):
    pattern = "<author {Word}, {initial}.> <title {Word} {words}.> <shelfmark MS {number}/{number}.>"
    write_entries(tmp_path / "own.jsonl", made_up(pattern, 12))
    assert bibscan("train", "own.jsonl", "--base", "general", "--out", "m").exit_code == 0
    usual = (
        "<author Ott, K.> <date ({year}).> <title Salt.> <container Marine Review,> <volume 4,> <pages 1-9.>"
    )
    gold = [*made_up(pattern, 4, seed=1), *made_up(usual, 1)]
    assert share_right(gold, segment(bibscan, tmp_path, gold, "--model", "m")) == 1


def test_a_file_as_windows_saves_it_gives_the_same_model(bibscan, tmp_path):
    (tmp_path / "clean.jsonl").write_text(f"{GOOD}\n{GOOD}\n")
    (tmp_path / "windows.jsonl").write_bytes(f"{GOOD}\r\n\r\n{GOOD}".encode("utf-16"))
    for name in ("clean", "windows"):
        assert bibscan("train", f"{name}.jsonl", "--method", "hmm", "--out", name).exit_code == 0
    assert (tmp_path / "clean").read_bytes() == (tmp_path / "windows").read_bytes()


def with_spans(*spans):
    return f"{GOOD}\n\n" + json.dumps({"text": "Ott. Salt.", "spans": spans})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            with_spans([0, 6, "author"], [5, 9, "title"]),
            "line 3: the spans author [0, 6] and title [5, 9] overlap",
        ),
        (with_spans([5, 11, "title"]), "line 3: the span title [5, 11] lies outside the text of 10"),
        (with_spans([-1, 3, "title"]), "line 3: the span title [-1, 3] lies outside"),
        (with_spans([4, 2, "title"]), "line 3: the span title [4, 2] does not end after its start"),
        (with_spans([0, 2, ""]), "line 3: the span [0, 2] has no label"),
        (with_spans([0, 2]), "line 3: Expected `array` of length 3"),
        (f"{GOOD}\n{GOOD[:30]}", "line 2: Input data was truncated"),
        ("", "line 1: the file is empty"),
        ('{"text": "Ott. Salt."}', 'no entry has "spans"'),
        ('{"text": "Ott. Salt.", "spans": [[3, 4, "title"]]}', 'no entry has "spans" that hold words'),
    ],
)
def test_bad_entries_are_named_and_the_old_model_is_kept(bibscan, tmp_path, content, message):
    (tmp_path / "bad.jsonl").write_text(content)
    (tmp_path / "m").write_text("old")
    result = bibscan("train", "bad.jsonl", "--out", "m")
    assert result.exit_code == 2
    assert result.stderr.startswith("bibscan: bad.jsonl")
    assert message in result.stderr
    assert (tmp_path / "m").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train good.jsonl --out good.jsonl", "this is a training file"),
        ("train good.jsonl --out good.jsonl/m --method hmm", "good.jsonl/m: "),
        ("train good.jsonl --out m --method hmm --base general", "--base is for"),
        ("train good.jsonl --out m --base good.jsonl", "not a model file"),
        ("segment good.jsonl --method hmm", "bibscan train --method hmm"),
    ],
)
def test_a_wrong_call_is_explained(bibscan, tmp_path, arguments, message):
    (tmp_path / "good.jsonl").write_text(GOOD)
    result = bibscan(*arguments.split())
    assert result.exit_code == 2
    assert message in result.stderr
