"""Each format is read back with someone else's parser."""

import csv
import io
import json

import citeproc
import pybtex.database
import pymods
import pytest
import rispy
from citeproc.source.json import CiteProcJSON
from pybtex.richtext import Text

from bibscan.catalogue.export import FORMATS, export
from bibscan.catalogue.search import Query
from bibscan.errors import UsageError
from support.shelf import FIRST, book, load

AWKWARD = "=SUM(A1) 50% & {more <B> of_it #1"


@pytest.fixture
def written(shelf):
    load(shelf, "Heft Ä", [book(1, "Ott, Karl", AWKWARD)])
    load(shelf, "heft ö", [book(1, "Ott, Karl", "Back\\slash }\nER  - ")])
    return lambda format, selection=None: "".join(export(shelf, format, selection))


def test_bibtex(written):
    entries = pybtex.database.parse_string(written("bibtex"), "bibtex").entries
    article, chapter = entries["1.2"], entries["2.1"]
    assert len(entries) == 9
    assert (article.type, *map(str, article.persons["author"])) == ("article", "Işık, Nur", "Gürsel, Nedim")
    wanted = {"journal": "WZKM", "volume": "75", "number": "2", "pages": "11--29", "year": "1985"}
    assert wanted.items() <= dict(article.fields).items()
    assert (chapter.type, chapter.fields["booktitle"]) == ("incollection", "Mühlen und Märkte")
    assert (str(chapter.persons["editor"][0]), chapter.fields["year"]) == ("Falk, Otto", "1983")
    title = list(entries.values())[-2].fields["title"]
    assert "50% & " in str(Text.from_latex(title))
    assert r"\textbraceleft{}more" in title


def test_ris(written):
    records = rispy.loads(written("ris").replace("\r\n", "\n"))
    article, chapter = records[1], records[4]
    assert len(records) == 9
    wanted = {"type_of_reference": "JOUR", "secondary_title": "WZKM", "start_page": "11", "end_page": "29"}
    assert (wanted | {"authors": ["Işık, Nur", "Gürsel, Nedim"]}).items() <= article.items()
    assert (chapter["secondary_title"], chapter["secondary_authors"]) == ("Mühlen und Märkte", ["Falk, Otto"])
    assert records[-2]["title"] == AWKWARD


@pytest.mark.filterwarnings("ignore:The following arguments")
def test_csl_json(written):
    source = CiteProcJSON(json.loads(written("csl-json")))
    style = citeproc.CitationStylesStyle("harvard-cite-them-right", validate=False)
    bibliography = citeproc.CitationStylesBibliography(style, source, citeproc.formatter.plain)
    bibliography.register(citeproc.Citation([citeproc.CitationItem("1.2")]))
    [cited] = map(str, bibliography.bibliography())
    assert all(part in cited for part in ("Işık, N.", "1985", "Salt and its trade", "WZKM", "75(2)", "11–29"))
    assert (source["2.1"].type, str(source["2.1"]["container_title"])) == ("chapter", "Mühlen und Märkte")


def test_mods(written):
    records = list(pymods.MODSReader(io.BytesIO(written("mods").encode())))
    assert len(records) == 9
    assert [(name.text, name.role.text) for name in records[2].names] == [("Falk, Otto", "editor")]
    assert records[-2].titles == [AWKWARD]
    host = records[1].find("{*}relatedItem[@type='host']")
    assert (host.findtext(".//{*}title"), host.findtext(".//{*}start")) == ("WZKM", "11")


def test_csv(written):
    rows = list(csv.DictReader(io.StringIO(written("csv").removeprefix("\ufeff"), newline="")))
    assert (rows[1]["authors"], rows[1]["first_page"]) == ("Işık, Nur; Gürsel, Nedim", "11")
    assert rows[-2]["title"] == f"'{AWKWARD}"
    assert rows[0]["reviews"].count(";") == 1  # its own, and that of its repetition


def test_json_lines(written):
    first = json.loads(written("jsonl").splitlines()[0])
    assert [first["text"][start:end] for start, end, _ in first["spans"][:2]] == ["1.", "Gürsel, Nedim"]
    assert (first["subjects"], first["persons"][0]["family"]) == (["D", "DA"], "Gürsel")


def test_keys_outlast_a_new_reading(shelf, written):
    before = [item["id"] for item in json.loads(written("csl-json"))]
    load(shelf, "1", [book(1, "Other, Name", "Other title", 1999), *FIRST[1:]])
    assert [item["id"] for item in json.loads(written("csl-json"))] == before


def test_a_search_or_a_list_is_exported_in_its_order(shelf, written):
    def ids(selection):
        return [json.loads(line)["id"] for line in written("jsonl", selection).splitlines()]

    assert ids(Query("salt", sort="newest")) == ["1.4", "1.2"]
    assert ids(["2.3", "1.1"]) == ["2.3", "1.1"]
    assert json.loads(written("csl-json", Query("nothing"))) == []
    for format in FORMATS:
        with pytest.raises(UsageError, match=r"no entry 7\.7"):
            export(shelf, format, ["1.1", "7.7"])
