"""What an exercise is, and how an answer is marked.

Each lesson has a module notebooks/exercises/lesson_NN.py with a list EXERCISES and a function
given(), which returns the lesson's variables by name. Solutions, mistakes and judges are plain
functions that ask for those variables by the names of their parameters.
"""

import ast
import inspect
import runpy
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd

from course_lib import checks
from course_lib.resources import NOTEBOOKS


@dataclass(frozen=True)
class Mistake:
    """A usual wrong answer, and what to tell whoever gives it."""

    answer: Callable[..., Any]
    message: str


@dataclass(frozen=True)
class Verdict:
    status: Literal["not attempted", "correct", "not yet"]
    message: str


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """One exercise.

    Attributes:
        key: Lesson and number, such as "3.1". Students' notebooks hold it, so it never changes.
        given: Returns the lesson's variables by name.
        solution: Computes the reference answer. Its source is the worked solution on show.
        explanation: What the result teaches. Shown with the solution and after a right answer.
        judge: For a question with many right answers. It takes `answer` and returns what is wrong
            with it, or None. Without one, the answer must match the solution's.
        rtol: How far an answer may be from the solution's, as a share of the largest entry.
    """

    key: str
    given: Callable[[], Mapping[str, Any]]
    solution: Callable[..., Any]
    hints: Sequence[str]
    mistakes: Sequence[Mistake]
    explanation: str
    judge: Callable[..., str | None] | None = None
    rtol: float = 0.002

    def call(self, function: Callable[..., Any], **extra: object) -> Any:
        variables = {**self.given(), **extra}
        return function(*(variables[name] for name in inspect.signature(function).parameters))

    def solution_code(self) -> str:
        """The body of `solution` as a student would type it, with its result named `answer`."""
        source = textwrap.dedent(inspect.getsource(self.solution))
        first = ast.parse(source).body[0].body[0].lineno  # type: ignore[attr-defined]
        lines = source.splitlines()
        while lines[first - 2].lstrip().startswith("#"):  # comments above the first statement
            first -= 1
        body = textwrap.dedent("\n".join(lines[first - 1 :]))
        return ("\n" + body).replace("\nreturn ", "\nanswer = ").strip()

    def mark(self, answer: object) -> Verdict:
        if answer is None or answer is ...:
            return Verdict("not attempted", "Replace the ... with your answer and run the cell.")
        expected = self.call(self.solution)
        try:
            answer = _shaped_like(answer, expected, open_ended=self.judge is not None)
            if self.judge:
                fault = self.call(self.judge, answer=answer)
            else:
                fault = self._fault(answer, expected)
        except ValueError as error:  # an answer of the wrong kind, or with unknown labels
            return Verdict("not yet", str(error))
        if fault is None:
            return Verdict("correct", self.explanation)
        for mistake in self.mistakes:
            if self._close(answer, self.call(mistake.answer)):
                return Verdict("not yet", mistake.message)
        return Verdict("not yet", fault)

    def _fault(self, answer: Any, expected: Any) -> str | None:
        if self._close(answer, expected):
            return None
        if self._close(-answer, expected):
            return "The size is right and the sign is wrong. Check which way round it is asked."
        for factor in (100, 10_000):
            for ratio, word in ((factor, "large"), (1 / factor, "small")):
                if self._close(answer / ratio, expected):
                    return f"That is {factor:,} times too {word}. Check the units."
        if self._close(answer, expected, widen=10):
            return "Close. If you rounded along the way, keep all the digits."
        return "That is not the expected value. Check your steps, or take a hint."

    def _close(self, answer: Any, target: Any, widen: float = 1) -> bool:
        if isinstance(target, pd.Series):
            answer, target = answer.align(target, fill_value=0.0)
        error = np.max(np.abs(answer - target))
        return bool(error <= widen * self.rtol * np.max(np.abs(target)))


def _shaped_like(answer: Any, expected: Any, open_ended: bool) -> Any:
    """The answer as a float or a Series, whichever the solution gives."""
    if isinstance(expected, pd.Series):
        if isinstance(answer, Real | str):
            raise ValueError("Several numbers are expected here: a Series, or a dict by label.")
        series = checks.vector(answer, "Your answer")
        if not open_ended:
            if not isinstance(answer, pd.Series | Mapping) and len(series) == len(expected):
                series = series.set_axis(expected.index)
            checks.same_labels(series.index, expected.index, "Your answer")
        return series
    if isinstance(answer, np.ndarray | pd.Series) and answer.size == 1:
        answer = answer.item()
    if not isinstance(answer, Real):
        raise ValueError(f"One number is expected here, not a {type(answer).__name__}.")
    return checks.number(answer, "Your answer")


@cache
def exercises_of(lesson: int) -> dict[str, Exercise]:
    path = NOTEBOOKS / "exercises" / f"lesson_{lesson:02d}.py"
    if not path.exists():
        raise ValueError(f"Lesson {lesson} has no exercises in this version. Update the course.")
    return {exercise.key: exercise for exercise in runpy.run_path(str(path))["EXERCISES"]}


def find(key: str) -> Exercise:
    lesson = key.partition(".")[0] if isinstance(key, str) else ""
    if not lesson.isdecimal():
        raise ValueError(
            f'Name the exercise in quotes, as in cl.check("3.1", answer), not {key!r}.'
        )
    exercises = exercises_of(int(lesson))
    checks.one_of(key, exercises, "exercise")
    return exercises[key]
