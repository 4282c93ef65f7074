"""`course export`, and its pages in Chromium with no network."""

import html
import io
import re
from urllib.parse import unquote

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from course_lib.cli.main import main
from course_lib.export import frames, outputs
from course_lib.support import resources
from course_lib.support.resources import name_of
from course_lib.teach.bank import exercises_of, find
from course_lib.teach.markup import banner

NAMES = [name_of(path).removesuffix(".ipynb") for path in resources.notebooks()]
HULL = "03_hull_pca_var.html"


def test_links_resolve_and_the_index_lists_everything(site):
    for path in (path for path in site.rglob("*.html") if "_static" not in path.parts):
        for target in set(
            re.findall(r'(?:href|src)="(?!https?:|#)([^"#?]+)', path.read_text("utf-8"))
        ):
            assert (path.parent / unquote(target)).is_file(), (path.name, target)
    index = (site / "index.html").read_text("utf-8")
    assert all(f'"{name}.html"' in index and f'"{name}.slides.html"' in index for name in NAMES)


def test_solutions_appear_only_on_request(site):
    solution = find("3.butterfly").solution_code()
    plain = html.unescape((site / HULL).read_text("utf-8"))
    assert "Follow Hull's sum" in plain
    assert solution not in plain
    asked = outputs.read(resources.lessons()[3], solutions=True).outputs.values()
    assert solution in html.unescape("".join(asked))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([""], "--replace"),
        (["index.html"], "is a file"),
        (["index.html/site"], "is a file"),
        (["new", "--pyodide", "somewhere"], "goes with --lite"),
    ],
)
def test_a_mistake_stops_the_export_before_it_draws(
    tmp_path, capsys, monkeypatch, arguments, cause
):
    monkeypatch.delattr(frames, "draw_all")
    (tmp_path / "index.html").write_text("mine")
    assert main(["export", str(tmp_path / arguments[0]), *arguments[1:]]) == 1
    assert cause in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_any_file_in_the_way_is_kept_until_replace_is_passed(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(resources, "notebooks", lambda: resources.lessons()[:1])
    for name in ("glossary.html", "notes.txt"):
        (tmp_path / name).write_text("mine")
    assert main(["export", str(tmp_path), "--still"]) == 1
    assert "glossary.html exists" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine", "mine"]
    assert main(["export", str(tmp_path), "--still", "--replace"]) == 0
    assert "Glossary" in (tmp_path / "glossary.html").read_text("utf-8")
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", [*NAMES, "glossary"])
def test_a_page_draws_its_formulas_describes_its_figures_and_fits_a_phone(offline, site, name):
    offline.set_viewport_size({"width": 375, "height": 700})
    offline.goto((site / f"{name}.html").as_uri())
    offline.evaluate("document.querySelectorAll('.fold').forEach(fold => fold.open = true)")
    offline.evaluate("new Promise(done => window.MathJax.Hub ? MathJax.Hub.Queue(done) : done())")
    expect(
        offline.locator("article :is(span, div).math[class*=notranslate]:not(:has(.MathJax))")
    ).to_have_count(0)
    assert offline.locator(".noError, .merror, .MathJax_Error, .slide").count() == 0
    prose = offline.locator("article :is(p, li):not(.printed *)").all_text_contents()
    assert [text for text in prose if "$" in text] == []
    described = "[...document.querySelectorAll('article img')].every(i => i.alt && i.naturalWidth)"
    assert offline.evaluate(described)
    assert offline.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_page_folds_a_result_away_and_answers_its_questions(offline, site):
    offline.goto((site / HULL).as_uri())
    result, reply = offline.get_by_text("21% too low"), offline.get_by_text("That is 59 / √0.956")
    expect(result).to_be_hidden()
    expect(reply).to_be_hidden()
    expect(offline.locator("pre", has_text="plot_components")).to_be_hidden()
    offline.locator("summary", has_text="About 61").press("Enter")
    expect(reply).to_be_visible()
    offline.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(result).to_be_visible()
    offline.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(result).to_be_hidden()
    offline.locator("details.fold > summary").first.click()
    expect(result).to_be_visible()


def test_the_sidebar_has_the_parts_and_next_goes_by_number(offline, site):
    offline.goto((site / "13_factor_garch.html").as_uri())
    parts = offline.locator(".bd-sidebar-primary .caption-text").all_text_contents()
    assert parts == ["The core", "Shares", "Fixed income", "Practice", "Replications", "Look up"]
    expect(offline.locator("a.left-prev")).to_contain_text("12 ·")
    offline.locator("a.right-next").click()
    expect(offline.locator("article h1")).to_contain_text("14 · Curves")


def test_search_finds_a_lesson(page, site):
    page.goto((site / "search.html").as_uri() + "?q=subadditive")
    expect(page.locator("#search-results")).to_contain_text("03 · Hull")


def test_an_exercise_is_marked_on_the_page(offline, site):
    offline.goto((site / HULL).as_uri())
    form = offline.locator("[data-marks]").first
    right = find("3.butterfly").expected
    for typed, reply in [
        ("<b>9</b>", "number alone"),
        (f"{-right:.1f}", "positive loss"),
        (f"{right:.1f}".replace(".", ","), "Correct."),
    ]:
        form.get_by_label("Your answer").fill(typed)
        form.get_by_label("Your answer").press("Enter")
        expect(form.get_by_role("status")).to_contain_text(reply)


def test_the_page_marks_numbers_as_the_notebook_does(offline, site):
    offline.goto((site / HULL).as_uri())
    random, compared = np.random.default_rng(0), 0
    for lesson in resources.lessons():
        page = (site / f"{lesson.stem}.html").read_text("utf-8")
        for key, marks in re.findall(r'data-key="(.*?)" data-marks="(.*?)"', page):
            task = exercises_of(int(lesson.name[:2]))[key]
            known = [task.expected, *(task.call(mistake.answer) for mistake in task.mistakes)]
            near = np.outer(known, 1 + 0.01 * random.standard_t(2, 8)).ravel()
            typed = [f"{x:.{digits}g}" for x in known for digits in range(1, 7)]
            typed += [f"{x:.9g}" for x in (*near, -known[0], 100 * known[0], 0)]
            typed += [f"{x:.4g}%" for x in (known[0], 100 * known[0], known[-1])]
            shown = offline.evaluate(
                "([marks, typed]) => typed.map(text => reply(JSON.parse(marks), text))",
                [html.unescape(marks), typed],
            )
            for text, on_page in zip(typed, shown, strict=True):
                verdict = task.mark(text)
                assert on_page == banner(f"{verdict.status.capitalize()}.", verdict), (key, text)
            compared += 1
    assert compared >= 26


def test_an_explorer_shows_the_lessons_own_picture_and_loads_it_on_demand(offline, site):
    asked = []
    offline.on("request", lambda request: asked.append(request.url))
    offline.goto((site / "01_pca_from_scratch.html").as_uri())
    assert [address for address in asked if address.endswith(".webp")] == []
    first, second = offline.locator(".explorer").all()
    expect(first.locator(".remark")).to_contain_text("39 of 181")
    expect(second.locator(".remark")).to_have_count(0)

    second.locator("input").press("ArrowLeft")
    second.locator("select").select_option(index=1)
    expect(second.locator("output")).to_have_text("8")
    shown = Image.open(site / second.locator("img").get_attribute("src")).convert("RGB")
    *_, (_, explorer) = frames.explorers_of(resources.lessons()[1])

    def distance(k, day):
        due = explorer.render(k=k, day=explorer.controls["day"].options[day])
        pixels = np.asarray(Image.open(io.BytesIO(due)).convert("RGB"), float)
        return np.abs(pixels - np.asarray(shown)).max()

    assert distance(8, 1) < 64 < min(distance(7, 1), distance(8, 0))  # of 255: colours are thinned


def test_a_lesson_that_fails_is_named(tmp_path):
    source = resources.lessons()[1].read_text("utf-8").replace("cl.use_style()", "1 / 0")
    (tmp_path / "01_broken.ipynb").write_text(source, "utf-8")
    with pytest.raises(ValueError, match=r"01_broken\.ipynb.*ZeroDivisionError"):
        frames.draw(tmp_path / "01_broken.ipynb")
