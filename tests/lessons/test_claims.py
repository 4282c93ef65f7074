"""The trials in tests/claims/ quote their lesson, so its verdicts cannot change without them."""

import ast
import re
from pathlib import Path

from course_lib.export.cells import prose
from course_lib.teach.bank import exercises_of, questions_of


def plain(text):
    return " ".join(text.replace("*", "").split()).casefold()


def quotations(lesson):
    """By test, the words in its mark `says`."""
    path = Path(__file__).parents[1] / "claims" / f"test_{lesson.stem}.py"
    tests = ast.parse(path.read_text(encoding="utf-8")).body
    return {
        test.name: [
            plain(words.value)
            for mark in test.decorator_list
            if isinstance(mark, ast.Call) and ast.unparse(mark.func).endswith("says")
            for words in mark.args
        ]
        for test in tests
        if isinstance(test, ast.FunctionDef) and test.name.startswith("test_")
    }


def test_each_trial_quotes_what_the_lesson_says(lesson, notebook):
    number = int(lesson.name[:2])
    replies = [o.reply for question in questions_of(number).values() for o in question.options]
    replies += [exercise.explanation for exercise in exercises_of(number).values()]
    said = plain(" ".join([*map(prose, notebook.cells), *replies]))
    for test, quoted in quotations(lesson).items():
        assert quoted, f"{test} has no mark `says`"
        for words in quoted:
            assert len(words.split()) >= 4 and words in said, (test, words)


def test_each_point_to_remember_has_a_trial(lesson, notebook):
    (summary,) = (prose(c) for c in notebook.cells if c.source.startswith("## What to remember"))
    quoted = [words for each in quotations(lesson).values() for words in each]
    points = re.findall(r"^- (.+)", summary, re.M)
    assert points
    for point in points:
        assert any(words in plain(point) for words in quoted), point
