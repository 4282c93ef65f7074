"""The parts of the standard for slides that can be checked without a browser."""

import re
from collections.abc import Iterator
from typing import Any

from course_lib.export import cells

MOST_WORDS, MOST_LETTERS, MOST_LINES = 45, 60, 10
FORMULA = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.S)


def words(markdown: str) -> int:
    """A formula counts as one word, and so does a row of a table."""
    text = re.sub(r"^\|.*", "row", FORMULA.sub("formula", markdown), flags=re.M)
    return sum(any(map(str.isalnum, word)) for word in re.sub(r"\]\(\S+\)", "", text).split())


def figures(text: str) -> set[str]:
    """The numbers in a text, other than single digits, without thousands separators."""
    return set(re.findall(r"\d*\.\d+|\d\d+", re.sub(r"(?<=\d)(,|\{,\})(?=\d{3})", "", text)))


def faults_of_text(notebook: list[Any]) -> Iterator[str]:
    lesson = figures(" ".join(cells.prose(cell) + _printed(cell) for cell in notebook))
    slides = cells.slides(notebook)
    titles = [slide.title for slide in slides]
    for n, slide in enumerate(slides, 1):
        texts = [cells.slide_text(cell) for cell in slide.steps if cell.cell_type == "markdown"]
        code = [cell for cell in slide.steps if cell.cell_type == "code"]
        shown, asks = "\n".join([slide.title, *texts]), [c for c in code if "cl.ask(" in c.source]
        lines = sum(len(cell.source.splitlines()) for cell in code if cells.shows_code(cell))
        found = {
            "its title is no statement": n > 1 and words(slide.title) < 3,
            "its title is too long": len(slide.title) > MOST_LETTERS,
            "its title is another's": titles.count(slide.title) > 1,
            "its title holds markup": bool(re.search(r"[$`*]", slide.title)),
            "it is empty": not slide.steps,
            f"it has {words(shown)} words": words(shown) > MOST_WORDS,
            f"it has {lines} lines of code": lines > MOST_LINES,
            "it has two figures": sum(map(_draws, code)) > 1,
            "it shows code that draws": any(_draws(c) and cells.shows_code(c) for c in code),
            "its question is not its last step": bool(asks) and asks != slide.steps[-1:],
            "a step holds several displayed formulas": any(t.count("$$") > 2 for t in texts),
            f"the lesson lacks {sorted(figures(shown) - lesson)}": bool(figures(shown) - lesson),
        }
        yield from (f"slide {n}: {fault}" for fault, holds in found.items() if holds)
    for n, cell in enumerate(notebook):
        if _draws(cell) and words(cell.metadata.get("alt", "")) < 12:
            yield f"cell {n}: its figure lacks a description"
        needed = re.search(r"cl\.(ask|explore)\(", cell.source) and cell.cell_type == "code"
        if needed and not any(cell is step for slide in slides for step in slide.steps):
            yield f"cell {n}: its question or explorer is on no slide"


def _draws(cell: Any) -> bool:
    return any("image/png" in output.get("data", {}) for output in cell.get("outputs", []))


def _printed(cell: Any) -> str:
    found = cell.get("outputs", [])
    return " ".join(["", *(o.get("text") or o.data.get("text/plain", "") for o in found)])
