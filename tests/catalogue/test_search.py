import random

import pytest

from bibscan.catalogue.search import Query, QueryError, search
from support.shelf import book, load

FOUND = {
    "gursel": "1.1 1.2 1.4 2.1 2.2",
    "ISIK": "1.2",
    "Is\u0327ık": "1.2",
    "hafen levante": "1.1",
    "salzstrassen": "2.3",
    "lev*": "1.1",
    '"salt and its"': "1.2",
    "„its salt“": "1.4",
    "salt -ayla": "1.2",
    "zoll OR levante": "1.1 2.1",
    'author:"nedim gursel"': "1.1 1.2 2.1 2.2",
    'author:"Gürsel, Ayla"': "1.4",
    "author:falk": "",
    "editor:falk": "1.3",
    "reviewer:nagy": "1.1",
    "title:wien": "",
    "place:leiden": "1.3",
    "gursel year:1985-1991": "1.2 1.4",
    "year:-1983": "1.3",
    "volume:2 -type:article": "2.2",
    "subject:D volume:1": "1.1 1.3",
    "komrumpf": "2.3",
    "kornrumph~": "2.3",
}


def found(engine, query):
    return [hit.id for hit in search(engine, query).hits]


def test_the_query_language(shelf):
    assert {text: " ".join(sorted(found(shelf, Query(text)))) for text in FOUND} == FOUND


def test_a_name_or_a_title_ranks_above_a_mere_mention(engine):
    load(
        engine,
        "1",
        [book(1, "Ott, Karl", "Salz"), book(2, "Ott, Karl", "Wien"), book(3, "Wien, Max", "Salz")],
    )
    assert found(engine, Query("wien")) == ["1.3", "1.2", "1.1"]


def test_a_search_without_hits_is_widened_and_says_so(shelf):
    results = search(shelf, Query("gursal"))
    assert (results.total, results.widened, results.near) == (5, True, ("gursel",))
    assert not search(shelf, Query("gursel")).widened


def test_sorting_paging_and_facets(shelf):
    results = search(shelf, Query(volumes=["1"], sort="newest"), offset=1, limit=2, facets=True)
    assert (results.total, [hit.year for hit in results.hits]) == (4, [1985, 1984])
    assert results.facets["decade"] == [(1980, 3), (1990, 1)]
    assert results.facets["type"] == [("monograph", 2), ("article", 1), ("collection", 1)]


def test_an_odd_query_gets_results_or_a_message(shelf):
    rng, answered = random.Random(0), 0
    pieces = [*"\"'*~-:()&|!\\%_^§\0\ud800 ", " OR ", " AND ", "NEAR", "NOT", "author:", "year:", "volume:"]
    pieces += ["salt", "1984", "9" * 30, "subject:", "number:", "ß", "中", " ", " "]
    for _ in range(300):
        try:
            answered += search(shelf, Query("".join(rng.choices(pieces, k=rng.randint(1, 8))))).total > 0
        except QueryError as error:
            assert str(error)
    assert answered > 10


@pytest.mark.parametrize(
    ("query", "status", "said"), [("isik", 0, "Salt and"), ("year:soon", 2, "1990-1995")]
)
def test_the_command(shelf, db_url, bibscan, query, status, said):
    result = bibscan("search", query, "--db", db_url)
    assert (result.exit_code, said in result.output) == (status, True)
