"""The report in Chromium, opened from a file."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from fermigibbs.crosscheck.report.page import render

pytestmark = pytest.mark.xdist_group("browser")

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
# Playwright already switches off the browser's background traffic, and its sandbox.
FLAGS = ["--disable-gpu", "--disable-quic"]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"no Chromium on PATH (looked for {', '.join(BROWSERS)})")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.mark.parametrize("which", ["users_audit", "staged_audit"])
def test_the_page_stands_alone_fits_and_keeps_names_as_text(browser, tmp_path, request, which):
    audit = request.getfixturevalue(which)
    path = tmp_path / "report.html"
    path.write_bytes(render(audit, audit.command()))
    page, requests, complaints = browser.new_page(), [], []
    page.on("request", lambda sent: requests.append(sent.url))
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: complaints.append(what))
    page.goto(path.as_uri())

    for width in (1280, 375):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(OVERFLOW) == 0
        assert 300 < page.locator("figure svg").first.bounding_box()["width"] < width
    assert page.inner_text("#hamiltonian") == audit.hamiltonian
    assert page.locator("img, script").count() == 0

    page.click('.graph a[href="#claim-4.8"]')
    assert page.inner_text(":target h3").startswith("Lemma 4.8")

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 670, "height": 1000})
    assert page.locator(".graph svg").bounding_box()["width"] <= 670
    assert (requests, complaints) == ([path.as_uri()], [])
