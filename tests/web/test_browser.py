"""The site as people use it, in Chromium."""

from urllib.parse import quote

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from support.background import wait_until
from support.browser import Browser, serving
from support.projects import HOSTILE_TITLE, ODD_VOLUME

SELECT_WORDS = """
    const words = arguments[0];
    const spans = [...document.querySelectorAll("#preview span")];
    const node = spans.find(s => s.textContent.includes(words)).firstChild;
    const start = node.data.indexOf(words);
    getSelection().setBaseAndExtent(node, start, node, start + words.length);
"""


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("downloads")) as browser:
        yield browser


@pytest.fixture
def browser(chromium, catalogue, app_of):
    with serving(app_of(catalogue, password="a long password")) as address:
        chromium.resize(1200, 900)
        chromium.home = address
        chromium.get(address)
        yield chromium
        chromium.delete_all_cookies()
    assert chromium.get_log("browser") == []


def sign_in_to_correct(browser, entry_id):
    browser.get(f"{browser.home}/edit/{entry_id}")
    with browser.leaving():
        browser.one("[name=name]").send_keys("AB", Keys.TAB, "a long password", Keys.ENTER)


def test_searching_by_keyboard_leads_to_an_entry_and_its_scan(browser):
    with browser.leaving():
        browser.one("[autofocus]").send_keys("muhlen", Keys.ENTER)
    with browser.leaving():
        browser.one(".hits a").send_keys(Keys.ENTER)
    assert browser.texts("h1") == ["Mühlen und Märkte"]
    assert browser.one(".scan img").get_property("naturalWidth") > 300
    browser.follow("Back to the list")
    assert browser.texts("#total") == ["1 entry"]


def test_browsing_filtering_and_paging_in_german(browser):
    browser.follow("Deutsch")
    browser.follow("Sachgebiete")
    browser.follow("Quellen")
    browser.follow("Weiter")
    assert browser.texts(".hits .code") == ["3.22", "3.23", "3.24"]
    browser.follow("1970–1979")
    assert browser.texts("#total") == ["8 Einträge"]
    browser.follow("Personen")
    browser.follow("Nagy, Eva")
    assert browser.texts(".hits .code") == ["2.1", "3.1"]


def test_my_list_is_exported(browser):
    browser.get(f"{browser.home}/volumes/2")
    for name in ("2.3", "2.5", "2.1"):
        with browser.leaving():
            browser.one(f"[name=add][value='{name}']").click()
    browser.follow("My list (3)")
    with browser.leaving():
        browser.one("[name=remove][value='2.5']").click()
    browser.control("Export").click()
    browser.control("BibTeX").click()
    file = browser.downloads / "entries.bib"
    saved = wait_until(lambda: file.exists() and file.read_text())
    assert [line for line in saved.splitlines() if line.startswith("@")] == ["@book{2.3,", "@book{2.1,"]


def test_a_correction_shows_everywhere_outlasts_a_run_and_can_be_undone(browser, catalogue):
    before = catalogue.entries()["2.5"]
    sign_in_to_correct(browser, "2.5")
    browser.all("textarea")[2].send_keys(Keys.END, " Ein Atlas.")
    browser.execute_script(SELECT_WORDS, "Ein Atlas.")
    browser.one("#marker [data-label=comment]").click()
    Select(browser.one("[name=type]")).select_by_value("collection")
    browser.follow("Save and stay")
    catalogue.run(volumes=["2"], redo_from="ocr")
    after = catalogue.entries()["2.5"]
    fields = {label: after["text"][start:end] for start, end, label in after["spans"]}
    assert (after["type"], fields["title"], fields["comment"]) == (
        "collection",
        "Karten und Wege.",
        "Ein Atlas.",
    )
    browser.get(f"{browser.home}/search?q=atlas")
    browser.follow("Karten und Wege")
    browser.follow("Correct")
    assert "AB · Mended" in browser.one(".history").text
    browser.follow("Undo")
    assert catalogue.entries()["2.5"] == before


def test_entries_are_merged_split_and_confirmed(browser, catalogue):
    before = catalogue.entries()
    sign_in_to_correct(browser, "2.1")
    browser.follow("Merge with the next entry")
    assert "2.2" not in catalogue.entries()
    row = next(area for area in browser.all("textarea") if area.get_property("value").startswith("2."))
    with browser.leaving():
        row.find_element("xpath", "../button").click()
    assert [entry["text"] for entry in catalogue.entries().values()] == [
        entry["text"] for entry in before.values()
    ]
    browser.follow("To check")
    waiting = len(browser.all(".hits a"))
    browser.follow("Gärten am Strom")
    browser.follow("It is right now")
    browser.follow("To check")
    assert len(browser.all(".hits a")) == waiting - 1


def test_enter_cuts_a_row_in_two(browser):
    sign_in_to_correct(browser, "2.5")
    browser.all("textarea")[2].send_keys(Keys.HOME, Keys.RIGHT * len("Karten"), Keys.ENTER)
    assert [area.get_property("value") for area in browser.all("textarea")][2:4] == ["Karten", "und Wege."]


def test_no_page_is_wider_than_a_phone_and_entry_text_stays_text(browser):
    browser.resize(360, 740)
    sign_in_to_correct(browser, "1.2")
    odd = f"{quote(ODD_VOLUME)}.1"
    for path in ("", "search?lang=de", "persons", "runs", "queue", "entries/1.2", "edit/1.2", f"edit/{odd}"):
        browser.get(f"{browser.home}/{path}")
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 360, path
    assert HOSTILE_TITLE in browser.one("#preview").text
