import re
import socket
from urllib.request import urlopen

import pytest
from lxml import html
from werkzeug.datastructures import MultiDict

from support.background import Background, wait_until

PASSWORD = "ein längeres Passwort"


def form_of(client, address, selector="//main//form"):
    return MultiDict(html.fromstring(client.get(address).text).xpath(selector)[0].form_values())


def sign_in(client, password=PASSWORD, address="/login"):
    return client.post(
        address, data={**form_of(client, "/login").to_dict(), "name": "AB", "password": password}
    )


@pytest.fixture
def app(catalogue, app_of):
    return app_of(catalogue, password=PASSWORD, hosts=("catalogue.example",))


def test_without_a_password_there_is_nothing_to_edit_with(library, app_of):
    app = app_of(library)
    assert [rule.rule for rule in app.url_map.iter_rules() if "POST" in rule.methods] == ["/list"]
    assert app.test_client().get("/edit/1.1").status_code == 404


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("[::1]:8000", 200),
        ("Catalogue.example", 200),
        ("localhost.other.example", 400),
    ],
)
def test_the_site_answers_to_its_own_names_only(app, host, status):
    response = app.test_client().get("/entries/1.1", headers={"Host": host})
    assert (response.status_code, "Levante" in response.text) == (status, status == 200)


def test_an_edit_needs_the_password_the_token_and_the_sites_own_form(app, catalogue):
    editor, stranger = app.test_client(), app.test_client()
    assert sign_in(stranger, "wrong").status_code == 403
    assert stranger.get("/edit/1.1").location == "/login?back=/edit/1.1"
    sign_in(editor)
    form, before = form_of(editor, "/edit/1.1"), catalogue.content()
    forged = form.copy()
    forged["token"] = form_of(stranger, "/login")["token"]
    refused = [
        stranger.post("/edit/1.1", data=forged),
        stranger.post("/corrections/1/undo", data=forged),
        editor.post("/edit/1.1", data=forged),
        editor.post("/edit/1.1", data=form, headers={"Origin": "http://localhost:81"}),
        editor.post("/edit/1.1", data=form, headers={"Sec-Fetch-Site": "same-site"}),
    ]
    assert {response.status_code for response in refused} == {403}
    assert catalogue.content() == before
    assert editor.post("/edit/1.1", data=form, headers={"Origin": "http://localhost"}).status_code == 303
    assert editor.get("/api/entries/1.1").json["status"] == "confirmed"
    editor.post("/logout", data=form)
    assert editor.get("/queue").status_code == 302


def test_guessing_is_slowed_down(app):
    client = app.test_client()
    assert [sign_in(client, str(guess)).status_code for guess in range(11)] == [403] * 10 + [429]


@pytest.mark.parametrize("address", ["//other.example", "/\\other.example", "https://other.example"])
def test_no_link_sends_a_visitor_to_another_site(app, address):
    client = app.test_client()
    assert client.post("/list", data={"add": "1.1", "back": address}).location == "/list"
    assert sign_in(client, address=f"/login?back={address}").location == "/queue"


def test_two_editors_cannot_overwrite_each_other_unnoticed(app):
    def edit(form, word):
        form.setlist("text", [text.replace("Häfen", word) for text in form.getlist("text")])
        return form

    one, other = app.test_client(), app.test_client()
    sign_in(one)
    sign_in(other)
    first, second = edit(form_of(one, "/edit/1.1"), "Inseln"), edit(form_of(other, "/edit/1.1"), "Küsten")
    assert one.post("/edit/1.1", data=first).status_code == 303
    refusal = other.post("/edit/1.1", data=second)
    shown = html.fromstring(refusal.text)
    assert refusal.status_code == 409
    assert "Inseln" in shown.get_element_by_id("stored").text
    assert "Die Küsten der Levante." in shown.xpath("//textarea/text()")
    assert "Inseln" in other.get("/api/entries/1.1").json["title"]
    other.post("/edit/1.1", data=MultiDict(shown.get_element_by_id("editor").form_values()))
    assert "Küsten" in other.get("/api/entries/1.1").json["title"]


def test_a_correction_that_has_lost_its_entry_is_listed_and_can_be_put_back(app, catalogue):
    editor = app.test_client()
    sign_in(editor)
    editor.post("/edit/2.5", data=form_of(editor, "/edit/2.5"))
    (catalogue.scans / "2/page_10.hocr").unlink()
    catalogue.run()
    [orphans] = html.fromstring(editor.get("/queue").text).xpath("//*[@id='orphans']")
    assert "Karten und Wege" in orphans.text_content()
    form = orphans.xpath(".//form")[0]
    editor.post(form.action, data=dict(form.form_values(), entry="2.3"))
    assert editor.get("/api/entries/2.3").json["title"] == "Karten und Wege"


def test_a_damaged_list_cookie_is_an_empty_list(app):
    client = app.test_client()
    client.set_cookie("list", "bm8gbGlzdA==")
    assert "Your list is empty" in client.get("/list").text


def test_serve_listens_on_loopback_and_is_read_only(library):
    with Background(library.folder, "serve", "--port", 0) as server:
        address = wait_until(lambda: re.search(r"http://127\.0\.0\.1:\d+/(?= \(read-only)", server.output))[0]
        with urlopen(f"{address}export?format=ris&q=gebirge&volume=1") as answer:
            assert "TI  - Briefe aus dem Gebirge" in answer.read().decode()


def test_serve_says_what_keeps_it_from_starting(library, bibscan, monkeypatch):
    monkeypatch.delenv("BIBSCAN_PASSWORD", raising=False)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        calls = {
            "needs a password": ("--db", library.db, "--edit"),
            "no such file": ("--db", "missing.sqlite"),
            "already in use": ("--db", library.db, "--port", taken.getsockname()[1]),
        }
        for cause, arguments in calls.items():
            refused = bibscan("serve", *arguments)
            assert (refused.exit_code, cause in refused.stderr) == (2, True)
