"""What the three assignments share: ids, draws from an id, and the comparison of answers."""

import random
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd


def valid_student_id(text: object) -> str:
    """The id in lower case. It names a folder and a row of the marks, so few signs are allowed."""
    if not isinstance(text, str):
        raise ValueError(f'A student id is text: write it in quotes, as "{text}".')
    if not re.fullmatch(r"[A-Za-z0-9]([A-Za-z0-9._@-]{0,62}[A-Za-z0-9])?", text):
        raise ValueError(
            f"{text!r} is not a student id. An id has 1 to 64 letters (a to z) and digits, "
            "and may have . _ - or @ between them."
        )
    return text.lower()


class StudentDice:
    """Draws that follow from an id. They use random() alone, which no Python version changes."""

    def __init__(self, assignment: str, student: str, seed: str) -> None:
        self.next = random.Random(f"{seed}\n{assignment}\n{valid_student_id(student)}").random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.next()

    def below(self, count: int) -> int:
        return int(count * self.next())

    def pick(self, items: Iterable[str], count: int) -> list[str]:
        return sorted(sorted(items), key=lambda _: self.next())[:count]


def answer_fault(got: Any, due: Any) -> str | None:
    """Why an answer is not the one that is due, or None. Numbers must be within 0.01%."""
    if isinstance(due, pd.Series | pd.DataFrame):
        if not isinstance(got, type(due)):
            return f"a {type(due).__name__} is due, not a {type(got).__name__}"
        for theirs, ours in zip(got.axes, due.axes, strict=True):
            if missing := [label for label in ours if label not in theirs]:
                return f"the label {missing[0]} is missing"
            if len(theirs) != len(ours):
                return f"there are {len(theirs)} labels where {len(ours)} are due"
        got = got.loc[due.index] if due.ndim == 1 else got.loc[due.index, due.columns]
    try:
        numbers = np.asarray(got, dtype=float)
    except (TypeError, ValueError):
        numbers = None
    if got is None or numbers is None:
        return f"numbers are due, not {type(got).__name__}"
    wanted = np.asarray(due, dtype=float)
    if numbers.shape != wanted.shape:
        return f"the shape is {numbers.shape} where {wanted.shape} is due"
    wrong = ~np.isclose(numbers, wanted, rtol=1e-4, atol=1e-9, equal_nan=True)
    if wrong.any():
        return f"it gives {numbers[wrong][0]:.6g} where {wanted[wrong][0]:.6g} is due"
    return None


def check_example(got: Any, due: Any) -> None:
    if fault := answer_fault(got, due):
        raise AssertionError(f"Not yet: {fault}.")
    print("The example is right.")
