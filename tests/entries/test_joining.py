import pytest

from support.invented_texts import split


def joined(broken, elsewhere="nothing"):
    paragraphs = [
        f"1. Varga, E. On {broken} today. Kiel, 1999.",
        f"2. Varga, E. On {elsewhere} now. Kiel, 2001.",
    ]
    return (
        split(paragraphs).entries[0].text.removeprefix("1. Varga, E. On ").removesuffix(" today. Kiel, 1999.")
    )


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("Jahr-\nhundert", "Jahrhundert"),
        ("Jahr¬\nhundert", "Jahrhundert"),
        ("FAIR-\nWEATHER", "FAIRWEATHER"),
        ("Mac-\nAlpine", "MacAlpine"),
        ("Fairweather-\nVarga", "Fairweather-Varga"),
        ("309-\n315", "309-315"),
        ("309–\n315", "309–315"),
        ("XVIII-\nXIX", "XVIII-XIX"),
        ("Anw.-\nGesch.", "Anw.-Gesch."),
        ("Sprach-\nund Kulturgeschichte", "Sprach- und Kulturgeschichte"),
        ("nineteenth-\ncentury", "nineteenth-century"),
        ("self-\ngovernment", "self-government"),
        ("long-\nest", "longest"),
        ("osmanisch-\ntürkische", "osmanisch-türkische"),
        ("Tisch-\nlerei", "Tischlerei"),
        ("Divan-\nı", "Divan-ı"),
        ("tolls -\nand", "tolls - and"),
        ("Varga/\nIturbe", "Varga/Iturbe"),
        ("http://example.org/toll-\nbooks", "http://example.org/toll-books"),
        ("http://example.org/\ntolls", "http://example.org/tolls"),
        ("http://example.\norg/tolls", "http://example.org/tolls"),
        ("http://example.org/\nSeen", "http://example.org/ Seen"),
    ],
)
def test_line_ends(broken, whole):
    assert joined(broken) == whole


def test_the_volumes_own_spelling_decides():
    assert joined("toll-\nkeepers", elsewhere="toll-keepers") == "toll-keepers"
    assert joined("self-\nhood", elsewhere="selfhood") == "selfhood"
    assert joined("Gr-\nund", elsewhere="Grund") == "Grund"


def test_a_volume_that_never_divides_words_keeps_its_hyphens():
    assert (
        joined("toll-\nkeepers", elsewhere="Kiel-\nWien, Ay-\nSu, Rhein-\nMain, Nord-\nOst") == "toll-keepers"
    )


def test_styles_gaps_and_regions_follow_the_text():
    [entry] = split(
        ["7.\t<sc>Fair-</sc>\n<sc>weather</sc>, Ann\t<i>Tolls and</i>\n<i>tides</i>. Kiel, 1999."]
    ).entries
    assert entry.text == "7. Fairweather, Ann\tTolls and tides. Kiel, 1999."
    assert [(entry.text[a:b], style) for a, b, style in entry.styles] == [
        ("Fairweather", "smallcaps"),
        ("Tolls and tides", "italic"),
    ]
    assert [entry.text[region.start : region.end] for region in entry.regions] == [
        "7. Fair",
        "weather, Ann\tTolls and",
        "tides. Kiel, 1999.",
    ]
