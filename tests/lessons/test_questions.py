"""Every question is found by its lesson's number, and so is the place of each answer."""

import re
from collections import Counter
from itertools import pairwise

import pytest

from course_lib.export.cells import folds
from course_lib.support import resources
from course_lib.teach.bank import exercises_of, questions_of

QUESTIONS = [q for path in resources.lessons() for q in questions_of(int(path.name[:2])).values()]


def right_option(question):
    (right,) = (option for option in question.options if option.right)
    return right


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.key)
def test_a_question_has_one_right_option_and_a_reply_for_each(question):
    right = right_option(question)
    assert 3 <= len(question.options) <= 5
    assert len({option.text for option in question.options}) == len(question.options)
    assert len({option.reply for option in question.options}) == len(question.options)
    assert all(len(option.reply.split()) >= 8 for option in question.options)
    longest_wrong = max(len(option.text) for option in question.options if not option.right)
    assert len(right.text) <= 1.15 * longest_wrong + 2


def test_the_lesson_asks_each_of_its_questions_and_leaves_it_unanswered(lesson, run):
    own = questions_of(int(lesson.name[:2]))
    assert [panel.question.key for panel in run.questions] == list(own)
    assert {panel.verdict.status for panel in run.questions} == {"not attempted"}
    kinds = Counter(question.prediction for question in own.values())
    assert kinds[True] >= 1 and kinds[False] >= 3
    assert not set(own) & set(exercises_of(int(lesson.name[:2])))


def test_neither_place_nor_length_points_to_the_right_option(lesson):
    questions = list(questions_of(int(lesson.name[:2])).values())
    strategies = {f"option {n}": lambda options, n=n: options[n] for n in (0, 1, 2, -1)}
    strategies["longest"] = lambda options: max(options, key=lambda option: len(option.text))
    strategies["shortest"] = lambda options: min(options, key=lambda option: len(option.text))
    for name, pick in strategies.items():
        assert sum(pick(question.options).right for question in questions) <= len(questions) / 2, (
            name
        )


def test_what_settles_a_prediction_or_a_task_is_folded_away(lesson, notebook):
    own, cells = questions_of(int(lesson.name[:2])), notebook.cells
    headings = [fold[0] for fold in folds(cells)]
    for cell, following in pairwise(cells):
        assert "**Predict.**" not in cell.source, "a prediction is a question with options"
        asked = re.fullmatch(r'cl\.ask\("(.+)"\)', cell.source)
        if (asked and own[asked[1]].prediction) or "cl.explore(" in cell.source:
            assert following in headings, cell.source
    for heading, *hidden in folds(cells):
        assert re.fullmatch(r"#### [^\n\d]+", heading.source), (
            "this cell shows, so it tells nothing"
        )
        assert hidden
        for cell in hidden:
            assert not re.search(r"cl\.(ask|check|explore)\(", cell.source), (
                "a student could miss it"
            )


def test_code_that_draws_is_collapsed_and_code_to_write_is_not(notebook):
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        collapsed = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert collapsed == bool(re.search(r"plt\.show\(\)|cl\.explore\(", cell.source)), (
            cell.source
        )
        assert not collapsed or cell.source.startswith("# "), "its first line shows as a label"
