"""The JupyterLite site in Chromium, under a sub-path on loopback. Run it with `.ci/lite`."""

import json
import os
import re
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

import course_lib as cl
from course_lib.cli.main import main
from course_lib.export import lite, lite_pyodide
from course_lib.support import resources
from course_lib.teach.bank import exercises_of
from tests.platforms import lite_site
from tests.platforms.lite_sweep import as_text, code_cells, sweep
from tools.browser import PATIENCE, chromium, scroll_to

reach = partial(scroll_to, patience=5 * PATIENCE)  # Python is slower in a browser
LESSON = "03_hull_pca_var.ipynb"
RUNNABLE = [*resources.lessons(), resources.NOTEBOOKS / "replications/hull.ipynb"]
HEAVY = {"09", "11", "13", "19", "23"}  # the lessons that need statsmodels
BUILD = """import sys, course_lib
from pathlib import Path
from course_lib.cli.main import main
from course_lib.export import lite
assert Path(course_lib.__file__).is_relative_to(sys.prefix), "not the installed wheel"
lite.build(Path(sys.argv[1]), Path(sys.argv[2]))"""
ANSWER = (
    "answer = cl.normal_var(hull.model(3), {'2Y': 5, '5Y': -10, '10Y': 5}, specific=False)\n"
    'cl.check("3.butterfly", answer)'
)


@pytest.fixture(scope="module")
def pyodide():
    assert "COURSE_PYODIDE" in os.environ, "run these tests with .ci/lite"
    return Path(os.environ["COURSE_PYODIDE"])


@pytest.fixture(scope="module")
def browser():
    with chromium(lite_site.LOOPBACK_ONLY) as launched:
        yield launched


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu").get_by_text(item, exact=True).click()


def test_a_student_works_on_lesson_03_and_keeps_the_work(browser, pyodide, tmp_path, monkeypatch):
    """Built from the clone with no Pyodide of its own. A second server plays the official host."""
    site = tmp_path / "www/course/lite"
    with (
        lite_site.serve(tmp_path / "www") as root,
        lite_site.serve(pyodide) as official,
        lite_site.visit(browser, f"{root}course/lite/", official, f"{root}api/") as (page, asked),
    ):
        monkeypatch.setattr(lite_pyodide, "OFFICIAL", official)
        lite.build(site, None)
        assert not list(site.rglob("*.wasm"))
        assert (site / "files" / LESSON).read_bytes() == (resources.NOTEBOOKS / LESSON).read_bytes()

        page.goto(f"{root}course/lite/{lite.address(LESSON)}")
        notebook = page.locator(".jp-NotebookPanel:visible")
        expect(notebook.get_by_role("heading", name="03 · Hull")).to_be_visible()
        expect(notebook.get_by_text("Python (Pyodide)")).to_be_visible()
        choose(page, "Run", "Run All Cells")  # without waiting for Python to load
        expect(page.get_by_text("| Busy")).to_be_visible()
        expect(page.get_by_text("| Idle")).to_be_visible()
        reach(page, notebook.locator(".course-exercise", has_text="3.hidden_book: not attem"))
        assert any(url.startswith(f"{official}scipy-") for url in asked)  # a worker's request
        assert not [url for url in asked if re.search(r"/(statsmodels|arch)-", url)]

        reach(page, explorer := notebook.locator(".course-explorer", has_text="Factors kept"))
        picture = explorer.locator("img")
        before, source = picture.screenshot(), picture.get_attribute("src")
        readout = explorer.locator(".widget-readout").first
        explorer.locator(".noUi-handle").first.drag_to(readout)
        expect(readout).to_have_text("8")
        expect(picture).not_to_have_attribute("src", source)
        assert picture.screenshot() != before

        reach(page, cell := notebook.locator(".jp-CodeCell", has_text='check("3.butterfly"'))
        for answer, reply in [(ANSWER.replace("(3)", "(2)"), "not yet"), (ANSWER, "correct")]:
            cell.locator(".cm-content").click()
            page.keyboard.press("ControlOrMeta+a")
            page.keyboard.insert_text(answer)
            page.keyboard.press("ControlOrMeta+Enter")
            expect(cell.locator(".course-exercise")).to_contain_text(f"3.butterfly: {reply}")

        reach(page, heading := notebook.get_by_role("heading", name="Explore: how many"))
        heading.click()
        notebook.locator(".jp-NotebookPanel-toolbar [title*='Deck']").click()
        expect(heading).to_be_hidden()  # the slide has a title of its own
        expect(notebook.locator(".jp-deck-mod-visible .jp-Collapser").first).to_be_hidden()  # fonts
        page.keyboard.press("ArrowRight")
        expect(page.locator(".jp-deck-mod-visible .slide", has_text="Move 5Y")).to_be_visible()
        page.keyboard.press("Shift+Escape")
        expect(page.locator(".jp-mod-dirty")).to_have_count(0)  # saved without being asked to

        lessons = shutil.copytree(resources.NOTEBOOKS, tmp_path / "notebooks")
        revised = nbformat.read(lessons / LESSON, 4)
        revised.cells[0].source = "# A revised lesson"
        nbformat.write(revised, lessons / LESSON)
        monkeypatch.setattr(resources, "NOTEBOOKS", lessons)
        shutil.rmtree(site)
        lite.build(site, None)

        page.reload()
        listed = page.locator(".jp-DirListing-item")
        listed.filter(has_text=LESSON).dblclick()
        reach(page, notebook.locator(".cm-content", has_text="hull.model(3), {'2Y': 5"))
        listed.filter(has_text=LESSON).click(button="right")
        with page.expect_download() as download:
            page.locator(".lm-Menu").get_by_text("Download", exact=True).click()
        assert ANSWER in [cell.source for cell in code_cells(download.value.path())]

        listed.filter(has_text=LESSON).click(button="right")
        page.locator(".lm-Menu").get_by_text("Rename", exact=True).click()
        page.locator(".jp-DirListing-editor").fill("mine.ipynb")
        page.keyboard.press("Enter")
        expect(listed.filter(has_text="mine.ipynb")).to_have_count(1)
        listed.filter(has_text=LESSON).dblclick()
        expect(notebook.get_by_role("heading", name="A revised lesson")).to_be_visible()


def test_the_command_links_a_page_to_its_lesson_in_the_browser(pyodide, tmp_path, monkeypatch):
    monkeypatch.setattr(resources, "notebooks", lambda: [RUNNABLE[0], RUNNABLE[-1]])
    assert main(["export", str(tmp_path), "--still", "--lite", "--pyodide", str(pyodide)]) == 0
    for name in ("00_start_here", "replications/hull"):
        page = tmp_path / f"{name}.html"
        (link,) = re.findall(r'href="([^"]+)">Run it in your browser', page.read_text("utf-8"))
        lab, path = link.split("?path=")
        assert (page.parent / lab).samefile(tmp_path / "lite/lab/index.html")
        assert path == f"{name}.ipynb" and (tmp_path / "lite/files" / path).is_file()
    assert list(tmp_path.glob("lite/**/*.wasm"))


@pytest.fixture(scope="module")
def results(browser, pyodide, tmp_path_factory):
    """Every notebook's outputs, in a site with its own Pyodide, built by the installed wheel."""
    www, elsewhere = tmp_path_factory.mktemp("www"), tmp_path_factory.mktemp("elsewhere")
    site = www / "año 1/lite"
    subprocess.run([sys.executable, "-I", "-c", BUILD, site, pyodide], cwd=elsewhere, check=True)
    assert not list(elsewhere.iterdir())
    config = json.loads((site / "jupyter-lite.json").read_text("utf-8"))
    config["jupyter-config-data"]["exposeAppInBrowser"] = True
    (site / "jupyter-lite.json").write_text(json.dumps(config), "utf-8")

    prices = cl.load("us_stocks_daily").loc["2019":"2020", ["KO", "XOM"]].add_prefix("Año ")
    content = prices.to_csv(sep=";", decimal=",", date_format="%d.%m.%Y").encode("cp1252")
    own = [
        f"import course_lib as cl\nupload = [dict(name='mine.csv', content={content!r})]\n"
        "mine = cl.read_table(upload)\nprint(*mine, len(mine))",
        "cl.report(mine, dict.fromkeys(mine, 2e5)).save('mine.html')\n"
        "print(open('mine.html', encoding='utf-8').read())",
        "import openpyxl\nopenpyxl.Workbook().save('mine.xlsx')\ncl.read_table('mine.xlsx')",
        "cl.load_original('tsay/m.bnd.rda')",
    ]
    # Those that fetch more go last, so that the others are seen to do without it.
    paths = sorted(RUNNABLE, key=lambda path: path.name[:2] in HEAVY)
    jobs = {"own file": own} | {path.stem: [c.source for c in code_cells(path)] for path in paths}
    with lite_site.serve(www) as root, lite_site.visit(browser, root) as (page, _):
        page.goto(f"{root}año 1/lite/lab/index.html")
        return sweep(page, jobs)


@pytest.mark.parametrize("path", RUNNABLE, ids=lambda path: path.stem)
def test_a_notebook_prints_its_stored_outputs(results, path):
    ran = [as_text(outputs) for outputs in results[path.stem]["cells"]]
    assert ran == [as_text(cell.outputs) for cell in code_cells(path)]


@pytest.mark.parametrize("path", resources.lessons(), ids=lambda path: path.stem)
def test_solutions_pass_mistakes_fail_and_explorers_draw(results, path):
    text = as_text(results[path.stem]["after"])
    assert text.startswith("{"), text
    found = json.loads(text)
    keys = exercises_of(int(path.name[:2]))
    assert found["exercises"] == {key: ["correct", "not yet"] for key in keys}
    assert len(found["explorers"]) == sum("cl.explore(" in cell.source for cell in code_cells(path))
    assert min(found["explorers"]) >= 2


def test_heavy_packages_are_fetched_only_for_their_lessons(results):
    assert {name[:2] for name, run in results.items() if "statsmodels" in run["packages"]} == HEAVY
    with_arch = {name[:2] for name, run in results.items() if "arch" in run["packages"]}
    assert min(with_arch) == "13"  # later lessons may inherit its kernel


def test_a_students_file_gets_its_report_and_what_cannot_work_says_so(results):
    read, report, excel, original = map(as_text, results["own file"]["cells"])
    prices = cl.load("us_stocks_daily").loc["2019":"2020", ["KO", "XOM"]]
    assert read == "Año KO Año XOM 505\n"
    assert f"{2.326348 * (2e5 * cl.returns(prices).sum(axis=1)).std():,.0f}" in report
    assert re.search(r"ValueError: .*Save the sheet as CSV", excel)
    assert re.search(r"ValueError: .*cannot be fetched in a browser", original)
