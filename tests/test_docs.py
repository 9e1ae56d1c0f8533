"""The manual's links lead somewhere, its commands exist, and its examples do what it says."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import click
import pytest

from bibscan.cli.main import cli
from support.shelf import rows

HOME = Path(__file__).parents[1]
DOCS = HOME / "docs"
PAGES = [HOME / "README.md", *sorted(DOCS.glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    finished = subprocess.run(
        ["sh", "-ec", script], cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", it).lower().replace(" ", "-") for it in headings]


def test_every_command_shown_has_those_options():
    lines = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
    calls = [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("bibscan ")]
    assert len(calls) > 30
    for words in calls:
        command = cli
        while isinstance(command, click.Group):
            command = command.get_command(None, words.pop(0))
        known = {name for parameter in command.params for name in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= known


def test_the_cookbook(shelf):
    [cookbook] = blocks(DOCS / "database.md", "sql")
    found = {query.splitlines()[0][3:]: rows(shelf, query) for query in cookbook.split("\n\n")}
    assert [title for _, title, _ in found.pop("An author's works") if "Häfen" not in title] in (
        ["Drei Briefe über den Zoll", "Salt and its trade"],
        ["Salt and its trade", "Drei Briefe über den Zoll"],  # the databases sort a missing year differently
    )
    assert found == {
        "A journal's contents": [("75", 1985, "11-29", "Işık, Nur; Gürsel, Nedim", "Salt and its trade")],
        "Entries by year, under a subject and its subheadings": [(1983, 1), (1984, 1)],
        "A book's reviews": [("Nagy, Eva", "WZKM", 1987, "1.1"), ("Sander, Jan", "ZfK", 1991, "2.2")],
        "A collection's chapters": [("33-48", "Gürsel, Nedim", "Drei Briefe über den Zoll")],
        "What needs checking": [("1.4", "", "4. Gürsel, Ayla Trade and its salt. Wien, 1991, 212 S.")],
        "Pointers to entries that are missing": [("2.3", "TA 9.9")],
        "A field that has no column of its own": [("1.3", "(Studien, 4).")],
    }


def test_the_tutorial(tmp_path):
    shell("".join(blocks(DOCS / "tutorial.md", "sh")), tmp_path)
    entries = map(json.loads, (tmp_path / "maps/result.jsonl").read_text("utf-8").splitlines())
    fields = [{label: it["text"][start:end] for start, end, label in it["spans"]} for it in entries]
    assert [each["shelfmark"] for each in fields] == ["Shelf K 12.", "Shelf P 7a.", "Shelf K 40."]
    assert [each.get("location") for each in fields] == ["Oslo:", None, "Kiel:"]


def test_the_python_example(tmp_path):
    (tmp_path / "example.py").write_text(blocks(DOCS / "api.md", "python")[0])
    count, *texts = shell("python example.py", tmp_path).splitlines()
    assert texts and count == f"{len(texts)} entries"
