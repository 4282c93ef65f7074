"""Drive nbgrader: release an assignment, run the submissions, and record the marker's marks."""

import logging
import warnings
from collections.abc import Iterator
from typing import Any

from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config.loader import PyFileConfigLoader

from assignments.books.common import valid_student_id
from assignments.office import cells, folders, sheets


def gradebook() -> Any:
    directory = CourseDirectory(config=_config())
    return Gradebook(directory.db_url, directory.course_id)


def release(name: str) -> str:
    """Write the students' copy. If that fails, the earlier copy and its seed stay."""
    seed, record = folders.seed_to_release(name), folders.seed_record(name)
    before = {path: path.read_bytes() for path in (folders.released(name), record) if path.exists()}
    if failure := _convert(GenerateAssignment, name, "*", force=True):
        for path, content in before.items():
            folders.write_whole(path, content)
        raise ValueError(f"{name} was not released: {failure}")
    news = f"Hand out {folders.released(name)}"
    if before.get(record, seed.encode()) != seed.encode():
        news += "\nThe seed has changed. Work on a copy that went out earlier will be marked wrong."
    return news


def mark(name: str, again: bool) -> Iterator[tuple[bool, str]]:
    """Run each submission that has not been run. One that fails does not stop the others."""
    seed = folders.released_seed(name)
    if not folders.students(name):
        raise ValueError(f"Nothing has been collected for {name}.")
    for student in folders.students(name):
        failure = unmarkable(name, student) or _convert(Autograde, name, student, force=again)
        if failure:
            yield False, f"{student}: not marked, as {failure}"
        else:
            sheets.write(name, student, seed)
            yield True, f"{student}: marked"


def unmarkable(name: str, student: str) -> str | None:
    try:
        valid_student_id(student)
    except ValueError as error:
        return str(error)
    return cells.unfit(folders.submitted(name, student), name)


def judge(name: str, student: str, marks: dict[str, float], comment: str | None) -> None:
    """Record marks by cell, all or none, where nbgrader's formgrader would."""
    known = {folder.lower(): folder for folder in folders.students(name)}
    student = known.get(valid_student_id(student), student)
    if not folders.autograded(name, student).exists():
        raise ValueError(f"{student} has no marked submission of {name}.")
    with gradebook() as book:
        grades = {cell: book.find_grade(cell, name, name, student) for cell in marks}
        for cell, grade in grades.items():
            if not 0 <= marks[cell] <= grade.max_score:
                raise ValueError(f"The {cell} is out of {grade.max_score:g}, not {marks[cell]:g}.")
        for cell, grade in grades.items():
            grade.manual_score, grade.needs_manual_grade = marks[cell], False
        if comment is not None:
            book.find_comment("judgement", name, name, student).manual_comment = comment
        book.db.commit()


def _config() -> Any:
    return PyFileConfigLoader("nbgrader_config.py", str(folders.ROOT)).load_config()


class _Errors(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


def _convert(converter: Any, name: str, student: str, force: bool) -> str | None:
    """Run one of nbgrader's converters, and return the cause if it fails."""
    config, errors, log = _config(), _Errors(), logging.Logger("nbgrader")
    log.addHandler(errors)
    directory = CourseDirectory(config=config, assignment_id=name, student_id=student)
    try:
        with warnings.catch_warnings():
            # SQLAlchemy says this of each new submission, which nbgrader saves a moment later.
            warnings.filterwarnings("ignore", "Object of type <.*> not in session")
            converter(coursedir=directory, config=config, force=force, log=log).start()
    except NbGraderException as error:
        tracebacks = [text for text in errors.messages if text.startswith("Traceback")]
        return tracebacks[0].strip().splitlines()[-1] if tracebacks else str(error)
    return None
