"""The course as a book of web pages. Sphinx and its book theme give the sidebar and the search."""

import html
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from course_lib.export import cells
from course_lib.export.outputs import Notebook
from course_lib.support import resources

TITLE = "Principal components and factor models for market risk"
LOOK_UP = ["glossary", "library", "reference"]
SETTINGS = {
    "project": TITLE,
    "extensions": ["myst_parser"],
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "myst_update_mathjax": False,
    "mathjax_path": "mathjax/MathJax.js",
    "smartquotes": False,
    "html_title": TITLE,
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": False,
        "navbar_persistent": [],
        "footer_content_items": [],
        "show_toc_level": 2,
    },
    "html_css_files": ["panels.css", "book.css"],
    "html_js_files": [("formulas.js", {"priority": 100}), "panels.js"],
    "html_copy_source": False,
    "html_use_index": False,
}
WELCOME = """A course for final-year or master's students and junior risk analysts. Each lesson \
derives a method, recomputes a published example, tries it on real market data and shows where it \
misleads. Questions, and exercises whose answer is one number, answer on the page.

The market data behind the figures keep their own terms, and some are not for commercial use."""


def write(folder: Path, notebooks: list[Notebook], runs_at: Callable[[str], str | None]) -> None:
    """`runs_at` gives, from the top of the site, the address at which a notebook can be run."""
    pages = {book.name: "\n\n".join(_page(book, runs_at(book.name))) for book in notebooks}
    pages |= {name: _docs_page(name) for name in LOOK_UP} | {"index": _index(notebooks)}
    with TemporaryDirectory() as temporary, docutils_namespace():
        source, log = Path(temporary), io.StringIO()
        for name, text in pages.items():
            (source / name).parent.mkdir(exist_ok=True)
            (source / f"{name}.md").write_text(text, encoding="utf-8")
        sphinx = Sphinx(source, None, folder, source / "trees", "html", dict(SETTINGS), None, log)
        sphinx.connect("html-page-context", _follow(notebooks))
        sphinx.build()
    for unread in [*folder.glob("_static/**/*.map"), *folder.glob("_static/locales/**/*.*")]:
        unread.unlink()  # the theme's source maps and translations, of 5 MB
    if log.getvalue():
        print(log.getvalue())


def parts(notebooks: list[Notebook]) -> dict[str, list[Notebook]]:
    """The parts of the course, as the map in lesson 00 has them, and the replications."""
    by_name, found = {book.name: book for book in notebooks}, {}
    text = "\n\n".join(map(cells.prose, notebooks[0].cells))
    for part, lines in re.findall(r"^\*\*([^,\n]+), \d\d.*\*\*\n\n((?:- .*\n?)+)", text, re.M):
        named = re.findall(r"^- \[.*?\]\((\w+)\.ipynb", lines, re.M)
        found[part] = [by_name[name] for name in named if name in by_name]
    placed = {book.name for members in found.values() for book in members}
    rest = [book for book in notebooks if book.name not in placed]
    found[next(iter(found))][:0] = [book for book in rest if "/" not in book.name]
    return found | {"Replications": [book for book in rest if "/" in book.name]}


def _index(notebooks: list[Notebook]) -> str:
    blocks, by_part = [f"# {TITLE}", WELCOME], parts(notebooks)
    for part, members in by_part.items():
        rows = (
            f'- [{b.title}]({b.name}.md) · <a href="{b.name}.slides.html">slides</a>'
            for b in members
        )
        blocks += [f"## {part}", "\n".join(rows)]
    names = {part: [book.name for book in members] for part, members in by_part.items()}
    for part, listed in (names | {"Look up": LOOK_UP}).items():
        blocks.append("\n".join(["```{toctree}", ":hidden:", f":caption: {part}", *listed, "```"]))
    return "\n\n".join(blocks)


def _follow(notebooks: list[Notebook]) -> Callable[..., None]:
    """Previous and next go by the lessons' numbers, which the parts do not."""
    order = [("index", "Contents"), *((book.name, book.title) for book in notebooks)]
    neighbours = dict(zip(dict(order), zip([None, *order], order[1:], strict=False), strict=False))

    def link(_: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
        for side, to in zip(("prev", "next"), neighbours.get(page, ()), strict=False):
            context[side] = to and {"link": context["pathto"](to[0]), "title": html.escape(to[1])}

    return link


def _page(notebook: Notebook, runs_at: str | None) -> Iterator[str]:
    here = Path(notebook.name).name
    row = f'<a href="{notebook.root}{runs_at}">Run it in your browser</a>' if runs_at else ""
    row += f'<a href="{here}.slides.html">Slides</a><a href="{here}.ipynb" download>Notebook</a>'
    yield from (f"# {notebook.title}", _raw(f'<p class="ways">{row}</p>'))
    folds = cells.folds(notebook.cells)
    for cell in notebook.cells:
        text = cells.prose(cell)
        if any(cell is fold[0] for fold in folds):
            heading, _, text = text.partition("\n")
            yield _raw(f'<details class="fold"><summary>{html.escape(heading[5:])}</summary>')
        if cell.cell_type == "markdown":
            text = text.partition("\n")[2] if cell is notebook.cells[0] else text
            yield re.sub(r"(\]\([\w./]+)\.ipynb", r"\1.md", text)
        else:
            yield from _code(cell)
            yield _raw(notebook.outputs[cell.id])
        if any(cell is fold[-1] for fold in folds):
            yield _raw("</details>")


def _code(cell: Any) -> Iterator[str]:
    fenced = f"~~~~python\n{cell.source}\n~~~~"
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        label = html.escape(cell.source.splitlines()[0].lstrip("# "))
        yield _raw(f'<details class="drawing"><summary>Code · {label}</summary>')
        yield from (fenced, _raw("</details>"))
    elif cell.source:
        yield fenced


def _raw(page: str) -> str:
    return f"~~~~{{raw}} html\n\n{page}\n~~~~" if page else ""


def _docs_page(name: str) -> str:
    """Its links to lessons lead to their pages, and those to docs outside the book become text."""
    text = (resources.DOCS / f"{name}.md").read_text(encoding="utf-8")
    text = re.sub(rf"\[([^]]+)\]\((?!{'|'.join(LOOK_UP)})[\w-]+\.md[^)]*\)", r"\1", text)
    return re.sub(r"\]\(\.\./notebooks/([\w/]+)\.ipynb", r"](\1.md", text)
