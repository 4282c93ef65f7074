"""Runs inside a lesson's kernel after its last cell, and does what a student would."""

import gc

import course_lib as cl
from course_lib.teach.asking import Asking
from course_lib.teach.explorer import Explorer
from course_lib.teach.feedback import Feedback
from course_lib.teach.function_exercise import FunctionExercise


def use_every_panel(variables):
    """Print the id of each panel that worked."""
    uses = {Explorer: move, Asking: answer, Feedback: lambda panel: solve(panel, dict(variables))}
    for panel in [thing for thing in gc.get_objects() if type(thing) in uses]:
        uses[type(panel)](panel)
        print(panel.model_id)


def move(explorer):
    pictures = {bytes(explorer.picture.value)}
    for name, control in explorer.controls.items():
        widget = explorer.inputs[name]
        widget.value = next(end for end in control.ends if end != widget.value)
        assert not explorer.message.value, explorer.message.value
        pictures.add(bytes(explorer.picture.value))
    assert len(pictures) > 1, f"{explorer} did not move"


def answer(asking):
    statuses = []
    for button in asking.buttons.values():
        button.click()
        statuses.append(asking.verdict.status)
        assert asking.verdict.status in asking.reply.value, asking
    assert set(statuses) == {"correct", "not yet"}, asking


def solve(feedback, variables):
    exercise = feedback.exercise
    feedback.hint_button.click()
    feedback.solution_button.click()
    assert feedback.hints.value and feedback.solution.value, feedback
    exec(exercise.solution_code(), variables)
    name = exercise.solution.__name__ if isinstance(exercise, FunctionExercise) else "answer"
    marked = cl.check(exercise.key, variables[name])
    assert marked.verdict.status == "correct", marked
