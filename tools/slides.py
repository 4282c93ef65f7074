"""Check a lecture against the standard, and photograph its slides.

    python -m tools.slides FOLDER NOTEBOOK ... [--live] [--no-sheets]

It lists the faults, and writes the slides to FOLDER on sheets of twelve, each slide about as large
as it looks from the back of a room. The tests use the same checks.
"""

import argparse
import io
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from PIL import Image
from playwright.sync_api import Page, ViewportSize, expect

from course_lib.export import cells, outputs
from course_lib.export.assets import assets
from course_lib.export.deck import deck
from course_lib.support.resources import name_of
from tools.browser import PATIENCE, chromium, jupyter_lab, run_all
from tools.slide_text import faults_of_text

SCREEN: ViewportSize = {"width": 1280, "height": 720}
# The slide on show, with all its steps, and each option of its question open in turn.
EXPORTED = """() => {
  const [faults, slide] = [new Set(), Reveal.getCurrentSlide()];
  const steps = slide.querySelector(".steps"), last = steps.lastElementChild ?? steps;
  const bottom = (element) => element.getBoundingClientRect().bottom;
  for (const option of [...steps.querySelectorAll(".question details"), {}]) {
    option.open = true;
    if (bottom(last) > bottom(steps) + 1) faults.add("it is too tall");
    if (steps.scrollWidth > steps.clientWidth + 1) faults.add("it is too wide");
    option.open = false;
  }
  for (const picture of steps.querySelectorAll(".picture")) {
    const least = picture.closest(".explorer") ? 400 : 490;
    if (picture.offsetHeight < least) faults.add("its figure is squeezed");
  }
  const tallest = Reveal.isFirstSlide() ? 130 : 50;
  if (slide.querySelector("h2").offsetHeight > tallest) faults.add("its title wraps");
  if (slide.querySelector(".noError, merror, .MathJax_Error")) faults.add("a formula fails");
  return [...faults];
}"""
DRAWN = """() => [...document.querySelectorAll(".jp-deck-mod-onscreen")].every((cell) =>
  getComputedStyle(cell).opacity === "1"
  && cell.querySelector(".jp-MarkdownOutput > *, .jp-Editor, .jp-OutputArea-output")
  && [...cell.querySelectorAll("img")].every((picture) => picture.complete)
  && cell.checkVisibility())"""
LIVE = """(title) => {
  const faults = [], shown = [...document.querySelectorAll(".jp-deck-mod-onscreen")];
  if (getComputedStyle(shown[0], "::before").content !== title) faults.push("it has no title");
  const over = Math.round(shown.at(-1).getBoundingClientRect().bottom - innerHeight);
  if (over > 0) faults.push(`it is too tall, by ${over} pixels`);
  if (shown[0].offsetParent.getBoundingClientRect().top < -1) faults.push("it has scrolled away");
  const parts = ".jp-OutputArea-output, .jp-MarkdownOutput, .cm-scroller, mjx-container[display]";
  const edge = shown[0].closest("#jp-main-dock-panel").getBoundingClientRect().right;
  const wide = (p) => p.scrollWidth > p.clientWidth + 2 || p.getBoundingClientRect().right > edge;
  if (shown.some((cell) => [...cell.querySelectorAll(parts)].some(wide))) {
    faults.push("it is too wide");
  }
  return faults;
}"""


def exported_slides(page: Page, address: str) -> Iterator[list[str]]:
    """Show each slide of an exported deck whole, and give the faults of its layout."""
    page.set_viewport_size(SCREEN)
    page.goto(address)
    page.wait_for_function("Reveal.isReady()")
    for n in range(page.evaluate("Reveal.configure({fragments: false}), Reveal.getTotalSlides()")):
        yield page.evaluate(f"Reveal.slide({n}), ({EXPORTED})()")


def live_slides(page: Page, notebook: list[Any]) -> Iterator[list[str]]:
    """The same for a lesson that is open and run in JupyterLab, by the keys of a lecturer."""
    page.set_viewport_size(SCREEN)
    page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer").evaluate(
        "e => e.scroll(0, 0)"
    )
    page.add_style_tag(content=".Toastify { display: none }")  # JupyterLab's offer of news
    page.locator(".jp-NotebookPanel:visible h1").click()
    page.locator(".jp-NotebookPanel:visible .jp-NotebookPanel-toolbar [title*='Deck']").click()
    steps = [c for c in notebook if c.metadata.slideshow.slide_type in ("slide", "fragment")]
    for cell, following in zip(steps, [*steps[1:], None], strict=True):
        on_show = page.locator(f".jp-deck-mod-visible[data-jpf-cell-id='{cell.id}']")
        expect(on_show).to_be_attached(timeout=1000 * PATIENCE)
        if cell.metadata.slideshow.slide_type == "slide":
            title = cell.metadata[cells.STYLES]["styles"][cells.TITLE]
        if following is None or following.metadata.slideshow.slide_type == "slide":
            page.wait_for_function(DRAWN)
            yield page.evaluate(LIVE, title)
        page.keyboard.press("ArrowRight")


def _exported(page: Page, path: Path, folder: Path) -> Iterator[list[str]]:
    notebook = outputs.read(path)
    name = f"{notebook.name}.slides.html"
    for file, content in (assets() | notebook.files | {name: deck(notebook).encode()}).items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_bytes(content)
    return exported_slides(page, (folder / name).as_uri())


def _live(page: Page, path: Path, stack: ExitStack) -> Iterator[list[str]]:
    address = stack.enter_context(jupyter_lab(Path(stack.enter_context(TemporaryDirectory()))))
    page.goto(address.replace("00_start_here.ipynb", name_of(path)) + "&reset")
    run_all(page)
    expect(page.get_by_text("| Busy")).to_be_visible(timeout=1000 * PATIENCE)
    expect(page.get_by_text("| Idle")).to_be_visible(timeout=1000 * PATIENCE)
    return live_slides(page, nbformat.read(path, 4).cells)


def _write_sheets(pictures: list[bytes], stem: Path) -> None:
    for first in range(0, len(pictures), 12):
        sheet = Image.new("RGB", (3 * 646, 4 * 366), "grey")
        for n, picture in enumerate(pictures[first : first + 12]):
            small = Image.open(io.BytesIO(picture)).reduce(2)
            sheet.paste(small, (n % 3 * 646 + 3, n // 3 * 366 + 3))
        sheet.save(f"{stem}-{first // 12 + 1}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description="Check and photograph lectures.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("notebooks", nargs="+", type=Path)
    parser.add_argument("--live", action="store_true", help="in JupyterLab, not exported")
    parser.add_argument("--no-sheets", action="store_true", help="only list the faults")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    with chromium() as browser:
        for path in map(Path.resolve, arguments.notebooks):
            with ExitStack() as stack:
                page = stack.enter_context(browser.new_page())
                page.set_default_timeout(1000 * PATIENCE)
                slides = (
                    _live(page, path, stack) if arguments.live else _exported(page, path, folder)
                )
                faults, pictures = list(faults_of_text(nbformat.read(path, 4).cells)), []
                for n, found in enumerate(slides, 1):
                    faults += [f"slide {n}: {fault}" for fault in found]
                    if not arguments.no_sheets:
                        pictures.append(page.screenshot(type="jpeg", animations="disabled"))
            print(f"{path.name}: {n} slides", *faults, sep="\n  ", flush=True)
            _write_sheets(pictures, folder / path.stem)


if __name__ == "__main__":
    main()
