"""The panel under an exercise: the verdict, then hints and the solution on request."""

import html
import re
from typing import Any

import ipywidgets as widgets

from course_lib.teach.exercise import Exercise, Verdict, find

COLOURS = {"not attempted": "#999999", "correct": "#009E73", "not yet": "#D55E00"}


def check(key: str, answer: object) -> "Feedback":
    """Mark `answer` to the exercise `key`, such as "3.1". Put the call on the last line of a cell.

    An answer of `...` or None counts as not attempted.
    """
    exercise = find(key)
    return Feedback(exercise, exercise.mark(answer))


class Feedback(widgets.VBox):
    def __init__(self, exercise: Exercise, verdict: Verdict) -> None:
        self.exercise, self.verdict, self.hints_shown = exercise, verdict, 0
        self.hint_button = widgets.Button(description=f"Hint 1 of {len(exercise.hints)}")
        self.solution_button = widgets.Button(description="Show solution")
        self.hints, self.solution = widgets.HTML(), widgets.HTML()
        self.hint_button.on_click(self._next_hint)
        self.solution_button.on_click(self._toggle_solution)
        buttons = widgets.HBox([self.hint_button, self.solution_button])
        super().__init__([widgets.HTML(self._banner()), buttons, self.hints, self.solution])
        self.add_class("course-exercise")

    def _banner(self) -> str:
        heading = f"Exercise {self.exercise.key}: {self.verdict.status}."
        return note(heading, self.verdict.message, COLOURS[self.verdict.status])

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
        style = "line-height: 1.35; padding: 8px; overflow-x: auto; border: 1px solid #9996"
        code = f'<pre style="{style}">{html.escape(self.exercise.solution_code())}</pre>'
        self.solution.value = code + note("Solution.", self.exercise.explanation, "#0072B2")
        button.description = "Hide solution"

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        bundle = dict(super()._repr_mimebundle_(**kwargs))
        return bundle | {"text/plain": repr(self), "text/html": self._banner()}

    def __repr__(self) -> str:
        return f"Exercise {self.exercise.key}: {self.verdict.status}. {self.verdict.message}"


def note(heading: str, text: str, colour: str) -> str:
    """Text stays text, since messages quote the student's labels. `Backticks` mark code."""
    body = re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text))
    style = f"border-left: 4px solid {colour}; padding: 4px 10px; margin: 4px 0; line-height: 1.5"
    return f'<div style="{style}"><b>{html.escape(heading)}</b> {body}</div>'
