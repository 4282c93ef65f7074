"""Chromium and a JupyterLab on loopback, for the browser tests and the benchmarks."""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

PATIENCE = 120  # seconds; a limit on waiting, not a measure of speed
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
OFFLINE = [
    "--no-browser",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
NO_BROWSER = "no Chromium on PATH; install it, or set COURSE_BROWSER to its program"


def chromium_program() -> str | None:
    names = [os.environ.get("COURSE_BROWSER"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    if (program := chromium_program()) is None:
        raise RuntimeError(NO_BROWSER)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=[*QUIET, *flags])


@contextmanager
def jupyter_lab(home: Path, folder: Path | None = None) -> Iterator[str]:
    """Run `course lab` with all its settings in `home`, and give the address that it prints."""
    names = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    env, log = os.environ | {name: str(home / name) for name in names}, home / "log.txt"
    command = [
        sys.executable,
        "-m",
        "course_lib.cli",
        "lab",
        *([str(folder)] if folder else []),
        *OFFLINE,
    ]
    with log.open("wb") as output:
        server = subprocess.Popen(
            command, cwd=home, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"http://127\.0\.0\.1\S+token=\w+", log.read_text())):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(log.read_text())
            time.sleep(0.2)
        yield found[0]
    finally:
        server.terminate()
        server.wait(PATIENCE)


def run_all(page: Page) -> None:
    expect(page.get_by_text("| Idle")).to_be_visible(timeout=1000 * PATIENCE)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()


def scroll_to(page: Page, target: Locator, patience: float = PATIENCE) -> None:
    """JupyterLab draws only the cells near the window, so scroll as a reader would."""
    window = page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer")
    window.evaluate("element => element.scrollTop = 0")
    deadline = time.monotonic() + patience
    while not target.is_visible():
        assert time.monotonic() < deadline, f"never saw {target}"
        window.evaluate(
            "e => e.scrollTop = e.scrollTop + e.clientHeight + 2 < e.scrollHeight"
            " ? e.scrollTop + 600 : 0"
        )
        page.wait_for_timeout(150)
    target.scroll_into_view_if_needed()
