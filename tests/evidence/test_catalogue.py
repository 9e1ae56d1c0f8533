import json
import time
from itertools import pairwise

import pytest

from bibscan.errors import UsageError
from bibscan.evidence.keys import keys_in
from bibscan.evidence.outside.local import read_catalogue
from bibscan.evidence.outside.matching import most_relevant, query_for
from bibscan.evidence.outside.record import CatalogueRecord
from support.sru import SruServer, marc_record

TITLE = "Safranbolulu Fevzi ve çarşı şiirleri"
TEXT = f"1001. Karadeniz, Nermin Tolun {TITLE}. Ankara, 1980, 90 S."
WITH, WITHOUT = "Karadeniz, Nermin Tolun", "Karadeniz, Nermin"
RECORD = CatalogueRecord(TITLE, (("Karadeniz", "Nermin Tolun"),), "", "Ankara", "Fener", "1980")

MARC = marc_record(
    {
        "100": {"a": "Karadeniz, Nermin Tolun,", "e": "author"},
        "245": {"a": "Safranbolulu Fevzi", "b": "ve çarşı şiirleri /", "c": "N. T. Karadeniz"},
        "264": {"a": "Ankara :", "b": "Fener,", "c": "[1980]."},
    }
)
CSL = {
    "type": "book",
    "title": "Safranbolulu <i>Fevzi</i> ve çarşı şiirleri",
    "author": [{"family": "Karadeniz", "given": "Nermin Tolun"}],
    "publisher": "Fener",
    "publisher-place": "Ankara",
    "issued": {"date-parts": [[1980, 5]]},
}
BIBTEX = r"""% Exported
@string{ank = "Ankara"}
@Book{k80,
  author = {Nermin Tolun Karadeniz}, title = {Safranbolulu \emph{Fevzi} ve {\c{c}}ar\c{s}{\i} şiirleri},
  address = ank, publisher = "{Fener}", year = 1980,
}
"""
FILES = {
    "csl": json.dumps([CSL], ensure_ascii=False),
    "bibtex": BIBTEX,
    "marc": f"<collection>{MARC}</collection>",
}


@pytest.fixture
def server():
    with SruServer([MARC]) as running:
        yield running


def sru(server, **settings):
    return {"sru": server.url, "pause": 0} | settings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", FILES)
def test_each_format_gives_the_same_record(tmp_path, form, encoding):
    (path := tmp_path / "catalogue").write_text(FILES[form], encoding, newline="\r\n")
    assert read_catalogue(path) == [RECORD]


def test_a_record_in_a_file_ends_the_author_despite_a_misread_word(corpus, tmp_path):
    (path := tmp_path / "library.bib").write_text(BIBTEX, "utf-8")
    text, catalogue = TEXT.replace("Safranbolulu", "Safranbolnlu"), {"files": [str(path)]}
    assert corpus.author([text], catalogue=catalogue) == WITH
    assert corpus.words("CataloguePlace", [text], catalogue=catalogue) == "Ankara"
    assert corpus.author([text], catalogue=catalogue, joint=["field"]) == WITHOUT


@pytest.mark.parametrize(
    ("content", "cause"),
    [('[{"title": 3', "not CSL-JSON"), ("<collection>", "not well-formed XML"), ("a;b", "holds no record")],
)
def test_the_run_goes_on_without_a_broken_file(corpus, tmp_path, caplog, content, cause):
    (path := tmp_path / "library").write_text(content)
    assert corpus.author([TEXT], catalogue={"files": [str(path)]}) == WITHOUT
    assert f"{path}: {cause}" in caplog.text
    assert corpus.index.partial


def test_one_broken_bibtex_entry_costs_no_other(tmp_path, caplog):
    (path := tmp_path / "library.bib").write_text("@book{a, title = = {Salz}}\n" + BIBTEX, "utf-8")
    assert RECORD in read_catalogue(path)
    assert "line 1" in caplog.text


def test_xml_entities_are_not_read(tmp_path):
    (own := tmp_path / "own.txt").write_text("Seide")
    doctype = f'<!DOCTYPE record [<!ENTITY x SYSTEM "{own.as_uri()}">]>'
    (path := tmp_path / "library.xml").write_text(doctype + MARC.replace("Fevzi<", "Fevzi&x;<"), "utf-8")
    assert read_catalogue(path) == [RECORD]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"joint": ["catalogue"]}, "needs one"),
        ({"catalogue": {"files": ["absent.bib"]}}, "absent.bib"),
        ({"catalogue": {"sru": "catalogue.invalid"}}, "expected an http"),
    ],
)
def test_wrong_settings_are_refused(corpus, settings, message):
    with pytest.raises(UsageError, match=message):
        corpus.evidence([TEXT], **settings)


def test_the_query_is_the_first_six_words_of_three_letters():
    assert query_for(TEXT) == ["Karadeniz", "Nermin", "Tolun", "Safranbolulu", "Fevzi", "çarşı"]


def test_the_two_best_records_above_thirty_per_cent_are_kept():
    words = list("abcdefghjk")
    three, four, five, six = (CatalogueRecord(" ".join(words[:count])) for count in (3, 4, 5, 6))
    assert most_relevant([three, four, six, five], keys_in(" ".join(words))) == [six, five]
    assert most_relevant([three, four], keys_in(" ".join(words))) == [four]


@pytest.mark.parametrize(("version", "escaped"), [("1.1", False), ("1.2", True), ("2.0", False)])
def test_a_record_from_a_server_ends_the_author(corpus, server, version, escaped):
    server.escaped = escaped
    assert corpus.author([TEXT], catalogue=sru(server, version=version)) == WITH
    assert not corpus.index.partial


def test_each_question_is_asked_once(corpus, server):
    for text in (TEXT, "2. Felsner, Ruth Salz und Seide.") * 2:
        corpus.evidence([text], catalogue=sru(server))
    assert len(server.requests) == 2
    assert corpus.author([TEXT], catalogue=sru(server)) == WITH


def test_requests_keep_their_distance_and_the_addresses_own_parameters(corpus, server):
    corpus.evidence(
        [f"{word} Salz" for word in ("Eins", "Zwei", "Drei")],
        catalogue=sru(server, pause=0.05, sru=f"{server.url}?key=k"),
    )
    corpus.index.evidence_for(corpus.entries)
    assert [later - earlier >= 0.05 for (earlier, _), (later, _) in pairwise(server.requests)] == [True, True]
    assert server.requests[0][1]["key"] == "k"


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (lambda handler: handler.send_error(503), "HTTP status 503"),
        (lambda handler: handler.answer(b"<html/>"), "no SRU searchRetrieveResponse"),
        (lambda handler: handler.answer(b"Busy"), "not well-formed"),
        (lambda handler: time.sleep(0.5), "timed out"),
        (lambda handler: None, "closed connection"),
    ],
)
def test_the_run_goes_on_when_the_server_fails_and_the_next_asks_again(corpus, server, caplog, mishap, cause):
    server.mishap = mishap
    catalogue = sru(server, timeout=0.1 if cause == "timed out" else 30)
    assert corpus.author([TEXT], catalogue=catalogue) == WITHOUT
    assert corpus.index.partial
    assert cause in caplog.text
    server.mishap = None
    assert corpus.author([TEXT], catalogue=sru(server)) == WITH


def test_a_refusing_server_is_given_up_with_its_reason(corpus, server, caplog):
    corpus.evidence([f"Salz Nummer{number}" for number in range(20)], catalogue=sru(server, schema="mods"))
    corpus.index.evidence_for(corpus.entries)
    assert len(server.requests) == 3
    assert caplog.text.count("Unknown schema for retrieval") == 1
