import os

import pytest
from playwright.sync_api import expect

from tools.browser import NO_BROWSER, PATIENCE, chromium, chromium_program


@pytest.fixture(scope="module")
def browser():
    if chromium_program() is None:
        (pytest.fail if os.environ.get("COURSE_REQUIRE_BROWSER") else pytest.skip)(NO_BROWSER)
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    expect.set_options(timeout=1000 * PATIENCE)
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(1000 * PATIENCE)
    yield page
    page.close()
