"""A student's first minutes, in Chromium against a real JupyterLab on loopback."""

import re
import urllib.error
import urllib.request

import nbformat
import pytest
from playwright.sync_api import expect

import course_lib as cl
from course_lib.export.cells import slides
from course_lib.support import resources
from tools.browser import jupyter_lab, run_all, scroll_to
from tools.slides import live_slides

FUNCTION = """def pca_var(changes, exposures, k, confidence):
    v, A = np.linalg.eigh(changes.cov())
    {}
    b = exposures.reindex(changes.columns).fillna(0) @ A
    return norm.ppf(confidence) * (b**2 * v)[:k].sum() ** 0.5
cl.check("3.pca_var", pca_var)"""


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    with jupyter_lab(tmp_path_factory.mktemp("student")) as printed:
        yield printed


def test_the_address_opens_the_first_lesson_and_needs_its_token(page, address):
    page.goto(address)
    expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(address.split("/lab")[0] + "/api/contents")


def open_lesson_03(page, address):
    page.goto(address.replace("00_start_here", "03_hull_pca_var") + "&reset")
    expect(page.get_by_role("heading", name="03 · Hull")).to_be_visible()
    return page.locator(".jp-NotebookPanel:visible")


def run_lesson_03(page, notebook):
    run_all(page)
    last = notebook.locator(".course-exercise", has_text="Exercise 3.hidden_book: not attempted")
    scroll_to(page, last)


def submit(page, cell, source):
    cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(source)
    page.keyboard.press("ControlOrMeta+Enter")


def test_a_prediction_hides_its_answer_and_replies_to_the_keyboard(page, address):
    notebook = open_lesson_03(page, address)
    cell = notebook.locator(".jp-CodeCell", has_text='cl.ask("3.full_var")')
    answer = notebook.get_by_text(re.compile(r"75\.1|21% too low")).filter(visible=True)
    for run in (False, True):
        if run:
            run_lesson_03(page, notebook)
        scroll_to(page, cell)
        cell.evaluate("element => element.scrollIntoView()")
        expect(cell).to_contain_text("About 61")
        expect(notebook.get_by_role("heading", name="Hedged against what?")).to_be_in_viewport()
        expect(answer).to_have_count(0)

    expect(cell).to_contain_text("not attempted")
    cell.get_by_role("button", name="A", exact=True).focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(cell.get_by_role("status")).to_contain_text("B: not yet. That is 59 / √0.956")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(cell.get_by_role("status")).to_contain_text("C: correct")
    expect(answer).to_have_count(0)
    cell.locator("xpath=following-sibling::*[1]").get_by_text("cells hidden").click()
    expect(answer.first).to_be_visible()


def test_lesson_03_from_run_all_to_right_answers(page, address):
    notebook = open_lesson_03(page, address)
    unrun = notebook.locator(".jp-CodeCell", has_text="Explorer: the VaR").locator(
        ".jp-OutputArea img"
    )
    scroll_to(page, unrun)
    run_lesson_03(page, notebook)

    explorer = notebook.locator(".course-explorer", has_text="Factors kept")
    scroll_to(page, explorer)
    before = explorer.locator("img").screenshot()
    source = explorer.locator("img").get_attribute("src")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(explorer.locator(".widget-readout").first).to_have_text("3")
    expect(explorer.locator("img")).not_to_have_attribute("src", source)
    assert explorer.locator("img").screenshot() != before

    cell = notebook.locator(".jp-CodeCell", has_text='cl.check("3.butterfly"')
    scroll_to(page, cell)
    for k, reply in [(2, "not yet. That is the two-factor VaR"), (3, "3.butterfly: correct")]:
        submit(
            page,
            cell,
            f"answer = cl.normal_var(hull.model({k}), {{'2Y': 5, '5Y': -10, '10Y': 5}}, "
            'specific=False)\ncl.check("3.butterfly", answer)',
        )
        expect(cell.locator(".course-exercise")).to_contain_text(reply)
    cell.get_by_role("button", name="Hint 1").press("Enter")
    expect(cell).to_contain_text("Follow Hull's sum")
    cell.get_by_role("button", name="Show solution").click()
    expect(cell.locator(".course-exercise pre")).to_contain_text("answer = 2.326")

    cell = notebook.locator(".jp-CodeCell", has_text='cl.check("3.pca_var"')
    scroll_to(page, cell)
    for line, replies in [
        ("A = A[:, 9]", ["stopped with an error", "Line 3, in pca_var", "A = A[:, 9]"]),
        ("pass", ["Trial 1 of 5", "You kept the smallest components", "It gave", "Due"]),
        ("v, A = v[::-1], A[:, ::-1]", ["3.pca_var: correct"]),
    ]:
        submit(page, cell, FUNCTION.format(line))
        for reply in replies:
            expect(cell.locator(".course-exercise")).to_contain_text(reply)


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
    scroll_to(page, notebook.locator(".course-exercise", has_text="20.filled_gap: not attempted"))
    scroll_to(page, notebook.get_by_role("button", name="Upload (0)"))
    expect(page.get_by_text("| Idle")).to_be_visible()

    for label in ("Error in one quote", "Days frozen"):
        scroll_to(page, explorer := notebook.locator(".course-explorer", has_text=label))
        source = explorer.locator("img").get_attribute("src")
        explorer.locator(".noUi-handle").first.press("ArrowRight")
        expect(explorer.locator("img")).not_to_have_attribute("src", source)

    scroll_to(page, notebook.locator("button.widget-upload"))
    with page.expect_file_chooser() as chooser:
        notebook.locator("button.widget-upload").click()
    chooser.value.set_files(tmp_path / "mías.csv")
    expect(notebook.locator("button.widget-upload")).to_contain_text("(1)")
    run_all(page)
    scroll_to(page, notebook.get_by_text("Read: 505 dates from 2019-01-02 to 2020-12-31, 2 series"))
    scroll_to(page, notebook.locator(".first-screen", has_text="An illustration, as no positions"))

    scroll_to(page, settings := notebook.locator(".cm-content", has_text="POSITIONS = None"))
    settings.click()
    page.keyboard.press("ControlOrMeta+End")
    page.keyboard.insert_text('\nPOSITIONS = {"Año $1$": 2e5, "<b>XOM</b>": 2e5}')
    run_all(page)
    scroll_to(page, screen := notebook.locator(".first-screen", has_text="Long 400,000"))
    var = 2.326348 * (200_000 * cl.returns(prices).sum(axis=1)).std()
    for text in (f"{var:,.0f}", *prices.columns):
        expect(screen.get_by_role("cell", name=text, exact=True)).to_be_visible()


def test_the_live_deck_fits_moves_a_slider_and_takes_an_answer(page, address):
    run_lesson_03(page, open_lesson_03(page, address))
    lesson = nbformat.read(resources.lessons()[3], 4).cells
    on_show = page.locator(".jp-deck-mod-visible")
    for slide, faults in zip(slides(lesson), live_slides(page, lesson), strict=True):
        assert faults == [], slide.title
        if slide.title.startswith("Scores are uncorrelated"):
            expect(on_show.locator("p", has_text="Hull keeps two:")).to_be_visible()
            expect(on_show.locator("p", has_text="terms simply add")).to_be_hidden()
        elif slide.title.startswith("How many factors"):
            explorer = on_show.locator(".course-explorer")
            source = explorer.locator("img").get_attribute("src")
            explorer.locator(".noUi-handle").first.drag_to(
                explorer.locator(".widget-readout").first
            )
            expect(explorer.locator("img")).not_to_have_attribute("src", source)
            expect(explorer).to_be_in_viewport(ratio=0.99)
            explorer.locator("img").click()
        elif slide.title.startswith("What went wrong"):
            question = on_show.locator(".course-question")
            question.get_by_role("button", name="B", exact=True).press("Enter")
            expect(question).to_contain_text("B: not yet")
            question.get_by_role("button", name="D", exact=True).click()
            expect(question).to_contain_text("D: correct")
            expect(question).to_be_in_viewport(ratio=0.99)
    page.keyboard.press("Shift+Escape")
    expect(page.locator("body")).not_to_have_attribute("data-jp-deck-mode", "presenting")
    expect(page.locator(".slide").filter(visible=True)).to_have_count(0)


def test_a_reports_decision_fits_one_screen_and_it_prints_on_a4(page, tmp_path):
    prices = cl.load("sp500_stocks").iloc[-600:, :40].add_suffix(" Corporation, ordinary shares")
    with pytest.warns(UserWarning, match="likely splits"):
        cl.report(prices, dict.fromkeys(prices, 1e8)).save(tmp_path / "report.html")
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("#faults")).to_be_visible()
    decision = page.locator("#decision").bounding_box()
    assert decision["y"] + decision["height"] < 720
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 5

    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert {(round(int(w), -1), round(int(h), -1)) for w, h in sizes} == {(590, 840)}
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # the 180 mm between the margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
