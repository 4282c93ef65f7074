"""A notebook's code cells as HTML, for its page and its deck alike."""

from __future__ import annotations

import base64
import copy
import html
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import nbformat

from course_lib.export import cells, panels
from course_lib.support import resources
from course_lib.teach.bank import find, find_question

if TYPE_CHECKING:
    from course_lib.export.frames import Frames

CHECK = re.compile(r'(?:answer = \.\.\.\n)?cl\.check\("([\w.]+)", \w+\)')
ASK = re.compile(r'cl\.ask\("([\w.]+)"\)')


@dataclass
class Notebook:
    """`outputs` holds HTML by the cell's id, and `files` what its page points to."""

    name: str
    cells: list[Any]
    outputs: dict[str, str] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return cells.title(self.cells)

    @property
    def root(self) -> str:
        """The way from its page to the top of the site."""
        return "../" * self.name.count("/")


def read(
    path: Path, *, solutions: bool = False, frames: dict[str, Frames] | None = None
) -> Notebook:
    """An explorer that has no `frames`, by its cell's id, is a still picture."""
    name = resources.name_of(path).removesuffix(".ipynb")
    stored = nbformat.read(path, 4)
    notebook = Notebook(name, stored.cells, files={f"{name}.ipynb": _unrun(stored)})
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        if found := CHECK.search(cell.source):
            shown = panels.exercise(find(found[1]), solution=solutions)
        elif found := ASK.search(cell.source):
            shown = panels.question(find_question(found[1]))
        elif frames and cell.id in frames:
            shown = _explorer(notebook, cell, frames[cell.id])
        else:
            shown = "".join(_output(notebook, cell, n) for n in range(len(cell.outputs)))
        cell.source = cell.source[: found.start()].strip() if found else cell.source
        notebook.outputs[cell.id] = shown
    return notebook


def _unrun(stored: Any) -> bytes:
    """To download. Its outputs would be nine tenths of its size."""
    bare = copy.deepcopy(stored)
    for cell in (cell for cell in bare.cells if cell.cell_type == "code"):
        cell.outputs, cell.execution_count = [], None
    return json.dumps(bare, ensure_ascii=False).encode()


def _explorer(notebook: Notebook, cell: Any, frames: Frames) -> str:
    folder = f"figures/{notebook.name}/{cell.id}"
    notebook.files |= {f"{folder}/{n}.webp": frame for n, frame in enumerate(frames.pictures)}
    inside = frames.controls + _output(notebook, cell, 0)
    return f'<form class="explorer" data-frames="{notebook.root}{folder}">{inside}</form>'


def _output(notebook: Notebook, cell: Any, n: int) -> str:
    output = cell.outputs[n]
    data = output.get("data", {"text/plain": output.get("text")})
    if "image/png" in data:
        name = f"figures/{notebook.name}/{cell.id}-{n}.png"
        notebook.files[name] = base64.b64decode(data["image/png"])
        alt = html.escape(cell.metadata.get("alt", ""))
        return f'<div class="picture"><img src="{notebook.root}{name}" alt="{alt}"></div>'
    shown = data.get("text/html") or f"<pre>{html.escape(data['text/plain'].rstrip())}</pre>"
    return f'<div class="printed">{re.sub(r"(?s)<style scoped>.*?</style>", "", shown)}</div>'
