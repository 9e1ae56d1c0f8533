import pytest

import bibscan
from bibscan.catalogue.search import Query, search
from bibscan.errors import UsageError
from bibscan.load.lists import read_subjects
from support.shelf import FIRST, load, rows

CLEAN = 'A,Allgemeines,General\nDA,"Quellen, Urkunden für Städte",Sources\n'
EXCEL = "Code;Deutsch;English\r\nA;Allgemeines;General\r\nDA;Quellen, Urkunden für Städte;Sources\r\n"


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode(),
        "Deutsch;English;Code\nAllgemeines;General;A\nQuellen, Urkunden für Städte;Sources;DA\n".encode(),
        EXCEL.encode("utf-8-sig"),
        EXCEL.encode("cp1252"),
        EXCEL.replace(";", "\t").encode("utf-16"),
        f"sep=;\r\n{EXCEL};;\r\n".encode(),
        f"Sachgebiete, Stand 1999;;\r\n;;\r\n{EXCEL}".encode("cp1252"),
        "".join(f";{line}\n" for line in EXCEL.splitlines()).encode(),
        CLEAN.replace("ü", "u\u0308").replace("A,", "A , ", 1).encode(),
    ],
)
def test_a_list_reads_the_same_however_a_spreadsheet_saved_it(tmp_path, saved):
    (tmp_path / "subjects.csv").write_bytes(saved)
    assert read_subjects(tmp_path / "subjects.csv", ["de", "en"]) == {
        "A": {"de": "Allgemeines", "en": "General"},
        "DA": {"de": "Quellen, Urkunden für Städte", "en": "Sources"},
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A,One\n,Two\n", "line 2: the code is missing"),
        ("A,One\nA,Two\n", "line 2: the code A is listed twice"),
        ('A,"One\nB,Two\n', "line 1: a quotation mark is never closed"),
        ("", "expected rows"),
    ],
)
def test_a_wrong_list_is_named_with_its_line(tmp_path, text, message):
    (tmp_path / "subjects.csv").write_text(text)
    with pytest.raises(UsageError, match=rf"subjects\.csv.*{message}"):
        read_subjects(tmp_path / "subjects.csv", ["en"])


def test_the_lists_of_a_profile_reach_the_database_and_the_search(engine, tmp_path):
    bibscan.init(tmp_path / "project", profile="ta")
    folder = tmp_path / "project/profile"
    (folder / "subjects.csv").write_text(CLEAN)
    (folder / "journals.csv").write_text("W.Z.K.M.;Wiener Zeitschrift\n")
    settings = 'subjects = "subjects.csv"\njournals = "journals.csv"\nsubject_languages = ["de", "en"]'
    (folder / "load.toml").write_text(settings)
    load(engine, "1", FIRST, bibscan.open_project(folder.parent).profile)
    assert rows(engine, "SELECT title FROM subject_titles WHERE code = 'DA' AND language = 'en'") == [
        ("Sources",)
    ]
    assert rows(engine, "SELECT name, title FROM containers") == [("WZKM", "Wiener Zeitschrift")]
    assert "1.2" in [hit.id for hit in search(engine, Query("journal:wiener")).hits]
