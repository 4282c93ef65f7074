"""Find the folders that travel with the package."""

from pathlib import Path

# In a wheel they lie inside the package; in a checkout, beside it.
_PACKAGE = Path(__file__).resolve().parents[1]
_HOME = _PACKAGE if (_PACKAGE / "datasets").is_dir() else _PACKAGE.parent

DATASETS = _HOME / "datasets"
DOCS = _HOME / "docs"  # a wheel has only the pages that the web book takes
NOTEBOOKS = _HOME / "notebooks"


def name_of(notebook: Path) -> str:
    """Its name within any copy of the course, such as "replications/hull.ipynb"."""
    return notebook.relative_to(NOTEBOOKS).as_posix()


def replications() -> list[Path]:
    return sorted(NOTEBOOKS.glob("replications/*.ipynb"))


def notebooks() -> list[Path]:
    return lessons() + replications()


def lessons() -> list[Path]:
    """The lesson notebooks, in order."""
    return sorted(NOTEBOOKS.glob("[0-9][0-9]_*.ipynb"))
