"""Runs in the browser's kernel: clears it before a lesson, and then tries what that showed."""

import json
import warnings

import matplotlib.pyplot as plt
from IPython import get_ipython

import course_lib as cl
from course_lib.teach.explorer import Explorer
from course_lib.teach.feedback import Feedback
from course_lib.teach.function_exercise import FunctionExercise

shell, shown = get_ipython(), []
shell.events.register("post_run_cell", lambda result: shown.append(result.result))
filters, style = list(warnings.filters), None


def before():
    global style
    shell.reset(new_session=False)
    shown.clear()
    warnings.resetwarnings()
    warnings.filters.extend(filters)
    plt.close(plt.figure())  # starts the backend, which sets a style
    style = style or plt.rcParams.copy()
    plt.rcParams.update(style)


def marks(exercise):
    """The status of the solution on show, pasted into the lesson, and of each known mistake."""
    variables, by_function = dict(shell.user_ns), isinstance(exercise, FunctionExercise)
    exec(exercise.solution_code(), variables)
    answers = [variables[exercise.solution.__name__ if by_function else "answer"]]
    answers += [m.answer if by_function else exercise.call(m.answer) for m in exercise.mistakes]
    right, *wrong = (cl.check(exercise.key, answer).verdict.status for answer in answers)
    return [right, *sorted(set(wrong))]


def pictures(explorer):
    """How many different pictures it draws: as it starts, and with all controls at either end."""
    ends = [{name: c.ends[end] for name, c in explorer.controls.items()} for end in (0, -1)]
    return len({bytes(explorer.picture.value), *(explorer.render(**values) for values in ends)})


def after():
    found = {
        "exercises": {x.exercise.key: marks(x.exercise) for x in shown if isinstance(x, Feedback)},
        "explorers": [pictures(x) for x in shown if isinstance(x, Explorer)],
    }
    print(json.dumps(found))
