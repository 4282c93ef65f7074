"""A student's first minutes, in Chromium against a real JupyterLab on loopback."""

import time
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

import course_lib as cl
from tools.browser import PATIENCE, jupyter_lab, run_all


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    with jupyter_lab(tmp_path_factory.mktemp("student")) as printed:
        yield printed


def scroll_to(page, target):
    """JupyterLab draws only the cells near the window, so scroll as a reader would."""
    window = page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer")
    window.evaluate("element => element.scrollTop = 0")
    deadline = time.monotonic() + PATIENCE
    while not target.is_visible():
        assert time.monotonic() < deadline, f"never saw {target}"
        window.evaluate(
            "e => e.scrollTop = e.scrollTop + e.clientHeight + 2 < e.scrollHeight"
            " ? e.scrollTop + 600 : 0"
        )
        page.wait_for_timeout(150)
    target.scroll_into_view_if_needed()


def test_the_address_opens_the_first_lesson_and_needs_its_token(page, address):
    page.goto(address)
    expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(address.split("/lab")[0] + "/api/contents")


def test_lesson_03_from_run_all_to_a_right_answer(page, address):
    page.goto(address.replace("00_start_here", "03_hull_pca_var") + "&reset")
    expect(page.get_by_role("heading", name="03 · Hull")).to_be_visible()
    notebook = page.locator(".jp-NotebookPanel:visible")
    unrun = notebook.locator(".jp-CodeCell", has_text="def draw_book").locator(".jp-OutputArea img")
    scroll_to(page, unrun)

    run_all(page)
    scroll_to(page, notebook.locator(".course-exercise", has_text="Exercise 3.3: not attempted"))

    explorer = notebook.locator(".course-explorer")
    scroll_to(page, explorer)
    before = explorer.locator("img").screenshot()
    source = explorer.locator("img").get_attribute("src")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(explorer.locator(".widget-readout").first).to_have_text("3")
    expect(explorer.locator("img")).not_to_have_attribute("src", source)
    assert explorer.locator("img").screenshot() != before

    cell = notebook.locator(".jp-CodeCell", has_text='cl.check("3.1"')
    scroll_to(page, cell)
    for k, reply in [(2, "not yet. That is the two-factor VaR"), (3, "Exercise 3.1: correct")]:
        cell.locator(".cm-content").click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(
            f"answer = cl.normal_var(hull.model({k}), {{'2Y': 5, '5Y': -10, '10Y': 5}}, "
            'specific=False)\ncl.check("3.1", answer)'
        )
        page.keyboard.press("ControlOrMeta+Enter")
        expect(cell.locator(".course-exercise")).to_contain_text(reply)
    cell.get_by_role("button", name="Hint 1").click()
    expect(cell).to_contain_text("Follow section 2")
    cell.get_by_role("button", name="Show solution").click()
    expect(cell.locator(".course-exercise pre")).to_contain_text("answer = 2.326")


def test_lesson_20_runs_on_an_uploaded_file(page, address, tmp_path):
    prices = cl.load("us_stocks_daily").loc["2019":"2020", ["KO", "XOM"]]
    prices.columns = ["Año $1$", "<b>XOM</b>"]
    prices.to_csv(
        tmp_path / "mías.csv", sep=";", decimal=",", date_format="%d.%m.%Y", encoding="cp1252"
    )
    page.goto(address.replace("00_start_here", "20_your_own_data") + "&reset")
    expect(page.get_by_role("heading", name="20 · Your own data")).to_be_visible()
    notebook = page.locator(".jp-NotebookPanel:visible")
    run_all(page)
    scroll_to(page, notebook.locator(".course-exercise", has_text="Exercise 20.3: not attempted"))

    scroll_to(page, notebook.locator("button.widget-upload"))
    with page.expect_file_chooser() as chooser:
        notebook.locator("button.widget-upload").click()
    chooser.value.set_files(tmp_path / "mías.csv")
    expect(notebook.locator("button.widget-upload")).to_contain_text("(1)")
    run_all(page)
    scroll_to(page, notebook.get_by_text("Read: 505 dates from 2019-01-02 to 2020-12-31, 2 series"))
    scroll_to(page, notebook.locator(".jp-OutputArea", has_text="Are these rates or prices?"))

    scroll_to(page, settings := notebook.locator(".cm-content", has_text="KIND = None"))
    settings.click()
    page.keyboard.press("ControlOrMeta+End")
    page.keyboard.insert_text('\nKIND = "prices"')
    run_all(page)
    sd = 2.326348 * (100_000 * cl.returns(prices).sum(axis=1)).std()
    scroll_to(page, notebook.get_by_role("cell", name=f"{sd:,.0f}", exact=True).first)
    expect(page.get_by_text("| Idle")).to_be_visible()
    scroll_to(page, notebook.locator(".course-exercise", has_text="Exercise 20.3: not attempted"))


def test_a_slider_moves_on_a_slide(page, address):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(address.replace("00_start_here", "03_hull_pca_var") + "&reset")
    notebook = page.locator(".jp-NotebookPanel:visible")
    run_all(page)
    scroll_to(page, notebook.locator(".course-exercise", has_text="Exercise 3.3: not attempted"))
    scroll_to(page, heading := page.get_by_role("heading", name="Explore"))
    heading.click()
    notebook.locator(".jp-NotebookPanel-toolbar [title*='Deck']").click()
    expect(page.locator("body")).to_have_attribute("data-jp-deck-mode", "presenting")
    expect(page.locator(".jp-deck-mod-visible").first).to_contain_text("Explore")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".jp-deck-mod-visible").last).to_contain_text("Try it")
    page.keyboard.press("ArrowRight")

    explorer = page.locator(".jp-deck-mod-visible .course-explorer")
    expect(explorer).to_be_in_viewport(ratio=0.99)
    expect(heading).to_be_hidden()
    source = explorer.locator("img").get_attribute("src")
    handle = explorer.locator(".noUi-handle").first
    handle.drag_to(explorer.locator(".widget-readout").first)
    expect(explorer.locator(".widget-readout").first).not_to_have_text("2")
    expect(explorer.locator("img")).not_to_have_attribute("src", source)
    expect(explorer).to_be_in_viewport(ratio=0.99)
    page.keyboard.press("Shift+Escape")
    expect(page.locator("body")).not_to_have_attribute("data-jp-deck-mode", "presenting")
