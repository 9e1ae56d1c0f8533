import json
import random

import pytest

from bibscan.articles.notes.default.__main__ import made_notes
from bibscan.articles.notes.reader import NoteReader
from bibscan.profile import Profile
from bibscan.records.entry import Entry

TIDES = "Anna Holm, Tides of the North Sea, Leith, Mole Press, 1990, p. 12."
PIERS = "Anna Holm, Piers and Their Builders, Leith, Mole Press, 1995, p. 3."
PORTS = "P. Varga, “Two Baltic Ports”, Harbour Studies, vol. 4, 1993, pp. 21-40."
REMARK = "The harbour was closed during that winter, and it never regained the trade which it had lost."


@pytest.fixture(scope="session")
def reader():
    return NoteReader(Profile.load("article"))


def read(reader, *texts):
    (notes,) = reader.read([Entry(text, str(number)) for number, text in enumerate(texts, start=1)])
    return notes


def meant(reader, *texts):
    """The works that the last reference can mean, numbered as they first appear; None for a new one."""
    recall = read(reader, *texts)[-1].references[-1].recall
    return recall and list(recall.works)


@pytest.mark.parametrize(
    ("text", "references"),
    [
        (REMARK, []),
        ("Nous remercions le directeur du port, qui nous a ouvert ses archives en 2004.", []),
        ("", []),
        (f"12. {TIDES}", [TIDES]),
        (f"{REMARK} See {TIDES[:-1]}; see also {PORTS} {REMARK}", [TIDES, PORTS]),
        (
            "Vgl. dazu Karl Brisk, Der Hafenbau, Kiel 1984, S. 7.",
            ["Karl Brisk, Der Hafenbau, Kiel 1984, S. 7."],
        ),
        (
            "Sur ce point, voir J. Corvin, Les quais, Paris, Seuil, 1971.",
            ["J. Corvin, Les quais, Paris, Seuil, 1971."],
        ),
    ],
)
def test_references_are_found_among_prose(reader, text, references):
    found = read(reader, text)[0].references
    assert [text[each.start : each.end].strip(".; ") for each in found] == [
        each.strip(".") for each in references
    ]


def test_a_reference_is_segmented_and_parsed(reader):
    entry = read(reader, f"See {TIDES}")[0].references[0].entry
    assert (entry.persons[0].family, entry.details.title) == ("Holm", "Tides of the North Sea")
    assert (entry.details.year, entry.details.places) == (1990, ("Leith",))


@pytest.mark.parametrize(
    ("texts", "works"),
    [
        *(
            ((TIDES, PORTS, marker), [1])
            for marker in ("Ibid.", "ibid., p. 4.", "Id. at 7.", "Vgl. ebd., S. 5.", "A.a.O., S. 9.")
        ),
        ((TIDES, "Ibid., p. 2.", REMARK, "Ibidem, p. 3."), [0]),
        ((TIDES, PORTS, "Holm, op. cit., p. 20."), [0]),
        ((TIDES, PORTS, "A. HOLM, a. a. O., S. 20."), [0]),
        ((TIDES, PORTS, "Holm, op. cit., p. 20.", "Ibid., p. 21."), [0]),
        ((TIDES, PIERS, PORTS, "Holm, Piers…, op. cit., p. 20."), [1]),
        ((TIDES, PIERS, PORTS, "Holm, Tides of the North Sea, p. 20."), [0]),
        ((TIDES, PIERS, PORTS, "Holm, supra note 2, at 20."), [1]),
        ((TIDES, PIERS, PORTS, "Holm (wie Anm. 1), S. 20."), [0]),
        ((TIDES, PIERS, "Id., Tides, op. cit., p. 4."), [0]),
        ((TIDES, PORTS, TIDES), [0]),
        ((TIDES, PIERS), None),
        ((TIDES, "L. C. Holm, Tides and Moons, Kiel, Quay Press, 2001."), None),
        # Never guessed
        ((TIDES, PIERS, "Holm, op. cit., p. 20."), [0, 1]),
        ((TIDES, PIERS, "Holm, op. cit., p. 20.", "Ibid."), [0, 1]),
        ((TIDES, "Quist, op. cit., p. 20."), []),
        (("Ibid., p. 3.",), []),
    ],
)
def test_what_a_short_reference_means(reader, texts, works):
    assert meant(reader, *texts) == works


def test_idem_before_a_new_title_is_a_new_work_of_the_same_author(reader):
    reference = read(reader, TIDES, "Ders., Der Hafenbau im Norden, Kiel 1984, S. 7.")[1].references[0]
    assert (reference.work, [(each.family, each.printed) for each in reference.entry.persons]) == (
        1,
        [("Holm", "Ders.")],
    )


def test_the_command_prints_links_between_notes_of_one_document(bibscan):
    notes = [("a", "x", TIDES), ("b", "x", REMARK), ("c", "x", "Ibid., p. 4."), ("d", "y", "Ibid.")]
    given = "\n".join(
        json.dumps({"id": name, "doc": doc, "text": text, "bibliographic": True}) for name, doc, text in notes
    )
    first, remark, same, elsewhere = map(json.loads, bibscan("notes", stdin=given).stdout.splitlines())
    assert (first["references"], first["spans"][0], first["persons"][0]["family"]) == (
        [[0, len(TIDES)]],
        [0, 10, "author"],
        "Holm",
    )
    assert (remark["bibliographic"], remark["spans"]) == (False, [])
    assert (same["works"][0]["marker"], same["works"][0]["refers_to"]) == (
        "Ibid.",
        {"note": "a", "reference": 0},
    )
    assert elsewhere["works"][0]["refers_to"] is None


def test_notes_without_references_are_said_to_have_none(bibscan):
    result = bibscan("notes", stdin=REMARK)
    assert (result.exit_code, "no note holds a reference" in result.stderr) == (0, True)


def labelled(chance):
    """With labels that no shipped model has."""
    who, what = chance.choice(("Holm", "Varga", "Quist")), chance.choice(("Tides", "Old Ports", "On Piers"))
    if chance.random() < 0.4:
        return {"text": f"It was so in {chance.randint(1900, 1999)} as well.", "bibliographic": False}
    text = f"See {who}, {what}."
    spans = [[4, 5 + len(who), "who"], [6 + len(who), len(text), "what"]]
    return {"text": text, "bibliographic": True, "references": [[4, len(text)]], "spans": spans}


def test_a_trained_model_has_the_labels_of_its_notes(bibscan, tmp_path):
    chance = random.Random(0)
    (tmp_path / "notes.jsonl").write_text("\n".join(json.dumps(labelled(chance)) for _ in range(30)))
    assert bibscan("train", "notes.jsonl", "--method", "notes", "--out", "own.model").exit_code == 0
    printed = bibscan(
        "notes", "--model", "own.model", stdin="See Oruk, New Piers.\nIt was so in 1850 as well."
    ).stdout
    assert [line["spans"] for line in map(json.loads, printed.splitlines())] == [
        [[4, 9, "who"], [10, 20, "what"]],
        [],
    ]


@pytest.mark.parametrize(
    ("note", "message"),
    [
        ({"text": "Holm", "references": [[0, 9]]}, "line 2: a reference is empty, or lies outside"),
        ({"text": "Holm, Tides", "references": [[0, 6], [3, 9]]}, "line 2: two references overlap"),
        ({"text": "Holm", "spans": [[0, 9, "who"]]}, "line 2: the span who"),
        ({"text": "Holm", "bibliographic": True}, "no fields to learn"),
        ({"text": "So it was.", "bibliographic": False}, "needs both"),
    ],
)
def test_bad_training_notes_are_named(bibscan, tmp_path, note, message):
    (tmp_path / "notes.jsonl").write_text('{"text": "No.", "bibliographic": false}\n' + json.dumps(note))
    result = bibscan("train", "notes.jsonl", "--method", "notes", "--out", "own.model")
    assert (result.exit_code, "notes.jsonl" in result.stderr, message in result.stderr) == (2, True, True)


def test_a_model_of_another_method_is_refused(bibscan):
    from bibscan.segment.crf.model import GENERAL_MODEL

    result = bibscan("notes", "--model", GENERAL_MODEL, stdin=TIDES)
    assert (result.exit_code, "not for notes" in result.stderr) == (2, True)


def test_made_up_notes_have_their_fields_inside_their_references():
    notes = made_notes([], 60)
    assert 10 < sum(bool(note.references) for note in notes) < 55
    for note in notes:
        assert all(
            any(a <= start and end <= b for a, b in note.references) for start, end, _ in note.entry.spans
        )
