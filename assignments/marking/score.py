"""What a hidden cell calls, in the student's kernel. The number that it returns is the mark."""

import io
import os
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from assignments.books.common import answer_fault
from assignments.marking import desk, equity, pension
from assignments.marking.scheme import MARKS_A_RESULT, MARKS_A_TRIAL

SCHEMES = {
    "desk_var": desk.SCHEME,
    "equity_model": equity.SCHEME,
    "pension_hedge": pension.SCHEME,
}
STUDENT_VARIABLE, SEED_VARIABLE = "COURSE_SUBMITTED_BY", "COURSE_RELEASED_SEED"
OTHER_ID = "The id in the notebook is not the one under which it was submitted."


def function(assignment: str, name: str, notebook: dict[str, Any]) -> int:
    """Try one of the student's functions. Each trial earns its marks by itself."""
    question = SCHEMES[assignment].questions[name]
    if not callable(notebook.get(name)):
        print(f"There is no function {name}.")
        return 0
    marks = 0
    for trial, arguments in question.trials().items():
        due = question.reference(*arguments)
        copies = [given.copy() if hasattr(given, "copy") else given for given in arguments]
        marks += _report(trial, _fault(notebook[name], copies, due), MARKS_A_TRIAL)
    return marks


def own_results(assignment: str, notebook: dict[str, Any]) -> int:
    """Compare the student's results with those of the book of whoever submitted them."""
    student, seed = _owner(notebook)
    if str(notebook.get("STUDENT_ID")).lower() != student.lower():
        print(OTHER_ID)
    marks = 0
    for name, due in SCHEMES[assignment].key(student, seed).results.items():
        fault = answer_fault(notebook[name], due) if name in notebook else "it was never set"
        marks += _report(name, fault, MARKS_A_RESULT)
    return marks


def _owner(notebook: dict[str, Any]) -> tuple[str, str]:
    if STUDENT_VARIABLE in os.environ:
        return os.environ[STUDENT_VARIABLE], os.environ[SEED_VARIABLE]
    if os.environ.get("NBGRADER_EXECUTION") == "autograde":
        raise RuntimeError("Who submitted this? Mark with the course's nbgrader_config.py.")
    return notebook["STUDENT_ID"], notebook["SEED"]  # the lecturer is running the source


def _fault(attempt: Callable[..., Any], arguments: list[Any], due: Any) -> str | None:
    """Printing and warnings cost nothing, although nbgrader would fail a cell for a warning."""
    with warnings.catch_warnings(), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        warnings.simplefilter("ignore")
        try:
            return answer_fault(attempt(*arguments), due)
        except (Exception, SystemExit) as error:
            return f"it raised {error!r:.200}"


def _report(what: str, fault: str | None, marks: int) -> int:
    earned = 0 if fault else marks
    print(f"{earned}/{marks}  {what}" + (f": {fault}" if fault else ""))
    return earned
