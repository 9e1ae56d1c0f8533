import pytest

WORKS = {
    "holm90a": "Holm, A. (1990a). Tides of the north. Kiel: Quay Press.",
    "holm90b": "Holm, A. (1990b). Tides of the south. Kiel: Quay Press.",
    "holm93": "Holm, A. (1993). Slack water. Harbour Studies, 4, 1-20.",
    "pair": "Holm, A., & Varga, P. (1993). Two ports. Harbour Studies, 4, 21-40.",
    "three": "Holm, A., Quist, R., & Varga, P. (1993). Three ports. Harbour Studies, 4, 41-60.",
    "jan": "Kettering, J. (2001). Buoys. Leith: Mole.",
    "sam": "Kettering, S. (2001). Beacons. Leith: Mole.",
    "marchetti": "Marchetti, L. (1976 [1867]). On anchorage. Leith: Mole.",
    "ministry": "Ministry of Harbours and Lights (MHL). (2010). Annual report. Leith.",
    "molen": "Molen, J. van der (1985). Dikes. Delft: Sluis.",
    "müller": "Müllerhaus, K. (1984). Hafenbau. Kiel: Förde.",
    "press": "Quist, R. (in press). Piers. Harbour Studies.",
    "compound": "Tjon a Fat op Zee, W. (1999). Estuaries. Delft: Sluis.",
    "varga": "Varga, P. (1993). One port. Leith: Mole.",
    "wang": "Wang, L. (2005). Deltas. Leith: Mole.",
}


def cited(finder, body):
    """Each citation as its surnames, its year, and the works that it may mean."""
    found = finder.find(f"{body}\n\nReferences\n" + "\n".join(WORKS.values()))
    assert len(found.references) == len(WORKS)
    names = list(WORKS)
    return [
        f"{'+'.join(each.surnames)} {each.year} > "
        + (
            names[each.reference]
            if each.reference is not None
            else "?" + "|".join(names[n] for n in each.candidates)
        )
        for each in (*found.citations, *found.undated)
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("However, Holm (1993) disagrees.", ["Holm 1993 > holm93"]),
        ("It ebbs (see Holm and Varga 1993: 12).", ["Holm+Varga 1993 > pair"]),
        ("It ebbs (Holm et al., 1993; Varga, 1993, p. 4).", ["Holm 1993 > three", "Varga 1993 > varga"]),
        ("Holm, Quist, and Varga (1993) agree.", ["Holm+Quist+Varga 1993 > three"]),
        ("Holm and colleagues (1993) agree.", ["Holm 1993 > three"]),
        ("It ebbs [Holm et\nal. 1993].", ["Holm 1993 > three"]),
        ("(Holm 1990a, b, 1993)", ["Holm 1990a > holm90a", "Holm 1990b > holm90b", "Holm 1993 > holm93"]),
        ("(Holm 1990ab)", ["Holm 1990a > holm90a", "Holm 1990b > holm90b"]),
        ("Holm (1990a: 12-14; 1993, pp. 3-4)", ["Holm 1990a > holm90a", "Holm 1993 > holm93"]),
        ("Varga's (1993) port", ["Varga 1993 > varga"]),
        ("Varga’s well-known Port Theory (1993) fails.", ["Varga 1993 > varga"]),
        ("As Peter Varga (1993) says", ["Varga 1993 > varga"]),
        ("Marchetti ([1867] 1976) and (Marchetti, 1867/1976)", ["Marchetti 1976 > marchetti"] * 2),
        ("Quist (in press) agrees.", ["Quist in press > press"]),
        # Compound names, by alignment alone
        ("Later Tjon a Fat op Zee (1999) came.", ["Tjon a Fat op Zee 1999 > compound"]),
        ("the work of van der Molen (1985)", ["van der Molen 1985 > molen"]),
        (
            "(Ministry of Harbours and Lights, 2010; MHL 2010)",
            ["Ministry of Harbours and Lights 2010 > ministry", "MHL 2010 > ministry"],
        ),
        # Near matches
        ("(MULLERHAUS, 1984; Muellerhaus 1984)", ["MULLERHAUS 1984 > müller", "Muellerhaus 1984 > müller"]),
        ("(Marchctti l976; Holrn 1993)", ["Marchctti 1976 > marchetti", "Holrn 1993 > holm93"]),
        ("(Müller-\nhaus 1984)", ["Müllerhaus 1984 > müller"]),
        ("(Yang 2005)", ["Yang 2005 > ?"]),
        # German, French, Spanish, Portuguese
        (
            "(vgl. Holm/Varga 1993, S. 12 ff.; Holm u. a. 1993)",
            ["Holm+Varga 1993 > pair", "Holm 1993 > three"],
        ),
        (
            "Nach Vargas (1993) Ansicht und Holm und Varga (1993)",
            ["Varga 1993 > varga", "Holm+Varga 1993 > pair"],
        ),
        (
            "Selon Holm et Varga (1993 : 5), puis Holm et coll. (1993)",
            ["Holm+Varga 1993 > pair", "Holm 1993 > three"],
        ),
        ("Según Holm y Varga (1993) y Holm y cols. (1993)", ["Holm+Varga 1993 > pair", "Holm 1993 > three"]),
        ("(HOLM; VARGA, 1993 apud WANG, 2005)", ["HOLM+VARGA 1993 > pair", "WANG 2005 > wang"]),
        # Never guessed
        ("(Kettering 2001)", ["Kettering 2001 > ?jan|sam"]),
        ("(Holm 1990)", ["Holm 1990 > ?holm90a|holm90b"]),
        ("S. Kettering (2001) and (KETTERING, J., 2001)", ["Kettering 2001 > sam", "KETTERING 2001 > jan"]),
        ("(Varga 1994)", ["Varga 1994 > ?"]),
        ("(Oruk and Varga 1993)", ["Oruk+Varga 1993 > ?"]),
        ("Thus Oruk et al. (2002) agree.", ["Oruk 2002 > ?"]),
        ("Varga agrees with Wang (1993).", ["Wang 1993 > ?"]),
        # No citations
        ("Varga sailed in 1993, as did Holm (since 1993).", []),
        ("It froze (January 2005) in the 1990s, at Kiel (1984-1985), on 12/03/1993.", []),
        ("There were 1993 ships (n = 2005).", []),
    ],
)
def test_author_year_citations(finder, body, expected):
    assert cited(finder, body) == expected


def test_a_citation_has_its_place_and_its_sentence(finder):
    text = (
        "Ports silt up. As Holm et al. (1993) show in Fig. 2, this\nis slow. Nothing helps.\n\nReferences\n"
    )
    (citation,) = finder.find(text + WORKS["three"]).citations
    assert (text[slice(*citation.span)], text[slice(*citation.year_span)]) == ("Holm et al. (1993)", "1993")
    assert citation.sentence == "As Holm et al. (1993) show in Fig. 2, this is slow."


def test_given_names_first_ditto_dashes_and_years_at_the_end(finder):
    listed = [
        "Oru Tesk and Anna Holm. Ports of 1850. Leith: Mole, 1999. Accessed 3 May 2020.",
        "———. Piers. Harbour Studies 4 (2001): 1990-1999.",
        "Oru Tesk. Quays. Leith: Mole, 2020.",
    ]
    text = "So Oru Tesk (2020) says (Tesk and Holm 1999, 2001).\n\nWorks Cited\n" + "\n".join(listed)
    assert [(each.surnames[0], each.reference) for each in finder.find(text).citations] == [
        ("Tesk", 2),
        ("Tesk", 0),
        ("Tesk", 1),
    ]


NUMBERED = "".join(
    f"{{0}}{number}{{1}} Holm A. Port number {number}. Harb Stud. 1990;4:1-9.\n" for number in range(1, 9)
)


@pytest.mark.parametrize("label", [("[", "]"), ("", "."), ("(", ")"), ("", "")])
@pytest.mark.parametrize(
    ("body", "numbers"),
    [
        ("It ebbs [3, 5-7] on [0, 1], as in Eq. (2).", [3, 5, 6, 7]),
        ("It ebbs [1]–[3] and flows [see 8, p. 12].", [1, 2, 3, 8]),
        ("It ebbs.¹,³⁻⁵ It covers 4 km².", [1, 3, 4, 5]),
        ("It ebbs (1, 2) and flows (4–5) for years (1990).", [1, 2, 4, 5]),
        ("It ebbs.1,2 It flows3-4 at 2.5 knots.", [1, 2, 3, 4]),
    ],
)
def test_numeric_citations(finder, label, body, numbers):
    found = finder.find(f"{body}\n\nReferences\n" + NUMBERED.format(*label))
    assert [each.reference + 1 for each in found.citations] == numbers


def test_a_number_that_the_list_lacks_stays_unlinked(finder):
    found = finder.find("It ebbs [2, 11].\n\nReferences\n" + NUMBERED.format("[", "]"))
    assert [each.reference for each in found.citations] == [1, None]


def test_keys_of_letters(finder):
    text = (
        "See [Var93, Hol90] [sic].\n\nReferences\n[Hol90] A. Holm. Tides. "
        "1990.\n[Var93] P. Varga. Ports. 1993."
    )
    assert [each.reference for each in finder.find(text).citations] == [1, 0]


def test_each_chapter_cites_its_own_list(finder):
    chapter = (
        "Chapter {0}\n\nThe tide turns twice a day, and it does so in every port "
        "(Varga 1993).\n\nReferences\n{1}\n{2}\n\n"
    )
    text = "".join(chapter.format(number, WORKS["holm93"], WORKS["varga"]) for number in (1, 2, 3))
    assert [each.reference for each in finder.find(text).citations] == [1, 3, 5]


def test_markdown_and_keys_that_are_author_and_year(finder):
    text = (
        "See [Holm *et al.*, 1990] and **Varga**'s (1993).\n\n## References\n\n"
        "- [Holm *et al.*, 1990] Anna Holm, Rolf Quist, and Oru Tesk. *Tides*. 1990.\n"
        "- [Varga, 1993] Peter Varga. *Ports*. 1993."
    )
    assert [each.reference for each in finder.find(text).citations] == [0, 1]


def test_authors_are_counted_where_only_the_first_is_inverted(finder):
    listed = (
        "Holm, A., and P. O’Dowd, 2010: Ebb. Harb. Stud., 1.\nHolm, A., P. "
        "Varga, R. Quist, and O. Tesk, 2010: Flood."
    )
    found = finder.find(f"(Holm et al. 2010; Holm and O’Dowd 2010)\n\nReferences\n{listed}").citations
    assert [(each.surnames, each.reference) for each in found] == [(("Holm",), 1), (("Holm", "O’Dowd"), 0)]
