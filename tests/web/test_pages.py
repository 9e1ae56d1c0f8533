import random
import re
from io import BytesIO
from pathlib import Path
from urllib.parse import parse_qs, quote, urljoin, urlsplit

import pytest
from jinja2 import Environment
from lxml import html
from PIL import Image
from sqlalchemy import text

import bibscan.web
from bibscan.load.connection import open_database, writing
from bibscan.load.stage import load_volume
from bibscan.profile import Profile
from bibscan.records.citation import Citation
from bibscan.records.entry import Entry
from bibscan.records.volume import Passage, Volume
from bibscan.web.language import wording
from support.projects import HOSTILE_TITLE, ODD_VOLUME


@pytest.fixture
def visitor(library, app_of):
    return app_of(library, resolver="https://library.example/find?site=1").test_client()


@pytest.fixture
def visitor_of_each_database(catalogue, db_url, app_of):
    catalogue.db = db_url
    catalogue.run()
    return app_of(catalogue).test_client()


def page(client, address, **options):
    response = client.get(address, **options)
    assert response.status_code == 200, address
    return html.fromstring(response.text)


def words(elements):
    return [" ".join(element.text_content().split()) for element in elements]


def hits(client, address):
    return words(page(client, address).xpath("//ol[@class='hits']//span[@class='code']"))


def test_every_link_leads_somewhere_and_every_entry_is_reached(visitor_of_each_database, library):
    waiting, seen = ["/"], {"/"}
    while waiting:
        address = waiting.pop()
        response = visitor_of_each_database.get(address)
        assert response.status_code == 200, address
        if response.mimetype == "text/html":
            document = html.fromstring(response.text)
            assert not document.xpath("//script")
            for link in document.xpath(
                "//a[not(@rel='nofollow' or @lang)]/@href | //img/@src | //link/@href"
            ):
                target = urljoin(address, link).partition("#")[0]
                if target.startswith("/") and "start=" not in target and target not in seen:
                    seen.add(target)
                    waiting.append(target)
    assert sum(address.startswith("/entries/") for address in seen) == len(library.entries())
    assert {address.split("/")[1] for address in seen} >= {"subjects", "persons", "journals", "scans", "runs"}


def test_an_odd_request_gets_results_or_a_message(visitor_of_each_database):
    chance = random.Random(3)
    pieces = [
        *"\"'*:()-\\%_&|!<>\0 ",
        "OR",
        "author:",
        "year:",
        "ışık",
        "9" * 30,
        "1990",
        "../",
        "\U0010ffff",
    ]
    routes = [
        "/search",
        "/api/search",
        "/export",
        "/persons",
        "/volumes/3",
        "/entries/",
        "/subjects/",
        "/runs/",
    ]
    names = ["q", "q", "q", "page", "from", "to", "sort", "type", "volume", "start", "id", "person", "size"]
    statuses = set()
    for _ in range(250):
        odd, route = "".join(chance.choices(pieces, k=chance.randrange(1, 5))), chance.choice(routes)
        address = (
            route + quote(odd)
            if route.endswith("/")
            else f"{route}?format=ris&{chance.choice(names)}={quote(odd)}"
        )
        response = visitor_of_each_database.get(address)
        response.get_data()
        statuses.add(response.status_code)
    assert statuses == {200, 400, 404}


def test_results_are_filtered_sorted_and_paged(visitor):
    assert hits(visitor, "/search?q=isik&from=1990&to=1992&sort=newest") == ["3.22", "3.21", "3.20"]
    assert hits(visitor, "/subjects/D?page=2") == ["3.22", "3.23", "3.24"]
    assert hits(visitor, "/volumes/2?type=article") == ["2.2", "2.4", "2.6"]
    assert "expected a year" in visitor.get("/search?q=year:soon").text


def test_an_entry_shows_its_links_in_both_directions_and_later_reviews(visitor):
    book = page(visitor, "/entries/1.5").find_class("connections")[0]
    assert words(book.xpath("h2")) == ["Reviews and reports", "Contents", "Repeated in"]
    assert [link for link in book.xpath(".//@href") if "/entries/" in link] == [
        f"/entries/{name}" for name in ("3.1", "2.4", "3.1")
    ]
    assert words(page(visitor, "/entries/2.4").xpath("//cite/a[@href='/entries/1.5']")) == [
        "Briefe aus dem Gebirge"
    ]


def test_an_entry_shows_where_it_is_cited(catalogue, app_of):
    sentence = "Salt was dear (Ay 1990)."
    article = Volume(
        "paper",
        entries=(Entry("Ay, S. 1990. Salt.", "paper.1", "paper"),),
        passages=(Passage("body", sentence),),
        citations=(Citation(0, 15, 22, "Ay 1990", sentence, "paper.1"),),
    )
    with open_database(catalogue.db) as engine:
        load_volume(engine, article, "key", Profile.load("generic"))
    entry = page(app_of(catalogue).test_client(), "/entries/paper.1")
    assert words(entry.xpath("//q | //mark")) == [sentence, "Ay 1990"]


def test_coins_and_the_library_link_describe_the_work(visitor):
    entry = page(visitor, "/entries/2.2")
    coins = parse_qs(entry.find_class("Z3988")[0].get("title"))
    assert {
        key: coins[f"rft.{key}"][0] for key in ("genre", "atitle", "jtitle", "volume", "spage", "aulast")
    } == {
        "genre": "article",
        "atitle": "The caravan roads in winter",
        "jtitle": "ZfK",
        "volume": "8",
        "spage": "1",
        "aulast": "Orhan",
    }
    [link] = entry.xpath("//a[starts-with(@href, 'https://library.example/find')]/@href")
    assert parse_qs(urlsplit(link).query) == coins | {"site": ["1"], "url_ver": ["Z39.88-2004"]}


def test_entry_text_stays_text(visitor):
    entry = page(visitor, f"/entries/{quote(ODD_VOLUME)}.1")
    assert words(entry.xpath("//h1")) == [HOSTILE_TITLE]
    assert parse_qs(entry.find_class("Z3988")[0].get("title"))["rft.btitle"] == [HOSTILE_TITLE]


def test_the_crop_is_the_entry_and_no_other_file_is_served(catalogue, app_of):
    visitor = app_of(catalogue).test_client()
    crop, whole = (Image.open(BytesIO(visitor.get(f"/scans/{kind}/0/1.3").data)) for kind in ("crop", "page"))
    assert crop.height < whole.height / 2
    assert crop.getextrema()[0] < 100
    assert visitor.get("/scans/crop/0/2.1").status_code == 404
    for image in ("../scans/1/page_1.png", "preprocess/../../scans/1/page_1.png", "preprocess/gone.png"):
        with open_database(catalogue.db) as engine, writing(engine) as connection:
            connection.execute(text("UPDATE pages SET image = :image"), {"image": image})
        assert visitor.get("/scans/page/0/1.3").status_code == 404


def test_the_api_gives_json(visitor):
    found = visitor.get("/api/search?q=author:isik&sort=oldest&size=2&page=2").json
    assert (found["total"], [entry["id"] for entry in found["entries"]]) == (23, ["3.4", "3.5"])
    entry = visitor.get("/api/entries/3.4").json
    assert [subject["code"] for subject in entry["subjects"]] == ["D", "DA"]
    assert entry["persons"][0]["name"] == "Işık, Nur"
    assert visitor.get("/api/persons?start=Iş").json["persons"][0]["mentions"] == 23
    assert visitor.get("/api/journals").json["journals"][0]["name"] == "ZfK"
    assert visitor.get("/api/subjects").json["subjects"][1]["children"][0]["entry_count"] == 23
    assert visitor.get("/api/volumes").json["volumes"][0] == {"name": "1", "entry_count": 6, "page_count": 2}
    assert visitor.get("/api/entries/9.9").json == {"error": "There is nothing at this address."}


def test_the_report_of_a_run_plots_each_page(visitor):
    report = page(visitor, page(visitor, "/runs").xpath("//td/a/@href")[0])
    pages = [
        title.partition(":")[0] for title in words(report.xpath("(//svg)[1]/g[@class='reading']//title"))
    ]
    assert len(set(pages)) == 2


def test_the_language_follows_the_browser_until_one_is_chosen(visitor):
    german = {"headers": {"Accept-Language": "de-AT,de;q=0.9"}}
    assert words(page(visitor, "/volumes", **german).xpath("//h1")) == ["Bände"]
    visitor.get("/?lang=en")
    assert words(page(visitor, "/volumes", **german).xpath("//h1")) == ["Volumes"]


def test_every_message_has_its_german():
    folder, jinja = Path(bibscan.web.__file__).parent, Environment(extensions=["jinja2.ext.i18n"])
    used = set()
    for path in folder.glob("templates/*.html"):
        for *_, found in jinja.extract_translations(path.read_text()):
            used.update(filter(None, [found] if isinstance(found, str) else found))
    for path in folder.rglob("*.py"):
        used.update(found for _, found in re.findall(r"""gettext\(\s*(["'])(.+?)\1""", path.read_text()))
    assert used == wording("de")["messages"].keys()
    for name in ("ta", "generic"):
        manifest = Profile.load(name).manifest
        assert {*manifest.fields, *manifest.types} <= wording("de")["terms"].keys()


def test_a_database_that_is_down_gets_a_message_and_is_used_again_when_it_is_back(
    catalogue, postgres, app_of
):
    catalogue.db = postgres.new_database()
    visitor = app_of(catalogue).test_client()
    postgres.stop()
    try:
        assert visitor.get("/").status_code == 503
    finally:
        postgres.start()
    assert visitor.get("/").status_code == 200


def test_a_broad_search_stops_counting_until_it_is_asked_for_all(library, app_of, monkeypatch):
    monkeypatch.setattr("bibscan.web.pages.search.MOST_COUNTED", 21)
    visitor = app_of(library).test_client()
    hurried = visitor.get("/search?q=register").text
    assert "More than 21 entries" in hurried and "1970–1979" not in hurried
    assert (hurried.count('<li id="hit-'), 'href="?q=register&amp;all=1"' in hurried) == (20, True)
    for whole in ("&all=1", "&page=2"):
        page = visitor.get(f"/search?q=register{whole}").text
        assert "23 entries" in page and "1970–1979" in page
