"""One notebook as a fragment of HTML, with its exercises made readable and its links to pages."""

import html
import re
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from nbconvert import HTMLExporter

from course_lib.teach.exercise import find
from course_lib.teach.feedback import note

# nbconvert's plainest template, with each cell marked by its part in a slide show.
TEMPLATE = """{% extends 'classic/base.html.j2' %}
{% block any_cell scoped %}
<div data-slide="{{ cell.metadata.slideshow.slide_type }}"
 class="{{ cell.metadata.get('tags', [])|join(' ') }}">
{{ super() }}</div>
{% endblock any_cell %}"""
CHECK = re.compile(r'answer = \.\.\.\ncl\.check\("([\d.]+)", answer\)')


def title(path: Path) -> str:
    return str(nbformat.read(path, 4).cells[0].source.splitlines()[0].removeprefix("# "))


def fragment(path: Path, *, solutions: bool) -> str:
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(\]\([\w./]+)\.ipynb", r"\1.html", cell.source)
        elif found := CHECK.search(cell.source):
            cell.source = cell.source[: found.start()].strip()
            cell.metadata["transient"] = {"remove_source": not cell.source}
            cell.outputs = [
                nbformat.v4.new_output("display_data", {"text/html": _help(found[1], solutions)})
            ]
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output.metadata["alt"] = output.data["text/plain"]
    return str(_exporter().from_notebook_node(notebook)[0])


def _help(key: str, solution: bool) -> str:
    exercise = find(key)
    parts = {f"Hint {n}": note("", hint, "#56B4E9") for n, hint in enumerate(exercise.hints, 1)}
    if solution:
        code = f"<pre>{html.escape(exercise.solution_code())}</pre>"
        parts["Solution"] = code + note("", exercise.explanation, "#0072B2")
    return "".join(
        f"<details><summary>{name}</summary>{body}</details>" for name, body in parts.items()
    )


@cache
def _exporter() -> Any:
    hidden = ["exclude_input_prompt", "exclude_output_prompt", "exclude_anchor_links"]
    exporter = HTMLExporter(
        template_name="classic", raw_template=TEMPLATE, **dict.fromkeys(hidden, True)
    )
    exporter.log.setLevel("ERROR")  # it would warn of each picture without a description
    return exporter
