import io
import os
from contextlib import redirect_stdout

import pytest
from playwright.sync_api import expect

from course_lib.cli.main import main
from course_lib.export import frames
from tools.browser import NO_BROWSER, PATIENCE, chromium, chromium_program


@pytest.fixture(scope="module")
def browser():
    if chromium_program() is None:
        (pytest.fail if os.environ.get("COURSE_REQUIRE_BROWSER") else pytest.skip)(NO_BROWSER)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The whole export, but with the frames of lesson 01 alone: all of them take minutes."""
    folder, draw_all = tmp_path_factory.mktemp("export") / "página web", frames.draw_all
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(io.StringIO()) as said:
        patch.setattr(frames, "draw_all", lambda lessons: draw_all(lessons[1:2]))
        assert main(["export", str(folder)]) == 0
    assert "WARNING" not in said.getvalue()  # Sphinx's, of a broken link or bad markup
    return folder


@pytest.fixture
def offline(page):
    """The page with no network. The test fails if a file is absent, or a script fails."""
    problems = []
    page.context.set_offline(True)
    page.on("requestfailed", lambda request: problems.append((request.url, request.failure)))
    page.on("pageerror", lambda error: problems.append((error.message, "")))
    yield page
    # MathJax probes for fonts at about:blank, and a frame is dropped when a slider moves on.
    assert [p for p in problems if p[0] != "about:blank" and p[1] != "net::ERR_ABORTED"] == []


@pytest.fixture
def page(browser):
    expect.set_options(timeout=1000 * PATIENCE)
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(1000 * PATIENCE)
    yield page
    page.close()
