"""Reading an assignment's notebook, and finding its cells."""

import warnings
from pathlib import Path
from typing import Any

import nbformat

from assignments.office import folders


def read(path: Path) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # some editors drop or repeat the cells' ids
        return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def named(notebook: Any) -> dict[str, Any]:
    """The cells that nbgrader knows, by its names for them."""
    pairs = ((cell.metadata.get("nbgrader", {}).get("grade_id"), cell) for cell in notebook.cells)
    return {name: cell for name, cell in pairs if name}


def unfit(path: Path, name: str) -> str | None:
    """Why a file cannot be marked as this assignment, or None."""
    if not path.is_file():
        return f"there is no {path.name}"
    try:
        theirs = named(read(path))
    except Exception:  # nbformat has no one error for a damaged file
        return "the file is not a notebook"
    ours = named(read(folders.source(name)))
    if 2 * len(theirs.keys() & ours.keys()) < len(ours):
        return f"the notebook is not a copy of {name}"
    return None
