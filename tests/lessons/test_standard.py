"""The parts of the lesson standard (docs/development.md) that a program can check."""

import json
import re

import nbformat
import pytest

from course_lib.export import cells
from course_lib.support import resources


def prose(notebook):
    return "\n\n".join(cells.prose(c) for c in notebook.cells if c.cell_type == "markdown")


def links(notebook):
    return re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", prose(notebook))


def test_the_lesson_has_its_parts(notebook):
    nbformat.validate(notebook)
    text = prose(notebook)
    parts = ["**Goals.**", "**Prerequisites.**", "**Time.**", "**Try it.**"]
    for part in [*parts, "## What to remember", "## References", "**Next:**"]:
        assert part in text
    assert "**Predict.**" in text or any("cl.ask(" in cell.source for cell in notebook.cells)
    assert len(text.split()) >= 1500
    kinds = [cell.metadata.slideshow.slide_type for cell in notebook.cells]
    assert kinds[0] == "slide"
    assert set(kinds) == {"slide", "fragment", "notes", "skip"}


def test_links_resolve_and_lead_on(lesson, notebook):
    targets = links(notebook)
    names = [path.name for path in resources.lessons()]
    copied = {*names, *(f"replications/{path.name}" for path in resources.replications())}
    assert set(targets) <= copied  # a student's copy holds the notebooks and nothing else
    assert targets[-1] == names[(names.index(lesson.name) + 1) % len(names)]
    if lesson.name == names[0]:
        assert set(targets) >= set(names[1:]), "the map of the course misses a lesson"


def test_stored_outputs_are_whole_clean_and_all_compared(any_notebook):
    code = [cell for cell in nbformat.read(any_notebook, 4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        assert "nbval" not in (cell.source + json.dumps(cell.metadata)).lower()
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"
            data = output.get("data", {})
            assert "application/vnd.jupyter.widget-view+json" not in data
            text = output.get("text", data.get("text/plain", ""))
            assert not re.search(r"0x[0-9a-f]{6}|site-packages|np\.float", text), text
            if "rounding allows" not in text:  # the ledger's tables keep the digits as printed
                assert not re.search(r"\.\d{7}", text), text
            if text.startswith(("Explorer", "<Figure")):
                assert "image/png" in data


@pytest.mark.parametrize("replication", resources.replications(), ids=lambda path: path.stem)
def test_a_replication_and_its_lessons_link_to_each_other(replication):
    theirs = {name.removeprefix("../") for name in links(nbformat.read(replication, 4))}
    back = f"replications/{replication.name}"
    linking = {path.name for path in resources.lessons() if back in links(nbformat.read(path, 4))}
    assert linking
    assert linking <= theirs <= {path.name for path in resources.lessons()}


@pytest.mark.parametrize("replication", resources.replications(), ids=lambda path: path.stem)
def test_a_replication_shows_no_rows_of_its_data(replication):
    for cell in nbformat.read(replication, 4).cells:
        for output in cell.get("outputs", []):
            text = output.get("text", output.get("data", {}).get("text/plain", ""))
            assert not re.search(r"\d{4}-\d\d-\d\d", text)
