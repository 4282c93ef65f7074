import warnings
from functools import cache

import pytest

from assignments.marking import score
from assignments.office import cells, folders
from tests.assignments.working import NAMES, SOLUTION, source_cells, work

solved = cache(work)


def test_these_are_all_the_assignments():
    assert folders.names() == NAMES == sorted(score.SCHEMES)


@pytest.mark.parametrize("name", NAMES)
def test_the_solutions_earn_every_mark(name):
    marks, _, errors = solved(name)
    assert not errors
    named = source_cells(name)
    assert marks == {key: named[key].metadata.nbgrader.points for key in marks}
    assert sum(marks.values()) == 74
    assert sum(cell.metadata.nbgrader.get("points", 0) for cell in named.values()) == 100


@pytest.mark.parametrize("name", NAMES)
def test_the_markers_table_is_the_one_that_the_solution_builds(name):
    built = solved(name)[1]["evidence"]
    given = score.SCHEMES[name].key("student-a", "a seed").evidence
    assert built[given.columns].to_numpy() == pytest.approx(given.to_numpy(), rel=1e-6)


@pytest.mark.parametrize("name", NAMES)
def test_the_rubric_adds_up_to_the_marks_given_by_hand(name):
    named = source_cells(name)
    rows = [line.split("|") for line in named["rubric"].source.splitlines() if line[:2] == "| "]
    parts = {row[1].strip(): int(row[2]) for row in rows[1:]}
    assert parts.pop("Figure") == named["figure"].metadata.nbgrader.points
    assert sum(parts.values()) == named["judgement"].metadata.nbgrader.points


@pytest.mark.parametrize("name", NAMES)
def test_the_source_stores_no_output(name):
    assert not any(cell.get("outputs") for cell in cells.read(folders.source(name)).cells)


@pytest.mark.parametrize("name", NAMES)
def test_an_empty_notebook_earns_nothing(name):
    marks, _, errors = work(name, edit=lambda code: SOLUTION.sub("raise NotImplementedError", code))
    assert set(marks.values()) == {0}
    assert {type(error) for error in errors.values()} == {NotImplementedError}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("guess", [None, ..., 0, 1, "text", float("nan")])
def test_a_constant_passes_one_trial_at_most(name, guess):
    for function in score.SCHEMES[name].questions:
        assert score.function(name, function, {function: lambda *_: guess}) <= 2


@pytest.mark.parametrize("name", NAMES)
def test_results_are_marked_for_the_submitter_and_not_the_typed_id(name, monkeypatch, capsys):
    notebook = solved(name)[1]
    monkeypatch.setenv(score.SEED_VARIABLE, "a seed")
    monkeypatch.setenv(score.STUDENT_VARIABLE, "student-b")
    assert score.own_results(name, notebook) == 0
    assert score.OTHER_ID in capsys.readouterr().out
    monkeypatch.setenv(score.STUDENT_VARIABLE, "Student-A")
    assert score.own_results(name, notebook) == 20
    assert score.OTHER_ID not in capsys.readouterr().out


def test_marking_never_falls_back_on_the_typed_id(monkeypatch):
    notebook = solved("desk_var")[1]
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    with pytest.raises(RuntimeError, match="nbgrader_config"):
        score.own_results("desk_var", notebook)


def test_each_result_earns_its_own_marks():
    notebook = dict(solved("desk_var")[1])
    notebook["mean_book"] *= 1.001
    del notebook["worst_loss"]
    assert score.own_results("desk_var", notebook) == 12


def test_printing_warning_and_changing_the_arguments_cost_nothing(capsys):
    right = solved("desk_var")[1]["desk_pnl"]

    def untidy(yields, held):
        print("debugging")
        warnings.warn("careful", stacklevel=1)
        answer = right(yields, held)
        yields.iloc[:] = 0
        return answer.iloc[::-1]

    assert score.function("desk_var", "desk_pnl", {"desk_pnl": untidy}) == 8
    assert score.function("desk_var", "desk_pnl", {"desk_pnl": right}) == 8
    assert "debugging" not in capsys.readouterr().out
