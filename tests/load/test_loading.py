import random

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from msgspec.structs import replace

from bibscan.errors import BibscanError
from bibscan.load.connection import open_database
from bibscan.load.stage import drop_volume, load_volume
from bibscan_schema.migrations import VERSION_TABLE
from bibscan_schema.models import Base
from support.dump import dump
from support.large_corpus import volumes
from support.shelf import FIRST, SECOND, TA, article, book, load, rows, volume

LINKS = "SELECT entry_id, kind, target_id FROM links ORDER BY entry_id"


def test_the_migrations_make_what_the_models_describe(engine):
    def ours(_, name, *__):
        # The search index is of another kind on each database.
        return "search_words" not in str(name) and name != "ix_search_entries_words"

    with engine.connect() as connection:
        options = {"version_table": VERSION_TABLE, "include_object": ours}
        assert compare_metadata(MigrationContext.configure(connection, opts=options), Base.metadata) == []


def test_numbers_are_typed_beside_their_printed_form(shelf):
    printed = "SELECT year, year_printed, page_count, pages_printed FROM entries WHERE id = '1.1'"
    assert rows(shelf, printed) == [(1984, "1984", 212, "212")]
    place = "SELECT name, volume, issue, year, first_page, last_page FROM appearances WHERE entry_id = '1.2'"
    assert rows(shelf, place) == [("WZKM", "75", "2", 1985, 11, 29)]
    assert rows(shelf, "SELECT name, mentions FROM places ORDER BY id") == [
        ("Berlin", 1),
        ("Leiden", 1),
        ("Wien", 2),
    ]


def test_spellings_of_a_person_are_one_and_namesakes_stay_two(shelf):
    persons = "SELECT name, mentions FROM persons WHERE id LIKE 'gursel%' ORDER BY id"
    assert rows(shelf, persons) == [("Gürsel, Ayla", 1), ("Gürsel, Nedim", 4)]


def test_loading_again_changes_nothing(shelf, db_url):
    before = dump(db_url)
    load(shelf, "1", FIRST)
    assert dump(db_url) == before


def test_both_databases_hold_the_same_whichever_volume_comes_first(shelf, db_url, tmp_path):
    other = f"sqlite:///{tmp_path / 'other.sqlite'}"
    with open_database(other) as engine:
        load(engine, "2", SECOND)
        assert {target for *_, target in rows(engine, LINKS)} == {None}
        load(engine, "1", FIRST)
    assert dump(other) == dump(db_url)
    assert rows(shelf, LINKS) == [
        ("2.1", "contained_in", "1.3"),
        ("2.2", "repeats", "1.1"),
        ("2.3", "contained_in", None),
    ]


def test_a_link_finds_a_double_volume_under_the_name_of_its_folder(engine):
    load(engine, "TA_22-23", FIRST)
    load(engine, "24", [article(1, "Ott, Karl", "Salz", "TA 22-23.3.1-9")])
    assert rows(engine, "SELECT target_id FROM links") == [("TA_22-23.3",)]


def test_a_review_shows_once_however_repetitions_point_to_one_another(shelf):
    def repetition(number, targets):
        fields = f"<comment>[s. TA {targets}]. <review>Rez. Ida Ulm, ZfK {number}.1995.1-2."
        return "repetition", f"<number>{number}. <title>Die Häfen {fields}"

    load(shelf, "3", [repetition(1, "1.1, 2.2"), repetition(2, "2.2, 3.1"), repetition(3, "3.3")])
    listed = "SELECT listed_in FROM work_reviews WHERE entry_id = '{}' ORDER BY listed_in"
    assert rows(shelf, listed.format("1.1")) == [("1.1",), ("2.2",), ("3.1",), ("3.2",)]
    assert rows(shelf, listed.format("3.3")) == [("3.3",)]


def test_any_history_of_loads_ends_as_a_fresh_load_does(engine, db_url, tmp_path):
    rng, [whole] = random.Random(0), volumes(80)

    def part(name):
        chosen = sorted(rng.sample(whole.entries, 30), key=lambda entry: int(entry.number))
        return replace(whole, name=name, entries=tuple(replace(e, id=f"{name}.{e.number}") for e in chosen))

    standing = {}
    for name in rng.choices("123", k=12):
        if rng.random() < 0.25:
            drop_volume(engine, name)
            standing.pop(name, None)
        else:
            standing[name] = part(name)
            load_volume(engine, standing[name], "test", TA)
    fresh = f"sqlite:///{tmp_path / 'fresh.sqlite'}"
    with open_database(fresh) as other:
        for last in standing.values():
            load_volume(other, last, "test", TA)
    assert standing and dump(db_url) == dump(fresh)


def test_a_load_that_fails_half_way_leaves_the_old_volume(shelf, db_url):
    before, clashing = dump(db_url), volume("2", SECOND[:1])
    clashing = replace(clashing, headings=(), entries=(replace(clashing.entries[0], id="1.1"),))
    with pytest.raises(BibscanError, match=r"the id 1\.1 is taken by volume 1"):
        load_volume(shelf, clashing, "other", TA)
    assert dump(db_url) == before


def test_dropping_every_volume_leaves_nothing(shelf, db_url):
    drop_volume(shelf, "1")
    assert {target for *_, target in rows(shelf, LINKS)} == {None}
    drop_volume(shelf, "2")
    assert not any(dump(db_url).values())


def test_text_stays_text(engine):
    title = (
        "Line]\n[\r\n\\.\n null \x1f \\t \\\" Tab\there \\N \\u0000 '); DROP TABLE entries; -- %s :x\x00 "
        + "y" * 9000
    )
    load(engine, "1", [book(1, "O'Neill, Ann", title)])
    assert title.replace("\x00", "\ufffd") in rows(engine, "SELECT text FROM entries")[0][0]
