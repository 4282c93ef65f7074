"""File the notebooks that students handed in, each under its student's id."""

import re
import shutil
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from assignments.books.common import valid_student_id
from assignments.office import folders

# ID.ipynb, or any notebook in a folder called ID.
USUAL_NAMES = r"^([^/]+?)(?:/.*)?\.ipynb$"


def collect(name: str, inbox: Path, pattern: str, replace: bool) -> Iterator[tuple[bool, str]]:
    """Copy what can be copied, and say of each file whether it was in order and what was done."""
    if not inbox.is_dir():
        raise ValueError(f"{inbox} is not a folder. Unpack the submissions into one.")
    try:
        finder = re.compile(pattern)
    except re.error as error:
        raise ValueError(f"--pattern is not a regular expression: {error}.") from None
    if finder.groups != 1:
        raise ValueError("--pattern needs exactly one group in brackets, around the id.")
    files = [path.relative_to(inbox) for path in sorted(inbox.rglob("*")) if path.is_file()]
    files = [path for path in files if not any(part.startswith(".") for part in path.parts)]
    if not any(path.suffix == ".ipynb" for path in files):
        raise ValueError(f"{inbox} holds no notebook.")

    by_student: dict[str, list[Path]] = {}
    for path in files:
        try:
            by_student.setdefault(_student(path, finder), []).append(path)
        except ValueError as error:
            yield False, f"{path}: left out. {error}"
    for student, paths in by_student.items():
        if len(paths) > 1:
            yield False, f"{student}: left out. Keep one of {', '.join(map(str, paths))}."
        else:
            yield _file(name, student, (inbox / paths[0]).read_bytes(), replace)


def _student(path: Path, finder: re.Pattern[str]) -> str:
    if path.suffix != ".ipynb":
        raise ValueError("It is not a notebook.")
    found = finder.search(path.as_posix())
    if not found or found[1] in folders.names():
        raise ValueError("Its name holds no id. Rename it ID.ipynb, or give --pattern.")
    return valid_student_id(found[1])


def _file(name: str, student: str, content: bytes, replace: bool) -> tuple[bool, str]:
    target, done = folders.submitted(name, student), "collected"
    if target.exists():
        if target.read_bytes() == content:
            return True, f"{student}: already collected"
        if not replace:
            return False, f"{student}: left out. Another version is in; --replace takes this one."
        places = (folders.ROOT / "earlier" / student / f"{name}-{n}.ipynb" for n in count(1))
        earlier = next(place for place in places if not place.exists())
        folders.write_whole(earlier, target.read_bytes())
        done = f"replaced, and the earlier version kept as {earlier}"
        if (marked := folders.autograded(name, student)).exists():
            shutil.rmtree(marked.parent)
        folders.sheet(name, student).unlink(missing_ok=True)
    folders.write_whole(target, content)
    return True, f"{student}: {done}"
