"""A notebook as a reveal.js deck."""

import re
from pathlib import Path
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from course_lib.export import cells
from course_lib.export.outputs import Notebook


def _formula(tex: str, options: dict[str, Any]) -> str:
    tex = tex.replace("&", "&amp;").replace("<", "&lt;")
    return rf"\[{tex}\]" if options["display_mode"] else rf"\({tex}\)"


LAYOUTS = ("compact", "comparison")
MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_formula)
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)


def deck(notebook: Notebook) -> str:
    slides = [
        {
            "title": slide.title,
            "steps": [_step(notebook, cell) for cell in slide.steps],
            "notes": _text("\n\n".join(slide.notes)),
        }
        for slide in cells.slides(notebook.cells)
    ]
    page = Path(notebook.name).name + ".html"
    return TEMPLATES.get_template("deck.html").render(notebook=notebook, slides=slides, page=page)


def _step(notebook: Notebook, cell: Any) -> dict[str, str]:
    if cell.cell_type == "markdown":
        return {"classes": "text", "html": _text(cells.slide_text(cell))}
    shown = notebook.outputs[cell.id]
    if cell.source and cells.shows_code(cell):
        shown = highlight(cell.source, PythonLexer(), HtmlFormatter()) + shown
    return {
        "classes": " ".join(t for t in cell.metadata.get("tags", []) if t in LAYOUTS),
        "html": shown,
    }


def _text(markdown: str) -> str:
    return str(MARKDOWN.render(re.sub(r"(\]\([\w./]+)\.ipynb", r"\1.html", markdown)))
