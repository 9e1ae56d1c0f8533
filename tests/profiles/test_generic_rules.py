import pytest

from bibscan.profile import Profile
from bibscan.segment.stage import Segmentation
from support.marked import marked, unmarked

REFERENCES = {
    "article": [
        "<author>Abernethy, R., & Quiroga, T. <date>(1991). <title>Pilots, tolls and the price of herring. "
        "<container>Journal of Coastal History, <volume>12(3), <pages>33-58. <doi>doi:10.1000/jch.12.33",
        "<number>[4] <author>R. Abernethy and T. Quiroga, <title>“Tides in narrow harbours,” "
        "<container>J. Coast. Phys., <volume>vol. 7, no. 2, <pages>pp. 101-119, <date>March 1994.",
    ],
    "book": [
        "<author>Delacroix, Maëlle. <title>Les phares et leurs gardiens. <location>Paris: "
        "<publisher>Éditions du Sillage, <date>1998.",
        "<author>Abernethy, Ruth <date>(1987): <title>Häfen der Nordsee. <edition>2. Aufl. "
        "<location>Hamburg.",
    ],
    "chapter": [
        "<author>Bergström, L. <date>(2003). <title>Reading a ship's log. <editor>In P. Oakeshott (Ed.), "
        "<container>Sources for Maritime Historians <pages>(pp. 101-127). "
        "<location>London: <publisher>Tidewater Books.",
    ],
    "thesis": [
        "<author>T. Quiroga. <title>Harbour dues in the age of sail. <genre>PhD thesis, "
        "<institution>University of Leith, <date>1989.",
    ],
}


@pytest.mark.parametrize("method", ["mln", "hybrid"])
def test_the_usual_styles(method):
    expected = [(kind, reference) for kind in REFERENCES for reference in REFERENCES[kind]]
    found = Segmentation(Profile.load("generic"), method).entries([unmarked(it) for _, it in expected])
    assert [(entry.type, marked(entry)) for entry in found] == expected
