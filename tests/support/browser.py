"""Headless Chromium, and the site on loopback for it to visit."""

import shutil
import threading
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver.common.by import By
from werkzeug.serving import make_server

from support.background import wait_until


@contextmanager
def serving(app):
    server = make_server("127.0.0.1", 0, app, threaded=True)
    thread = threading.Thread(target=server.serve_forever, args=(0.05,))
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        thread.join()


class Browser(webdriver.Chrome):
    def __init__(self, downloads):
        driver = shutil.which("chromedriver")
        assert driver, "Chromium's driver is not installed; `make test` installs it"
        options = webdriver.ChromeOptions()
        # Its sandbox does not start as root. No name resolves, so nothing leaves the machine.
        for argument in ("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--disable-gpu"):
            options.add_argument(argument)
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        preferences = {"download.default_directory": str(downloads), "intl.accept_languages": "en"}
        options.add_experimental_option("prefs", preferences)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        super().__init__(options, webdriver.ChromeService(driver))
        self.downloads = downloads

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def one(self, selector):
        return self.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return [element.text for element in self.all(selector)]

    def control(self, text):
        """The first link, button or menu that shows this text."""
        controls = "//*[self::a or self::button or self::summary]"
        return self.find_element(By.XPATH, f'{controls}[contains(normalize-space(), "{text}")]')

    def follow(self, text):
        with self.leaving():
            self.control(text).click()

    @contextmanager
    def leaving(self):
        """Waits for the page to which the block leads."""
        self.execute_script("window.left = true")
        yield
        wait_until(lambda: self.execute_script("return !window.left && document.readyState == 'complete'"))
