"""Questions and exercises as HTML that answers with no kernel."""

import html
import json
from itertools import pairwise
from typing import Any

import numpy as np

from course_lib.teach.asking import prompt
from course_lib.teach.bank import AnyExercise
from course_lib.teach.exercise import Exercise
from course_lib.teach.markup import banner, code, note, text
from course_lib.teach.question import Question


def question(asked: Question) -> str:
    """Each option opens on its reply, and one is open at a time."""
    options = []
    for letter, option in asked.lettered.items():
        verdict = asked.mark(letter)
        summary = f"<summary><b>{letter}</b><span>{text(option.text)}</span></summary>"
        reply = banner(f"{letter}: {verdict.status}.", verdict)
        right = ' class="right"' * option.right
        options.append(f'<details name="{asked.key}"{right}>{summary}{reply}</details>')
    return f'<div class="question">{prompt(asked)}{"".join(options)}</div>'


def exercise(task: AnyExercise, *, solution: bool) -> str:
    hints = {f"Hint {n}": note("", hint, "#56B4E9") for n, hint in enumerate(task.hints, 1)}
    if solution:
        hints["Solution"] = code(task.solution_code()) + note("", task.explanation, "#0072B2")
    folded = "".join(f"<details><summary>{k}</summary>{v}</details>" for k, v in hints.items())
    if isinstance(task, Exercise) and task.judge is None and np.isscalar(task.expected):
        form = (
            f'<form data-key="{task.key}" data-marks="{html.escape(json.dumps(marks(task)))}">'
            '<label>Your answer <input autocomplete="off" size="12" required></label> '
            '<button>Check</button><div role="status"></div></form>'
        )
    else:
        form = '<p class="remark">This exercise is marked in the notebook.</p>'
    return f'<div class="exercise">{form}<div class="hints">{folded}</div></div>'


def marks(task: Exercise) -> dict[str, Any]:
    """What `task.mark` replies to every number, so that the page holds no rule of its own.

    The reply changes only at the edge of a tolerance, and at a rounding of a value that it knows.
    """
    right = float(task.expected)
    known = [right, *(float(task.call(mistake.answer)) for mistake in task.mistakes)]
    slips = [-right, *(right * 10.0**power for power in (-6, -4, -3, -2, 2, 3, 4, 6))]
    bands = [(value, task.rtol) for value in known + slips] + [(right, max(0.02, 2 * task.rtol))]
    edges = sorted({value * (1 + side * share) for value, share in bands for side in (-1, 1)})
    inside = [(low + high) / 2 for low, high in pairwise([edges[0] - 1, *edges, edges[-1] + 1])]
    rounded = sorted({round(value, places) for value in known for places in range(13)})
    replies: dict[str, int] = {}

    def reply(answer: float) -> int:
        verdict = task.mark(answer)
        return replies.setdefault(banner(f"{verdict.status.capitalize()}.", verdict), len(replies))

    return {
        "edges": edges,
        "between": [reply(value) for value in inside],
        "exactly": [[value, reply(value)] for value in rounded],
        "right": reply(right),
        "replies": list(replies),
    }
