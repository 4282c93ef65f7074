"""The marker's page for one student: their figure and words beside their book's right numbers."""

from pathlib import Path

import jinja2
from nbconvert.filters.markdown import markdown2html

from assignments.marking.score import SCHEMES
from assignments.office import cells, folders


def write(name: str, student: str, seed: str) -> None:
    named = cells.named(cells.read(folders.autograded(name, student)))
    shown = [output.get("data", {}) for output in named["figure"].get("outputs", [])]
    printed = [output.get("text", "") for output in named["own_results"].get("outputs", [])]
    template = Path(__file__).with_name("sheet.html").read_text(encoding="utf-8")
    page = jinja2.Template(template, autoescape=True).render(
        name=name,
        student=student,
        key=SCHEMES[name].key(student, seed),
        pictures=[data["image/png"] for data in shown if "image/png" in data],
        judgement=named["judgement"].source,
        own_results="".join(printed),
        rubric=_rubric(name),
        model_answer=_model_answer(name),
    )
    folders.write_whole(folders.sheet(name, student), page.encode())


def _model_answer(name: str) -> str:
    """The points of the source's answer, as HTML."""
    lines = cells.named(cells.read(folders.source(name)))["judgement"].source.splitlines()
    return str(markdown2html("\n".join(line for line in lines if line.startswith("- "))))


def _rubric(name: str) -> list[list[str]]:
    """The rows of the table that the student saw."""
    lines = cells.named(cells.read(folders.released(name)))["rubric"].source.splitlines()
    return [line.strip("|").split("|") for line in lines if line.startswith("|")][2:]
