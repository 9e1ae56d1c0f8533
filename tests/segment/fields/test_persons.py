import random

import pytest

from bibscan.segment.fields.persons.reader import PersonReader


def names(entry):
    return "; ".join(
        f"[{person.family}]"
        if person.institution
        else "|".join(filter(None, (person.family, person.given, person.suffix)))
        for person in entry.persons
    )


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("Holm, A.", "Holm|A."),
        ("Holm, Anna, and Peter Varga.", "Holm|Anna; Varga|Peter"),
        ("Holm, A. B., Varga, P., & Quist, R.", "Holm|A. B.; Varga|P.; Quist|R."),
        ("A. Holm, P.-L. Varga and R. Quist,", "Holm|A.; Varga|P.-L.; Quist|R."),
        ("Holm AB, Varga P, Quist JR, et al.", "Holm|AB; Varga|P; Quist|JR"),
        ("HOLM A.E., LIM J., VARGA P.", "HOLM|A.E.; LIM|J.; VARGA|P."),
        ("de Holm AB, Varga P", "de Holm|AB; Varga|P"),
        ("Holm, A./Varga, P.", "Holm|A.; Varga|P."),
        ("Holm, A. Varga, P.", "Holm|A.; Varga|P."),
        ("VARGA Pierre et HOLM Anne", "VARGA|Pierre; HOLM|Anne"),
        ("Varga Pierre,", "Varga|Pierre"),
        ("Varga (Pierre), Holm (Anne),", "Varga|Pierre; Holm|Anne"),
        ("Holm 1990 Holm A.", "Holm|A."),
        ("Jan van der Molen", "van der Molen|Jan"),
        ("Molen, Jan van der", "van der Molen|Jan"),
        ("De la Roche, M.", "De la Roche|M."),
        ("Prado y Gil, José", "Prado y Gil|José"),
        ("José Prado y Ana Gil", "Prado|José; Gil|Ana"),
        ("Quist, Robert, Jr., and Holm, Anna", "Quist|Robert|Jr.; Holm|Anna"),
        ("Robert Quist III", "Quist|Robert|III"),
        ("O’Dowd, Mary-Jo", "O’Dowd|Mary-Jo"),
        ("Иванова, Н. П.", "Иванова|Н. П."),
        ("Ministry of Harbours and Lights.", "[Ministry of Harbours and Lights]"),
        ("UNESCO.", "[UNESCO]"),
        ("Bureau, Luc", "Bureau|Luc"),
        ("Alfred Ed", "Ed|Alfred"),
        ("^VArGA^, Peter", "Varga|Peter"),
        ("Mu\u0308hl,  Jo\u0308rg", "Mühl|Jörg"),
    ],
)
def test_names_in_any_order_and_style(generic, printed, expected):
    assert names(generic(f"<author {printed}> <title Tides.>")) == expected


@pytest.mark.parametrize(
    "printed",
    [
        "In: A. Holm (Ed.),",
        "hrsg. von A. Holm,",
        "Holm, A. (dir.)",
        "edited by A. Holm.",
        "a cura di A. Holm,",
    ],
)
def test_marker_words_are_no_part_of_a_name(generic, printed):
    (person,) = generic(f"<title Tides.> <editor {printed}>").persons
    assert (person.role, person.family, person.given) == ("editor", "Holm", "A.")


def test_a_particle_belongs_to_the_family_name_and_is_also_given_alone(generic):
    (person,) = generic("<author Molen, J. van der>").persons
    assert (person.family, person.particle, person.printed) == (
        "van der Molen",
        "van der",
        "Molen, J. van der",
    )


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("<author ^Holm^, Anna — ^Varga^, Péter>", "Holm|Anna; Varga|Péter"),
        ("<author Holm, Anna-Varga, Péter>", "Holm|Anna; Varga|Péter"),
        ("<author Holm. A. N.\tVarga. P.>", "Holm|A. N.; Varga|P."),
        ("<author Holm-Quist, Anna\tvan Varga, Péter>", "Holm-Quist|Anna; van Varga|Péter"),
        ("<author Holm,\tAnna Maria>", "Holm|Anna Maria"),
        ("<author Holm, Anna Varga, Péter>", "Holm|Anna; Varga|Péter"),
        ("<editor Anna Holm Peter Varga ed.>", "Holm|Anna; Varga|Peter"),
        ("<editor Hans Georg Varga ed.>", "Varga|Hans Georg"),
        ("<author KIRIŞ, Ayşe>", "Kırış|Ayşe"),
        ("<author H olm, Anna>", "Holm|Anna"),
        ("<author Hοlm, Anna>", "Holm|Anna"),
    ],
)
def test_names_as_ocr_leaves_them(ta, field, expected):
    assert names(ta(field)) == expected


def test_parts_that_a_model_has_labelled_are_put_together(generic):
    entry = generic(
        "<forename J.> <namelink de> <surname Molen>, <surname Holm> <forename A.>, <orgname Port Trust>"
    )
    assert names(entry) == "de Molen|J.; Holm|A.; [Port Trust]"


def test_the_habit_of_a_list_settles_a_name_whose_order_nothing_else_shows(generic):
    inverted = generic.several("<author Varga Pierre,>", "<author Tesk Oru,>")
    direct = generic.several("<author Pierre Varga,>", "<author Tesk Oru,>")
    assert (names(inverted[1]), names(direct[1])) == ("Tesk|Oru", "Oru|Tesk")


@pytest.mark.parametrize("mark", ["—", "———.", "______", "Ders.", "id."])
def test_a_ditto_mark_repeats_the_authors_and_keeps_what_was_printed(generic, mark):
    entries = generic.several(
        "<author Holm, A., and P. Varga.> <editor R. Quist>", *[f"<author {mark}> <title Tides>"] * 2
    )
    assert [names(entry) for entry in entries[1:]] == ["Holm|A.; Varga|P."] * 2
    assert entries[2].persons[0].printed.rstrip(".") == mark.rstrip(".")


def test_a_ditto_mark_can_be_joined_by_a_new_author(generic):
    assert names(generic.several("<author Holm, A.>", "<author —, and R. Quist.>")[1]) == "Holm|A.; Quist|R."


def test_an_entry_that_opens_with_its_year_is_by_the_author_above(generic):
    assert (
        names(generic.several("<author Holm, A.> <date 1920.>", "<date 1921.> <title Tides.>")[1])
        == "Holm|A."
    )


def test_a_ditto_mark_does_not_reach_into_another_document(generic):
    entry = generic.several("<author Holm, A.>", "<author —> <title Tides>", docs="ab")[1]
    assert (entry.persons, entry.flags) == ((), ("ditto_unresolved",))


def test_the_short_way_for_ordinary_names_gives_what_the_long_way_gives(generic):
    reader, chance = PersonReader(generic.settings.persons), random.Random(1)
    forms = (
        "{family}, {initials}",
        "{initials} {family}",
        "{family}, {given}",
        "{family}, {given} {initials}",
        "{given} {family}",
        "{given} {initials} {family}",
    )
    taken = 0
    for _ in range(1500):
        form = chance.choice(forms)
        listed = [
            form.format(
                family=chance.choice(
                    ("Holm", "Varga", "Çelik", "Van", "Museum", "Editor", "Junior", "Peter")
                ),
                given=chance.choice(("Anna", "Oru Tesk", "Della")),
                initials=chance.choice(("A.", "É. B.", "P.L.")),
            )
            for _ in range(chance.randint(1, 3))
        ]
        text = chance.choice((", ", "; ", " and ", ", & ", " — ")).join(listed) + chance.choice(("", ","))
        role = chance.choice(("author", "editor"))
        if (plain := reader.plain(text, role)) is not None:
            assert plain == reader.read(text, role), text
            taken += 1
    assert taken > 150
