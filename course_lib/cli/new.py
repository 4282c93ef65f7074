"""Give a student their own copy of the lessons."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from course_lib.support import resources
from course_lib.support.resources import name_of


def copy_lessons(folder: Path) -> tuple[int, int]:
    """Copy each notebook that `folder` lacks. Return how many were added and how many kept."""
    check_folder(folder)
    lessons = resources.notebooks()
    copies = {lesson: folder / name_of(lesson) for lesson in lessons}
    absent = [lesson for lesson, copy in copies.items() if not os.path.lexists(copy)]
    for lesson in absent:
        with staged(lesson, copies[lesson]) as partial:
            partial.rename(copies[lesson])
    return len(absent), len(lessons) - len(absent)


def check_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError("it is a file. Name a folder.")
    if folder.resolve() == resources.NOTEBOOKS:
        raise ValueError("it holds the course's originals. Name another folder.")


@contextmanager
def staged(lesson: Path, target: Path) -> Iterator[Path]:
    """A whole copy beside `target`, to rename. Half a copy must not pass for the student's file."""
    partial = target.with_name(f".{lesson.name}.partial")
    partial.parent.mkdir(parents=True, exist_ok=True)
    try:
        shutil.copyfile(lesson, partial)
        yield partial
    finally:
        partial.unlink(missing_ok=True)
