"""Draws the README's picture from the report of `hospital`: python docs/make_picture.py"""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import labfed

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    labfed.run("hospital", out=folder, deploy="inline")
    browser = playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
    )
    page = browser.new_page(viewport={"width": 900, "height": 900}, device_scale_factor=1.5)
    page.goto(Path(folder, "report.html").as_uri())
    chart = page.locator("figure", has=page.get_by_text("histology: from collection to result", exact=True))
    chart.screenshot(path=Path(__file__).with_name("where-the-time-goes.png"))
