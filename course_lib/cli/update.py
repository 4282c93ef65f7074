"""`course update`: bring new versions of the lessons to a student's folder, and lose no byte."""

import datetime
import itertools
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from course_lib.cli.new import check_folder, copy_lessons, staged
from course_lib.cli.versions import state
from course_lib.support import resources
from course_lib.support.resources import name_of

REPLACED = "replaced"


@dataclass(frozen=True)
class Step:
    """Write `lesson` to `target`, which is the student's `copy` or a name beside it."""

    lesson: Path
    copy: Path
    target: Path


def pending(folder: Path) -> list[Step]:
    """What an update would do to the notebooks that `folder` holds."""
    steps = []
    for lesson in resources.notebooks():
        copy = folder / name_of(lesson)
        if os.path.lexists(copy) and (target := _target(copy, lesson)):
            steps.append(Step(lesson, copy, target))
    return steps


def update(folder: Path) -> None:
    check_folder(folder)
    known = [REPLACED, *map(name_of, resources.notebooks())]
    if not any(os.path.lexists(folder / name) for name in known):
        raise ValueError("it holds no lessons. Name your copy of the course, or use course new.")
    steps, archive = pending(folder), None
    for step in steps:
        name = step.target.relative_to(folder)
        with staged(step.lesson, step.target) as partial:
            # Moving takes the file as it is at this instant, whatever JupyterLab has just saved.
            # If nothing follows, the lesson is merely missing, and the next run adds it.
            if os.path.lexists(step.target):
                archive = archive or _new_archive(folder)
                (archive / name).parent.mkdir(exist_ok=True)
                step.target.rename(archive / name)
            partial.rename(step.target)
        if step.target == step.copy:
            print(f"Renewed {name}", flush=True)
        else:
            print(f"Kept your edited {name_of(step.lesson)}; the new one is {name}", flush=True)
    added, _ = copy_lessons(folder)
    if added:
        print(f"Added {added} that the folder lacked.")
    if archive:
        print(f"The replaced files are in {archive}.")
        print("If one is open in JupyterLab, choose File > Reload Notebook from Disk.")
    print(f"The lessons in {folder} are up to date.")


def _target(copy: Path, lesson: Path) -> Path | None:
    """The first of the copy and the names beside it that is free or unedited, if one is needed."""
    for place in _places(copy):
        found = state(place, lesson) if os.path.lexists(place) else "free"
        if found != "old and edited":
            return None if found == "current" else place
    raise AssertionError("the names never run out")


def _places(copy: Path) -> Iterator[Path]:
    yield copy
    for name in _numbered("new"):
        yield copy.with_suffix(f".{name}.ipynb")


def _new_archive(folder: Path) -> Path:
    """A folder that this run alone writes to, so that nothing kept is ever written over."""
    (folder / REPLACED).mkdir(exist_ok=True)
    names = _numbered(str(datetime.date.today()))
    while True:
        try:
            (archive := folder / REPLACED / next(names)).mkdir()
        except FileExistsError:
            continue
        return archive


def _numbered(name: str) -> Iterator[str]:
    return itertools.chain([name], (f"{name}-{n}" for n in itertools.count(2)))
