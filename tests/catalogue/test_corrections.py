import json
import random

import pytest

from bibscan.catalogue import corrections
from bibscan.catalogue.corrections import Conflict, InvalidCorrection
from bibscan.catalogue.entries import stored_entry
from bibscan.catalogue.export import export, export_training
from bibscan.catalogue.search import Query, search
from bibscan.load.stage import drop_volume
from support.dump import dump
from support.shelf import FIRST, book, load, rows


def seen(engine, entry_id):
    return entry_id, stored_entry(engine, entry_id).version


def retype(engine, entry_id, old, new):
    text = stored_entry(engine, entry_id).entry.text.replace(old, new)
    return corrections.mend(engine, *seen(engine, entry_id), text, by="AB")


def titles(engine):
    return dict(rows(engine, "SELECT id, title FROM entries WHERE volume = '1' ORDER BY sort_key"))


def without_history(url):
    return dump(url) | {"corrections": None}


def test_a_correction_shows_in_sql_search_exports_and_training_data(shelf):
    retype(shelf, "1.4", "Gürsel", "Günsel")
    assert rows(shelf, "SELECT person FROM person_works WHERE entry_id = '1.4'") == [("Günsel, Ayla",)]
    assert rows(shelf, "SELECT id FROM persons WHERE id = 'gursel,ayla'") == []
    assert [hit.status for hit in search(shelf, Query("author:gunsel")).hits] == ["corrected"]
    assert "author = {Günsel, Ayla}" in "".join(export(shelf, "bibtex"))
    assert [json.loads(line)["spans"][1] for line in export_training(shelf)] == [[3, 15, "author"]]


def test_fields_and_type_are_parsed_anew(shelf):
    spans = [(0, 2, "number"), (3, 15, "editor"), (16, 35, "title")]
    corrections.mend(shelf, *seen(shelf, "1.4"), spans=spans, type="collection")
    assert rows(shelf, "SELECT role, type, year FROM person_works WHERE entry_id = '1.4'") == [
        ("editor", "collection", None)
    ]


def test_a_confirmed_entry_leaves_the_queue(shelf):
    assert [entry.id for entry in corrections.review_queue(shelf)[1]] == ["1.4"]
    corrections.confirm(shelf, *seen(shelf, "1.4"))
    assert corrections.review_queue(shelf) == (0, [])


def test_a_correction_outlasts_new_ocr_with_other_errors_and_another_number(shelf):
    retype(shelf, "1.4", "its salt", "its silk")
    load(shelf, "1", [*FIRST[:3], book(9, "Giirsel, Ayla", "Trade and lts sa1t", 1991)])
    assert list(titles(shelf).values())[3:] == ["Trade and its silk"]
    assert corrections.orphans(shelf) == []


def test_a_correction_whose_entry_is_gone_is_listed_and_applies_again(shelf):
    retype(shelf, "1.4", "its salt", "its silk")
    load(shelf, "1", [*FIRST[:3], book(4, "Ott, Karl", "Brücken über die Drina und ihre Erbauer", 1950)])
    assert titles(shelf)["1.4"].startswith("Brücken")
    assert [orphan.after[0].id for orphan in corrections.orphans(shelf)] == ["1.4"]
    drop_volume(shelf, "1")
    load(shelf, "1", FIRST)
    assert (titles(shelf)["1.4"], corrections.orphans(shelf)) == ("Trade and its silk", [])


def test_an_orphan_can_be_given_its_entry(shelf):
    retype(shelf, "1.4", "its salt", "its silk")
    load(shelf, "1", [*FIRST[:3], book(4, "Xxxxxx, Xxxx", "Xxxxx xxx xxx xxxx xxxxx xxxxxx", 1111)])
    [orphan] = corrections.orphans(shelf)
    corrections.reattach(shelf, orphan.id, *seen(shelf, "1.4"))
    assert (titles(shelf)["1.4"], corrections.orphans(shelf)) == ("Trade and its silk", [])


def test_a_split_and_a_merge_outlast_a_load(engine):
    run_on = book(1, "Ott, Karl", "Salz", more=" <comment>2. Berg, Ana Seide. Graz, 1990, 80 S.")
    entries = [run_on, book(3, "Roth, Lena", "Zölle am Strom"), book(4, "Ulm, Ida", "Fähren und Furten")]
    load(engine, "1", entries)
    offset = stored_entry(engine, "1.1").entry.text.index("2. Berg")
    assert corrections.split(engine, *seen(engine, "1.1"), offset) == ["1.1", "1.2"]
    assert corrections.merge(engine, *seen(engine, "1.3"), *seen(engine, "1.4")) == ["1.3"]
    load(engine, "1", [*entries, book(5, "Zorn, Eva", "Mühlen")])
    assert list(titles(engine)) == ["1.1", "1.2", "1.3", "1.5"]
    assert stored_entry(engine, "1.2").entry.text == "2. Berg, Ana Seide. Graz, 1990, 80 S."
    assert "Fähren" in stored_entry(engine, "1.3").entry.text


def test_undoing_any_series_of_corrections_restores_the_database(shelf, db_url):
    rng, before = random.Random(0), without_history(db_url)
    for _ in range(15):
        ids = list(titles(shelf))
        at = rng.randrange(len(ids))
        text, choice = stored_entry(shelf, ids[at]).entry.text, rng.random()
        if choice < 0.3 and at + 1 < len(ids):
            corrections.merge(shelf, *seen(shelf, ids[at]), *seen(shelf, ids[at + 1]))
        elif choice < 0.6 and len(text) > 20:
            corrections.split(shelf, *seen(shelf, ids[at]), len(text) // 2)
        else:
            retype(shelf, ids[at], rng.choice(text.split()), "Neu")
    corrected = dump(db_url)
    load(shelf, "1", FIRST)
    assert dump(db_url) == corrected
    assert corrections.orphans(shelf) == []
    for number in range(15, 0, -1):
        corrections.undo(shelf, number)
    assert without_history(db_url) == before


def test_nobody_overwrites_another_unnoticed(shelf):
    opened = seen(shelf, "1.4")
    retype(shelf, "1.4", "salt", "silk")
    with pytest.raises(Conflict, match="has changed since you opened it"):
        corrections.mend(shelf, *opened, "4. Something else")
    retype(shelf, "1.4", "Trade", "Traffic")
    newer, older = corrections.history(shelf, "1.4")
    with pytest.raises(Conflict, match=f"correction {newer.id} builds on"):
        corrections.undo(shelf, older.id)
    assert titles(shelf)["1.4"] == "Traffic and its silk"


def test_a_wrong_correction_changes_nothing(shelf, db_url):
    before = dump(db_url)
    for wrong, message in [
        ({"text": " "}, "the text is empty"),
        ({"text": "a\0b"}, "control character"),
        ({"spans": [(0, 5, "title"), (3, 9, "author")]}, "overlap"),
        ({"spans": [(0, 500, "title")]}, "does not lie within"),
        ({"spans": [(0, 5, "colour")]}, "no field colour"),
        ({"type": "poem"}, "no type poem"),
    ]:
        with pytest.raises(InvalidCorrection, match=message):
            corrections.mend(shelf, *seen(shelf, "1.4"), **wrong)
    with pytest.raises(InvalidCorrection, match="does not follow"):
        corrections.merge(shelf, *seen(shelf, "1.1"), *seen(shelf, "1.3"))
    assert dump(db_url) == before
