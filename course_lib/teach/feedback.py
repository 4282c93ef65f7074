"""The panel under an exercise: the verdict, then hints and the solution on request."""

from __future__ import annotations

import ipywidgets as widgets

from course_lib.teach.bank import AnyExercise, find
from course_lib.teach.exercise import Verdict
from course_lib.teach.markup import as_prose, banner, code, note
from course_lib.teach.panel import Panel


def check(key: str, answer: object) -> Feedback:
    """Mark an answer to an exercise, with hints and the solution on request.

    Make the call the last line of a cell.

    Taught in lesson 00.

    Args:
        key: The lesson's number and the exercise's name, as the lesson gives them.
        answer: Numbers may come as a scalar, text, list, array, dict, Series or one row or column
            of a table; labels in any case, and tenors as "5Y" or 5. Three significant digits are
            enough unless the question asks for more. A function is run on inputs of the course's
            own, and the first that fails is shown with what came out and what was due. `...` or
            None counts as not attempted.

    Returns:
        The widget.

    Example:
        >>> cl.check("3.butterfly", ...).verdict.status
        'not attempted'
    """
    exercise = find(key)
    return Feedback(exercise, exercise.mark(answer))


class Feedback(Panel):
    def __init__(self, exercise: AnyExercise, verdict: Verdict) -> None:
        self.exercise, self.verdict, self.hints_shown = exercise, verdict, 0
        self.hint_button = widgets.Button(description=f"Hint 1 of {len(exercise.hints)}")
        self.solution_button = widgets.Button(description="Show solution")
        self.hints, self.solution = widgets.HTML(), widgets.HTML()
        self.hint_button.on_click(self._next_hint)
        self.solution_button.on_click(self._toggle_solution)
        buttons = widgets.HBox([self.hint_button, self.solution_button])
        heading = widgets.HTML(as_prose(self._banner()))
        super().__init__([heading, buttons, self.hints, self.solution])
        self.add_class("course-exercise")

    def _banner(self) -> str:
        return banner(f"Exercise {self.exercise.key}: {self.verdict.status}.", self.verdict)

    def _next_hint(self, button: widgets.Button) -> None:
        total = len(self.exercise.hints)
        self.hints_shown = min(self.hints_shown + 1, total)
        shown = enumerate(self.exercise.hints[: self.hints_shown], start=1)
        self.hints.value = "".join(note(f"Hint {n}.", hint, "#56B4E9") for n, hint in shown)
        button.disabled = self.hints_shown == total
        button.description = (
            "No more hints" if button.disabled else f"Hint {self.hints_shown + 1} of {total}"
        )

    def _toggle_solution(self, button: widgets.Button) -> None:
        if self.solution.value:
            self.solution.value, button.description = "", "Show solution"
            return
        source = code(self.exercise.solution_code())
        self.solution.value = source + note("Solution.", self.exercise.explanation, "#0072B2")
        button.description = "Hide solution"

    def _stored(self) -> dict[str, str]:
        return {"text/html": self._banner()}

    def __repr__(self) -> str:
        heading = f"Exercise {self.exercise.key}: {self.verdict.status}. {self.verdict.message}"
        return "\n".join([heading, *(f"{label}:\n{text}" for label, text in self.verdict.details)])
