import random
import textwrap

import pytest

FAMILIES = [
    "Aberg",
    "Brisk",
    "Corvin",
    "Dahl",
    "Eckel",
    "Falk",
    "Grell",
    "Holm",
    "Ivar",
    "Jessen",
    "Kroll",
    "Lenz",
    "Moss",
    "Nagel",
    "Oruk",
]
STYLES = [
    "{0}, A., & {1}, P. ({year}). {title}. In R. {2} (Ed.), Northern Harbours (pp. 1-20). Leith: Mole.",
    "{0} AB, {1} P, {2} R ({year}) {title}. Harb Stud 12:101-119",
    "{upper}, Anna; {1}, Pedro. {title}. Revista dos Portos, Santos, v. 3, p. 1-9, "
    "{year}. Disponível em: https://example.org/{1}. Acesso em: 3 maio 2020.",
    "{0}, Anna/{1}, Peter: {title}. In: {2}, Rolf (Hg.): Häfen. Kiel {year}, S. 5-19.",
    "{upper} Anne, {year}, {title}, Paris, Éditions du Quai, 212 p.",
    "A. {0} and P. {1}. {title}. Harbour Studies, 4(2):1-20, {year}.",
]
LAYOUTS = {
    "wrapped": lambda each: textwrap.fill(each, 70, break_on_hyphens=False) + "\n",
    "hanging": lambda each: textwrap.fill(each, 50, subsequent_indent="   ") + "\n",
    "spaced": lambda each: textwrap.fill(each, 60) + "\n\n",
    "one a line": lambda each: each + "\n",
    "bullets": lambda each: f"- {each}\n",
}


def invented(style, seed):
    chance = random.Random(seed)
    words = [
        "tides",
        "silt",
        "piers",
        "Baltic",
        "harbour",
        "trade",
        "Leith",
        "winter",
        "of",
        "and",
        "the",
        "in",
        "early",
        "modern",
        "pilots",
    ]
    return [
        style.format(
            family,
            *chance.sample(FAMILIES, 2),
            upper=family.upper(),
            year=chance.randint(1950, 2019),
            title="The " + " ".join(chance.choices(words, k=chance.randint(2, 14))) + " question",
        )
        for family in FAMILIES
    ]


def listed(finder, text):
    return ["".join(text[start:end].split()) for start, end in finder.find(text).references]


def squeezed(references):
    return ["".join(each.split()) for each in references]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("style", STYLES)
def test_a_list_is_split_whatever_its_style_and_layout(finder, style, layout):
    for seed in range(3):
        references = invented(style, seed)
        text = "Ports silt up.\n\nReferences\n" + "".join(map(LAYOUTS[layout], references))
        assert listed(finder, text) == squeezed(references)


@pytest.mark.parametrize("style", STYLES)
def test_a_list_is_split_even_without_line_breaks(finder, style):
    references = invented(style, 0)
    assert listed(finder, "Ports silt up. References " + " ".join(references)) == squeezed(references)


@pytest.mark.parametrize(
    "heading",
    [
        "7. REFERENCES",
        "Literaturverzeichnis",
        "## Références bibliographiques",
        "REFERENCIAS:",
        "R E F E R E N C E S",
        "",
    ],
)
def test_headings_of_any_form_or_none(finder, heading):
    references = invented(STYLES[0], 0)
    assert listed(finder, f"Ports silt up.\n\n{heading}\n" + "\n".join(references)) == squeezed(references)


@pytest.mark.parametrize(
    "after",
    [
        "Appendix A\nThe data of 1990.",
        "Recebido em 3 de maio de 2020",
        "\nThe author is a pilot who has long lived in a port.",
    ],
)
def test_what_follows_the_list_is_no_part_of_it(finder, after):
    references = invented(STYLES[0], 0)
    assert listed(finder, "References\n" + "\n".join([*references, after])) == squeezed(references)


def test_the_heading_in_a_table_of_contents_or_over_prose_opens_no_list(finder):
    prose = (
        "Many have written on the ports since Holm (1990) first did so, and "
        "few of them agree with one another.\n" * 3
    )
    references = invented(STYLES[0], 0)
    text = f"Contents\nLiterature\nReferences\n\nLiterature\n{prose}\nReferences\n" + "\n".join(references)
    assert listed(finder, text) == squeezed(references)


def test_numbers_inside_a_numbered_list_and_a_missing_one_do_not_mislead(finder):
    references = [
        "1. Holm A. Tides. Harb Stud, vol.\n2. 1990.",
        "2. Varga P. Ports, no.\n7. Leith; 1991.",
        "4. Oruk T. Piers. 1992.",
    ]
    assert listed(finder, "References\n" + "\n".join(references)) == squeezed(references)


def test_any_text_gives_ordered_stretches_inside_it(finder):
    chance = random.Random(3)
    pieces = [
        *"()[],.;:—-¹ ",
        "\n",
        "\n\n",
        "\nReferences\n",
        "Holm",
        "Holm, A.",
        "et al.",
        "1990",
        "1990a",
        "1.",
        "[1]",
        "and",
        "in press",
        "van",
    ]
    for _ in range(1500):
        text = "".join(
            piece + " " * (chance.random() < 0.6) for piece in chance.choices(pieces, k=chance.randint(0, 45))
        )
        found = finder.find(text)
        edges = [edge for span in found.references for edge in span]
        assert edges == sorted(edges), text
        assert all(
            start < end <= len(text) for start, end in (*found.references, *(c.span for c in found.citations))
        ), text
        assert found.citations or found.undated or found.notice
