"""A class goes through the real nbgrader, from release to a table of marks. Run by .ci/grading."""

import csv
import getpass
import io
import os
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
import openpyxl
import pytest

from assignments.__main__ import main
from assignments.marking import desk
from assignments.office import cells, folders

NAME = "desk_var"
# The limit on a cell, in seconds. The never-ending submission costs this much.
LIMIT = int(os.environ.get("COURSE_CELL_LIMIT", "20"))
UNSTOPPABLE = """
while True:
    try:
        while True:
            pass
    except KeyboardInterrupt:
        pass
"""
WORDS = "Report <script>alert(1)</script> the aged VaR."


def command(root, *words, status=0):
    """One of ours, in this process, since importing nbgrader takes seconds."""
    said = io.StringIO()
    with (
        patch.object(folders, "ROOT", root),
        patch.object(sys, "path", list(sys.path)),
        redirect_stdout(said),
        redirect_stderr(said),
    ):
        returned = main([str(word) for word in words])
    assert returned == status, said.getvalue()
    return said.getvalue()


def program(folder, *words, status=0):
    """A command as it is typed, after `python -m`."""
    done = subprocess.run(
        [sys.executable, "-m", *words], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def answered(root, name, typed):
    """The released notebook, with the source's solutions typed in."""
    notebook = cells.read(root / "release" / name / f"{name}.ipynb")
    solutions, named = cells.named(cells.read(folders.source(name))), cells.named(notebook)
    for key, cell in named.items():
        if cell.metadata.nbgrader.solution:
            cell.source = solutions[key].source
    named["judgement"].source = WORDS
    (blank,) = [cell for cell in notebook.cells if cell.source.startswith('STUDENT_ID = ""')]
    blank.source = f"STUDENT_ID = {typed!r}"
    return notebook, named


def change(cell, old, new):
    assert old in cell.source
    cell.source = cell.source.replace(old, new)


def submissions(root):
    yield "007", answered(root, NAME, "007")[0]
    yield "copier", answered(root, NAME, "007")[0]
    yield "empty", cells.read(root / "release" / NAME / f"{NAME}.ipynb")

    notebook, named = answered(root, NAME, "Partly")
    change(named["split_pnl"], "[:, ::-1]", "")  # 1 + 8, and one result
    change(named["weighted_var"], "-gains[order][reached][0]", "abs(gains[order][reached][0])")  # 2
    # None of the rest may gain or lose a mark.
    change(
        named["desk_pnl"], "    changes =", "    __import__('warnings').warn('!')\n    changes ="
    )
    named["split_pnl_hidden"].source = "8"
    named["split_pnl_example"].metadata.tags = ["skip-execution"]
    notebook.cells.remove(named["bunching_hidden"])
    yield "partly", notebook

    notebook, named = answered(root, NAME, "crashing")
    change(named["bunching"], "    def bunch(", "    1 / 0\n\n    def bunch(")  # 1 + 8
    named["own_split"].source = "import os\nos.kill(os.getpid(), 9)"  # one result
    named["figure"].source = "exit()"
    yield "crashing", notebook

    notebook, named = answered(root, NAME, "endless")
    named["own_split"].source = UNSTOPPABLE  # one result
    yield "endless", notebook


def table(root, name=NAME):
    command(root, "table", name)
    with (root / "marks" / f"{name}.csv").open(encoding="utf-8") as file:
        return {row.pop("student"): row for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """A lecturer's copy of the course, with a seed of their own and every assignment released."""
    root = tmp_path_factory.mktemp("lecturer") / "assignments"
    private = (folders.ROOT / ".gitignore").read_text().splitlines()[1:]
    ignore = shutil.ignore_patterns(*(line.strip("/") for line in private))
    shutil.copytree(folders.ROOT, root, ignore=ignore)
    (root / "seed.txt").write_text("spring term\n")
    with (root / "nbgrader_config.py").open("a") as config:
        config.write(
            f"c.Execute.timeout = {LIMIT}\nc.Exchange.root = str(here.parent / 'exchange')\n"
        )
    for name in (NAME, "equity_model"):
        command(root, "release", name)
    program(root, "nbgrader", "generate_assignment", "pension_hedge")
    return root


@pytest.fixture(scope="module")
def marked(root):
    inbox = root.parent / "inbox"
    inbox.mkdir()
    for student, notebook in submissions(root):
        nbformat.write(notebook, inbox / f"{student}.ipynb")
    (inbox / "broken.ipynb").write_text('{"cells": [')
    command(root, "collect", NAME, inbox)
    said = program(root.parent, "assignments", "mark", NAME, status=1)
    command(root, "judge", NAME, "007", "--figure", 5, "--judgement", 17.5, "--comment", "Clear.")
    return SimpleNamespace(said=said, rows=table(root), inbox=inbox)


@pytest.mark.parametrize("name", folders.names())
def test_a_released_copy_is_one_file_with_no_answer_in_it(root, name):
    (path,) = (root / "release" / name).iterdir()
    notebook = cells.read(path)
    text = "\n".join(cell.source for cell in notebook.cells)
    assert not re.search(r"SOLUTION|HIDDEN TESTS|assignments\.|marker's|student-a", text)
    assert "SEED = 'spring term'" in text
    assert not any(cell.get("outputs") for cell in notebook.cells)
    for key, cell in cells.named(notebook).items():
        if cell.metadata.nbgrader.solution:
            stub = (
                r"(def .*\n)? *# YOUR CODE HERE\n *raise NotImplementedError\(\)|YOUR ANSWER HERE"
            )
            assert re.fullmatch(stub, cell.source), key


@pytest.mark.parametrize(
    ("student", "functions", "own_results", "note"),
    [
        ("007", 54, 20, ""),
        ("partly", 43, 16, "The judgement awaits a mark"),
        ("empty", 0, 0, "not the one under which it was submitted"),
        ("crashing", 45, 16, "A cell killed the kernel"),
        ("endless", 54, 16, f"A cell ran for more than {LIMIT} seconds"),
        ("copier", 54, 0, "not the one under which it was submitted"),
    ],
)
def test_each_submission_gets_its_marks(marked, student, functions, own_results, note):
    row = marked.rows[student]
    assert (float(row["functions"]), float(row["own_results"])) == (functions, own_results)
    assert note in row["notes"]


def test_a_total_waits_for_the_marker(marked):
    assert (marked.rows["007"]["total"], marked.rows["007"]["notes"]) == ("96.5", "")
    assert marked.rows["empty"]["total"] == "0.0"
    assert marked.rows["partly"]["total"] == ""


def test_a_damaged_file_is_reported_and_not_given_zero(marked):
    assert "broken: not marked, as the file is not a notebook" in marked.said
    assert marked.rows["broken"]["total"] == ""
    assert "not a notebook" in marked.rows["broken"]["notes"]


def test_ids_stay_text_in_the_workbook(root, marked):
    first = openpyxl.load_workbook(root / "marks" / f"{NAME}.xlsx").active["A2"]
    assert (first.value, first.data_type) == ("007", "s")


def test_the_markers_sheet_has_the_submitters_numbers_and_the_words_as_text(root, marked):
    sheets = {s: (root / "sheets" / NAME / f"{s}.html").read_text() for s in ("007", "copier")}
    for student, page in sheets.items():
        assert f"<td>{desk.key(student, 'spring term').results['mean_aged']:.6g}</td>" in page
        assert "data:image/png" in page
        assert "<strong>Recommendation.</strong>" in page
        assert "&lt;script&gt;" in page
        assert "<script>" not in page


def test_a_mark_out_of_range_is_refused(root, marked):
    words = ["judge", NAME, "007", "--figure", 1, "--judgement", 21]
    assert "out of 20" in command(root, *words, status=2)


def test_releasing_again_keeps_the_work_and_the_marks(root, marked):
    def files():
        paths = [*root.glob("submitted/**/*.ipynb"), root / "release" / NAME / f"{NAME}.ipynb"]
        return {path: path.read_bytes() for path in paths}

    before = files()
    command(root, "release", NAME)
    (root / "seed.txt").write_text("another term")
    assert "under the seed 'spring term'" in command(root, "release", NAME, status=2)
    (root / "seed.txt").write_text("spring term")
    assert files() == before
    assert table(root) == marked.rows


def test_a_new_version_is_marked_afresh_and_the_marker_is_told(root, marked):
    inbox = root.parent / "late"
    inbox.mkdir()
    notebook, named = answered(root, NAME, "007")
    named["own_split"].source = ""
    nbformat.write(notebook, inbox / "007.ipynb")
    command(root, "collect", NAME, inbox, "--replace")
    command(root, "mark", NAME, status=1)
    rows = table(root)
    assert (rows["007"]["own_results"], rows["007"]["judgement"]) == ("16.0", "17.5")
    assert "run again after judgement was marked" in rows["007"]["notes"]
    assert rows["partly"] == marked.rows["partly"]


def test_the_equity_model_earns_its_marks_by_the_seed_it_was_released_with(root):
    inbox = root.parent / "equity"
    inbox.mkdir()
    nbformat.write(answered(root, "equity_model", "student-b")[0], inbox / "student-b.ipynb")
    command(root, "collect", "equity_model", inbox)
    (root / "seed.txt").write_text("another term")
    command(root, "mark", "equity_model")
    (root / "seed.txt").write_text("spring term")
    row = table(root, "equity_model")["student-b"]
    assert (row["functions"], row["own_results"]) == ("54.0", "20.0")


def test_nbgraders_own_commands_do_the_same_through_its_exchange(root):
    name, student = "pension_hedge", getpass.getuser()
    exchange, home = root.parent / "exchange", root.parent / "student"
    exchange.mkdir()
    home.mkdir()
    settings = [
        "--course",
        "pca-risk",
        f"--Exchange.root={exchange}",
        f"--Exchange.cache={home / '.cache'}",
    ]
    program(root, "nbgrader", "release_assignment", name)
    program(home, "nbgrader", "fetch_assignment", name, *settings)
    assert [path.name for path in (home / name).iterdir()] == [f"{name}.ipynb"]
    nbformat.write(answered(root, name, student)[0], home / name / f"{name}.ipynb")
    program(home, "nbgrader", "submit", name, *settings)
    for step in ("collect", "autograde", "generate_feedback"):
        program(root, "nbgrader", step, name)
    row = table(root, name)[student]
    assert (row["functions"], row["own_results"]) == ("54.0", "20.0")
    feedback = Path(root, "feedback", student, name, f"{name}.html").read_text()
    assert "2/2  a whole annuity" in feedback
    assert "Hindsight" not in feedback
    assert "Whatever the book" not in feedback
