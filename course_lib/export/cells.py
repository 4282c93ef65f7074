"""What a lesson's cells say about themselves: its folds, and each cell's part in the lecture.

docs/development.md, under "Folds and slides", describes the marks that are read here.
"""

import json
import re
from dataclasses import dataclass, field
from typing import Any

# jupyterlab-fonts turns this part of a cell's metadata into CSS, by which the live deck shows it.
STYLES, TITLE = "@deathbeds/jupyterlab-fonts", "--slide-title"
# JupyterLab drops a bare `hidden`, and would then show the slide's lines to every reader.
SLIDE_TEXT = re.compile(r'\s*<div hidden="hidden" class="slide">(.*)</div>\s*\Z', re.S)
HEADING = re.compile(r"^#{1,4} .*", re.M)


@dataclass
class Slide:
    """`steps` are the cells that appear one by one, and `notes` the Markdown for the speaker."""

    title: str
    steps: list[Any] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def title(cells: list[Any]) -> str:
    return str(cells[0].source.splitlines()[0].removeprefix("# "))


def prose(cell: Any) -> str:
    """What a reader of the lesson sees of a cell."""
    return SLIDE_TEXT.sub("", cell.source)


def slide_text(cell: Any) -> str:
    """What the room sees of a Markdown cell: its lines for the slide, or else its prose."""
    found = SLIDE_TEXT.search(cell.source)
    return (found[1] if found else HEADING.sub("", cell.source)).strip()


def shows_code(cell: Any) -> bool:
    """On a slide."""
    return "output-only" not in cell.metadata.get("tags", [])


def slides(cells: list[Any]) -> list[Slide]:
    found: list[Slide] = []
    for cell in cells:
        kind, is_text = cell.metadata.slideshow.slide_type, cell.cell_type == "markdown"
        if kind == "slide":
            quoted = cell.metadata.get(STYLES, {}).get("styles", {}).get(TITLE, '""')
            found.append(Slide(json.loads(quoted)))
        if kind in ("slide", "fragment") and (not is_text or slide_text(cell)):
            found[-1].steps.append(cell)
        if is_text and (kind == "notes" or (kind != "skip" and SLIDE_TEXT.search(cell.source))):
            found[-1].notes.append(HEADING.sub("", prose(cell)).strip())
    return found


def folds(cells: list[Any]) -> list[list[Any]]:
    """Each collapsed heading with the cells that JupyterLab hides under it, up to the next one."""
    found: list[list[Any]] = []
    inside = False
    for cell in cells:
        if cell.cell_type == "markdown" and HEADING.search(cell.source):
            inside = bool(cell.metadata.get("jp-MarkdownHeadingCollapsed"))
            found += [[]] if inside else []
        if inside:
            found[-1].append(cell)
    return found
