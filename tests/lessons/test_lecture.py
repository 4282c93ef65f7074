"""Each notebook's lecture, as far as its text shows. tests/project/test_decks.py lays it out."""

import copy
import math

import nbformat
import pytest

from course_lib.export import cells
from course_lib.export.frames import every_value, settings
from course_lib.support import resources
from tools.refresh_outputs import METADATA
from tools.slide_text import faults_of_text


def test_the_slides_meet_the_standard(any_notebook):
    notebook = nbformat.read(any_notebook, 4)
    assert list(faults_of_text(notebook.cells)) == []
    assert notebook.metadata == METADATA, "run tools/refresh_outputs.py"


def test_most_slides_have_notes_for_the_speaker(notebook):
    slides = cells.slides(notebook.cells)
    assert 20 <= len(slides) <= 50
    assert sum(any(slide.notes) for slide in slides) >= 0.6 * len(slides)


def test_the_lines_for_a_slide_stay_out_of_the_readers_sight(any_notebook):
    for cell in nbformat.read(any_notebook, 4).cells:
        assert "<div" not in cells.prose(cell) or cell.cell_type == "code"
        assert cells.prose(cell).strip(), "a reader would meet an empty cell"
        lines = cells.SLIDE_TEXT.search(cell.source)
        assert not (lines and cells.HEADING.search(lines[1])), "it would show in the contents"


@pytest.mark.parametrize(
    ("title", "lines", "fault"),
    [
        ('"Results"', "Two factors.", "its title is no statement"),
        ('"The reported VaR is 21% too low"', "Two factors.", "its title is another's"),
        ('"A sound enough title"', "word " * 42, "it has 46 words"),
        ('"A sound enough title"', "The VaR is 59.9.", "the lesson lacks ['59.9']"),
        ('"A sound enough title"', "$$a$$\n\n$$b$$", "a step holds several displayed formulas"),
        ('"A sound enough title"', "", "it is empty"),
    ],
)
def test_a_fault_on_a_slide_is_named(title, lines, fault):
    lesson = nbformat.read(resources.lessons()[3], 4).cells
    added = copy.deepcopy(lesson[0])
    added.source = f'Prose.\n\n<div hidden="hidden" class="slide">\n\n{lines}\n\n</div>'
    added.metadata[cells.STYLES].styles[cells.TITLE] = title
    assert f"slide {len(cells.slides(lesson)) + 1}: {fault}" in faults_of_text([*lesson, added])


def test_the_frames_for_the_web_are_few_and_among_the_notebooks_settings(notebook, run):
    exploring = [c for c in notebook.cells if c.cell_type == "code" and "cl.explore(" in c.source]
    for cell, explorer in zip(exploring, run.explorers, strict=True):
        drawn = settings(cell, explorer)
        assert set(cell.metadata.get("frames", {})) <= set(drawn)
        assert math.prod(map(len, drawn.values())) <= 220
        for name, values in drawn.items():
            every = every_value(explorer.controls[name])
            assert values == [value for value in every if value in values], name
            assert {every[0], every[-1], explorer.inputs[name].value} <= set(values), name
