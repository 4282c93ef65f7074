"""The form of an assignment's mark scheme."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

MARKS_A_TRIAL = 2
MARKS_A_RESULT = 4


@dataclass(frozen=True)
class Question:
    """A function to write: our own version of it, and its arguments in each named trial."""

    reference: Callable[..., Any]
    trials: Callable[[], dict[str, tuple[Any, ...]]]


@dataclass(frozen=True)
class Key:
    """One student's right answers: what is marked, what the judgement rests on, and guidance."""

    results: dict[str, float]
    evidence: pd.DataFrame
    facts: dict[str, float]
    guidance: list[str]


@dataclass(frozen=True)
class MarkScheme:
    questions: dict[str, Question]
    key: Callable[[str, str], Key]  # from a student's id and the seed
