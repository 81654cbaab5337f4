import os
import shutil
from pathlib import Path

import pytest

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        found = [os.environ.get("CHROMIUM"), *map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))]
        found.append(playwright.chromium.executable_path)
        path = next((each for each in found if each and Path(each).exists()), None)
        if path is None:
            pytest.skip("needs Chromium: put it on the PATH, or name it in CHROMIUM")
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def opened(browser):
    """Opens a folder's report. The test fails on any console error, dialog or request for anything else."""
    troubles, pages = [], []

    def opened(folder, width=1200):
        address = (folder / "report.html").resolve().as_uri()
        pages.append(page := browser.new_page(viewport={"width": width, "height": 800}))
        page.set_default_timeout(120_000)
        page.on("console", lambda message: message.type in ("error", "warning") and troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(str(error)))
        page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url != address and troubles.append(request.url))
        page.goto(address)
        return page

    yield opened
    for page in pages:
        page.close()
    assert troubles == []
