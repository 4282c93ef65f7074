"""Put the book, the decks and JupyterLite together, and replace nothing unasked."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from course_lib.export import book, frames, outputs
from course_lib.export import lite as jupyterlite
from course_lib.export.assets import assets
from course_lib.export.deck import deck
from course_lib.support import resources


def export(
    folder: Path,
    *,
    solutions: bool = False,
    replace: bool = False,
    still: bool = False,
    lite: bool = False,
    pyodide: Path | None = None,
) -> int:
    """Write the site and count its notebooks. Nothing is written if a file is in the way."""
    if pyodide and not lite:
        raise ValueError("--pyodide goes with --lite.")
    if lite:
        jupyterlite.check(pyodide)
    _check_room(folder, [] if replace else [Path("index.html")])  # before the long wait
    with TemporaryDirectory() as temporary:
        site = Path(temporary)
        if lite:
            print("Building JupyterLite", flush=True)
            (site / "lite").mkdir()
            jupyterlite.build(site / "lite", pyodide)
        drawn = {} if still else frames.draw_all(resources.lessons())
        print("Writing the pages and the decks", flush=True)
        _write_book(site, drawn, solutions=solutions, lite=lite)
        names = [path.relative_to(site) for path in site.rglob("*") if path.is_file()]
        _check_room(folder, [] if replace else names)
        for name in sorted(names, key=lambda name: name == Path("index.html")):  # the index is last
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(site / name, folder / name)
    return len(resources.notebooks())


def _check_room(folder: Path, names: Iterable[Path]) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise ValueError(f"{nearest} is a file. Name a folder.")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"{nearest} cannot be written to. Choose another folder.")
    if taken := [name for name in names if os.path.lexists(folder / name)]:
        raise ValueError(f"{folder / taken[0]} exists. Choose another folder, or pass --replace.")


def _write_book(
    site: Path, drawn: dict[Path, dict[str, frames.Frames]], *, solutions: bool, lite: bool
) -> None:
    def runs_at(name: str) -> str | None:
        address = lite and jupyterlite.address(f"{name}.ipynb")
        return f"lite/{address}" if address else None

    notebooks = [
        outputs.read(path, solutions=solutions, frames=drawn.get(path))
        for path in resources.notebooks()
    ]
    contents = assets()
    for notebook in notebooks:  # a deck lies beside its page, so that the same links serve both
        contents |= notebook.files | {f"{notebook.name}.slides.html": deck(notebook).encode()}
    for name, content in contents.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_bytes(content)
    book.write(site, notebooks, runs_at)
