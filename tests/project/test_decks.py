"""The exported decks, in Chromium with no network."""

import re

import pytest
from playwright.sync_api import expect

from course_lib.support import resources
from course_lib.support.resources import name_of
from tools.slides import EXPORTED, exported_slides

HULL = "03_hull_pca_var.slides.html"


def open_at(page, site, title, name=HULL, query=""):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto((site / name).as_uri() + query)
    page.wait_for_function("Reveal.isReady()")
    page.evaluate(
        "t => Reveal.slide(Reveal.getSlides().findIndex(s => s.textContent.includes(t)))", title
    )


@pytest.mark.parametrize("path", resources.notebooks(), ids=lambda path: path.stem)
def test_every_slide_fits_and_its_formulas_are_drawn(offline, site, path):
    deck = site / name_of(path).replace(".ipynb", ".slides.html")
    faults = dict(enumerate(exported_slides(offline, deck.as_uri()), 1))
    assert len(faults) >= 6
    assert {slide: found for slide, found in faults.items() if found} == {}
    texts = offline.locator(".step.text, .notes").all_text_contents()
    assert [text for text in texts if re.search(r"\$|\\\(|\\\[", text)] == []


@pytest.mark.parametrize(
    ("added", "fault"),
    [("<p>A line.</p>" * 20, "it is too tall"), (f"<p>{'w' * 200}</p>", "it is too wide")],
    ids=["down", "across"],
)
def test_overflow_is_noticed(offline, site, added, fault):
    open_at(offline, site, "Do not sign")
    offline.locator(".present .step").evaluate("(step, added) => step.innerHTML += added", added)
    assert offline.evaluate(EXPORTED) == [fault]


def test_a_derivation_comes_step_by_step(offline, site):
    open_at(offline, site, "Scores are uncorrelated")
    second = offline.locator(".present .step", has_text="Hull keeps two")
    expect(offline.locator(".present .step .MathJax").first).to_be_visible()
    expect(second).to_be_hidden()
    offline.keyboard.press("PageDown")
    expect(second).to_be_visible()


def test_the_room_answers_before_the_answer_shows(offline, site):
    open_at(offline, site, "What if we count the other six")
    replies = offline.locator(".present .question details > div").filter(visible=True)
    expect(replies).to_have_count(0)
    offline.locator(".present summary", has_text="About 61").click()
    expect(replies).to_contain_text("B: not yet")
    offline.keyboard.press("ArrowRight")
    expect(replies).to_contain_text("C: correct")
    offline.keyboard.press("ArrowRight")
    expect(offline.get_by_role("heading", name="21% too low")).to_be_visible()


def test_a_slider_moves_on_a_slide_and_gives_the_keys_back(offline, site):
    open_at(offline, site, "", "01_pca_from_scratch.slides.html")
    explorer = offline.locator(".explorer").first
    slide = explorer.evaluate("e => Reveal.getSlides().indexOf(e.closest('section'))")
    offline.evaluate(f"Reveal.slide({slide}, 0, 99)")
    explorer.locator("input").click()
    expect(explorer.locator("img")).to_have_attribute("src", re.compile(r"\.webp$"))
    expect(explorer.locator("input")).not_to_be_focused()
    offline.keyboard.press("ArrowRight")
    assert offline.evaluate("Reveal.getIndices().h") == slide + 1


def test_the_speaker_sees_the_prose_and_the_room_does_not(page, site):
    open_at(page, site, "Scores are uncorrelated")
    prose = "the variances of uncorrelated terms simply add"
    expect(page.get_by_text(prose)).to_be_hidden()
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    expect(opened.value.get_by_text(prose)).to_be_visible()
    expect(opened.value.locator(".speaker-controls-notes math").first).to_be_visible()


def test_the_overview_shows_the_slides_side_by_side(offline, site):
    open_at(offline, site, "Do not sign")
    offline.keyboard.press("o")
    expect(offline.locator("h2", has_text="Your turn: hide")).to_be_in_viewport()
    expect(offline.locator("h2", has_text="Percentages mislead")).to_be_in_viewport()


def test_the_handout_has_a_page_a_slide_and_no_replies(offline, site):
    offline.goto((site / HULL).as_uri())
    offline.get_by_role("link", name="handout").click()
    expect(offline.locator(".pdf-page").first).to_be_attached()
    pages = re.findall(rb"/Type /Page\b", offline.pdf(prefer_css_page_size=True))
    assert len(pages) == offline.locator("section").count() > 30
    expect(offline.get_by_text("Hull keeps two:")).to_be_visible()
    expect(offline.get_by_text("C: correct").filter(visible=True)).to_have_count(0)
