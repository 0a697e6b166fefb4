"""The report in Chromium, opened from a file."""

import os
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from fermigibbs.crosscheck.report.page import render

pytestmark = pytest.mark.xdist_group("browser")

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
# Playwright already switches off the browser's background traffic, and its sandbox.
FLAGS = ["--disable-gpu", "--disable-quic"]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
# The labels of the graph that leave their boxes.
SPILT = """[...document.querySelectorAll('.node text')].filter(text => {
    const label = text.getBBox(), box = text.parentNode.querySelector('rect').getBBox();
    return label.x < 0 || label.x + label.width > box.width || label.y + label.height > box.height;
}).map(text => text.textContent)"""
# How an element's outline is drawn, colour aside.
OUTLINE = """element => {
    const style = getComputedStyle(element);
    if (element.tagName == 'rect') return style.strokeWidth + style.strokeDasharray;
    return style.borderWidth + style.borderStyle;
}"""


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
        assert page.evaluate(SPILT) == []
        assert 300 < page.locator("figure svg").first.bounding_box()["width"] < width
    assert page.inner_text("#hamiltonian") == audit.hamiltonian
    assert page.locator("img, script").count() == 0

    page.click('.graph a[href="#claim-4.8"]')
    assert page.inner_text(":target h3").startswith("Lemma 4.8")

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 670, "height": 1000})
    assert page.locator(".graph svg").bounding_box()["width"] <= 670
    assert (requests, complaints) == ([path.as_uri()], [])


@pytest.fixture
def whole_page(browser, tmp_path, staged_audit):
    """Lemma 3.1 is shown as proved in part, so that each extent occurs."""
    claims = [
        replace(r, claim=replace(r.claim, covers="One clause.")) if r.id == "3.1" else r
        for r in staged_audit.claims
    ]
    path = tmp_path / "report.html"
    path.write_bytes(render(replace(staged_audit, claims=tuple(claims)), ""))
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(path.as_uri())
    return page


def test_proved_in_part_and_checked_differ_without_colour(whole_page):
    in_table = 'tr:has(td > a[href="#claim-{}"]) .extent'
    for place in (in_table, '.graph a[href="#claim-{}"] rect'):
        shown = [whole_page.locator(place.format(id)) for id in ("3.2", "3.1", "exact-cost")]
        assert len({element.evaluate(OUTLINE) for element in shown}) == 3, place


def test_the_sides_of_a_claim_stand_abreast_and_stack_on_a_phone(whole_page):
    def corners():
        sides = (f'[id="claim-4.8"] .{side}' for side in ("restated", "in-coq"))
        return [whole_page.locator(side).bounding_box() for side in sides]

    ours, coq = corners()
    assert ours["y"] == coq["y"] and ours["x"] + ours["width"] <= coq["x"]
    whole_page.set_viewport_size({"width": 375, "height": 800})
    ours, coq = corners()
    assert ours["x"] == coq["x"] and ours["y"] + ours["height"] <= coq["y"]


def test_on_a_phone_each_cell_keeps_its_heading(whole_page):
    whole_page.set_viewport_size({"width": 375, "height": 800})
    cells = whole_page.locator('tr:has(td > a[href="#claim-4.8"]) td[data-heading]')
    labels = cells.evaluate_all("cells => cells.map(c => getComputedStyle(c, '::before').content)")
    headings = whole_page.locator("table.verdicts").first.locator("th").all_text_contents()[1:]
    assert [label.strip('": ') for label in labels] == headings


def test_a_term_and_a_name_in_coq_lead_to_their_definitions(whole_page):
    whole_page.locator('[id="claim-1.1"] .restated a.term').first.click()
    assert whole_page.locator("#terms dt:target").count() == 1
    link = whole_page.locator('[id="claim-4.8"] .in-coq pre a').first
    name = link.inner_text()
    link.click()
    assert name in whole_page.inner_text("#coq :target")
