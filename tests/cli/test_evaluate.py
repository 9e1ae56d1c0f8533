import json

import pytest
from msgspec.structs import replace
from PIL import Image

from support.references import made_up, pamphlets, write_entries

PATTERN = "<author {Word}, {initial}.> <title {Word} {words}.> <date {year}.>"
RULES = """
InField(c, Fauthor, 0).
IsYear(c, i) => InField(c, Fdate, i).
1 InField(c, Ftitle, i)
"""


@pytest.fixture
def gold(tmp_path):
    entries = [replace(entry, id=f"e{at}") for at, entry in enumerate(made_up(PATTERN, 12))]
    write_entries(tmp_path / "gold.jsonl", entries)
    return entries


@pytest.fixture
def profiles(tmp_path):
    """The second has one rule more, which keeps the initial with the author."""
    for name, more in (("old", ""), ("new", "5 IsAlphaChar(c, i) => InField(c, Fauthor, i)")):
        (tmp_path / name).mkdir()
        (tmp_path / name / "profile.toml").write_text(
            'fields = ["author", "title", "date"]\ntypes = ["book"]'
        )
        (tmp_path / name / "rules.mln").write_text(RULES + more)
    return "--profile", "old", "--profile", "new"


def test_a_file_of_results_is_scored_whatever_its_order(bibscan, gold, tmp_path):
    results = [replace(gold[0], spans=gold[0].spans[:2]), *gold[1:]]
    write_entries(tmp_path / "run.jsonl", reversed(results))
    printed = bibscan("evaluate", "gold.jsonl", "run.jsonl").stdout
    assert "Whole entries right: 91.7%" in printed
    assert ["date", "12", "100.0", "91.7", "95.7", "100.0", "91.7", "95.7"] in map(
        str.split, printed.split("\n")
    )
    chosen = bibscan("evaluate", "gold.jsonl", "run.jsonl", "--fields", "author,title", "--json")
    assert json.loads(chosen.stdout)["runs"][0]["measures"]["whole_entry"] == 100


def test_an_entry_that_the_results_lack_counts_as_wrong(bibscan, gold, tmp_path, caplog):
    write_entries(tmp_path / "run.jsonl", gold[3:])
    assert "Whole entries right: 75.0%" in bibscan("evaluate", "gold.jsonl", "run.jsonl").stdout
    assert "lacks 3 of the 12" in caplog.text


def test_two_profiles_are_compared(bibscan, gold, profiles):
    outcome = json.loads(bibscan("evaluate", "gold.jsonl", *profiles, "--json").stdout)
    difference = outcome["differences"]["whole entry"]
    assert (difference["first"], difference["second"]) == (0, 100)
    assert difference["p"] < 0.01
    assert [(it["id"], it["verdict"]) for it in outcome["changes"]] == [(it.id, "mended") for it in gold]


def test_changes_are_listed_for_plain_text(bibscan, profiles, tmp_path):
    (tmp_path / "list.txt").write_text("Ott. Salt. 1901.\nOtt, K. Brine. 1902.\n")
    printed = bibscan("evaluate", "list.txt", *profiles).stdout
    assert (
        "2 (changed) Ott, K. Brine. 1902.\n  - author: Ott,\n  - title: K. Brine.\n  + author: Ott, K."
        in printed
    )
    assert printed.endswith("1 entry changed.\n")


def test_a_learning_curve_is_plotted(bibscan, tmp_path):
    write_entries(tmp_path / "gold.jsonl", pamphlets(24))
    result = bibscan("evaluate", "gold.jsonl", "--method", "hmm", "--learning-curve", "curve.png", "--json")
    points = json.loads(result.stdout)
    assert list(points) == ["1", "2", "4", "8", "12", "16"]
    assert points["1"]["whole_entry"] < points["16"]["whole_entry"]
    with Image.open(tmp_path / "curve.png") as plot:
        assert len(plot.convert("RGB").getcolors(100_000)) > 10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("gold.jsonl gold.jsonl --fields autor", "no labelled entry has a field autor"),
        ("gold.jsonl other.txt", "other.txt: no entry has the text"),
        ("other.txt", 'other.txt: no entry has "spans"'),
        ("gold.jsonl gold.jsonl gold.jsonl --method crf", "3 runs"),
        ("gold.jsonl --learning-curve curve.doc", "png, svg, pdf"),
        ("gold.jsonl --train gold.jsonl", "--train is for --learning-curve"),
        ("absent.jsonl", "absent.jsonl: No such file"),
    ],
)
def test_a_wrong_call_is_explained(bibscan, gold, tmp_path, arguments, message):
    (tmp_path / "other.txt").write_text("Something else.")
    result = bibscan("evaluate", *arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
