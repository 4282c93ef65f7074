"""The parts of the lecturer's route that need no nbgrader, and what students must not get."""

import re
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from assignments.__main__ import main
from assignments.office import cells, folders, kit
from course_lib.cli.new import copy_lessons
from tests.assignments.working import NAMES, source_cells

REPOSITORY = Path(__file__).parents[2]
SECRET = re.compile(rb"BEGIN SOLUTION|BEGIN HIDDEN TESTS|assignments\.marking|MarkScheme")


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    root = tmp_path / "assignments"
    root.mkdir()
    (root / "source").symlink_to(folders.ROOT / "source")
    monkeypatch.setattr(folders, "ROOT", root)
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


def hand_in(inbox, *names, text="work"):
    for name in names:
        (inbox / name).parent.mkdir(parents=True, exist_ok=True)
        (inbox / name).write_text(text)


def collect(inbox, *options):
    return main(["collect", "desk_var", str(inbox), *options])


def test_the_wheel_holds_no_assignment():
    files = list(WheelBuilder(str(REPOSITORY)).recurse_included_files())
    assert any(file.path.endswith("03_hull_pca_var.ipynb") for file in files)
    assert SECRET.search(folders.source("desk_var").read_bytes())
    for path in (Path(file.path) for file in files):
        assert folders.ROOT not in path.parents
        assert path.suffix not in (".py", ".ipynb") or not SECRET.search(path.read_bytes()), path


def test_a_students_copy_of_the_lessons_holds_no_assignment(tmp_path):
    assert copy_lessons(tmp_path)[0] >= 26
    for path in tmp_path.rglob("*.*"):
        assert path.stem not in NAMES
        assert not SECRET.search(path.read_bytes()), path


@pytest.mark.parametrize("name", NAMES)
def test_the_released_kit_needs_nothing_from_the_repository(name):
    code = kit.stand_alone(source_cells(name)["kit"].source, 'it\'s a "seed"')
    assert not re.search(r"(from|import) assignments", code)
    namespace = {"__name__": "__main__"}
    exec(code, namespace)
    assert namespace["SEED"] == 'it\'s a "seed"'


def test_files_and_folders_are_filed_by_id(inbox):
    hand_in(inbox, "007.ipynb", "Student-A/mine (1).ipynb", "a.b@c.ipynb")
    hand_in(inbox, "Student-A/.ipynb_checkpoints/mine.ipynb", ".DS_Store")
    assert collect(inbox) == 0
    assert folders.students("desk_var") == ["007", "a.b@c", "student-a"]


def test_a_pattern_finds_the_id_in_longer_names(inbox):
    hand_in(inbox, "student_0042_9913_desk_var.ipynb")
    assert collect(inbox, "--pattern", r"_(\d+)_\d+_") == 0
    assert folders.students("desk_var") == ["0042"]


def test_files_that_cannot_be_placed_are_named_and_the_rest_collected(inbox, capsys):
    hand_in(inbox, "good.ipynb", "=1+1.ipynb", "desk_var.ipynb", "b.pdf", "c.ipynb", "C/x.ipynb")
    assert collect(inbox) == 1
    assert folders.students("desk_var") == ["good"]
    said = capsys.readouterr().err
    for cause in ("'=1+1' is not a student id", "holds no id", "not a notebook", "Keep one of"):
        assert cause in said


def test_no_version_of_a_submission_is_lost(inbox):
    for text, options, status in [
        ("1", [], 0),
        ("1", [], 0),
        ("x", [], 1),
        ("2", ["--replace"], 0),
        ("3", ["--replace"], 0),
    ]:
        hand_in(inbox, "a.ipynb", text=text)
        assert collect(inbox, *options) == status
    assert folders.submitted("desk_var", "a").read_text() == "3"
    assert sorted(path.read_text() for path in folders.ROOT.glob("earlier/a/*")) == ["1", "2"]


@pytest.mark.parametrize(
    ("folder", "options", "cause"),
    [
        ("absent", [], "is not a folder"),
        (".", [], "holds no notebook"),
        (".", ["--pattern", "("], "not a regular expression"),
        (".", ["--pattern", "a"], "exactly one group"),
    ],
)
def test_a_wrong_command_names_its_cause(inbox, capsys, folder, options, cause):
    assert collect(inbox / folder, *options) == 2
    assert cause in capsys.readouterr().err


def test_a_file_that_is_not_the_assignment_is_told_apart(inbox):
    hand_in(inbox, "broken.ipynb", text='{"cells": [')
    assert cells.unfit(folders.source("desk_var"), "desk_var") is None
    assert "not a copy" in cells.unfit(folders.source("equity_model"), "desk_var")
    assert "not a notebook" in cells.unfit(inbox / "broken.ipynb", "desk_var")


def test_the_seed_may_change_only_until_work_comes_in(inbox):
    folders.write_whole(folders.seed_record("desk_var"), b"old")
    (folders.ROOT / "seed.txt").write_text("new\n")
    assert folders.seed_to_release("desk_var") == "new"
    hand_in(inbox, "a.ipynb")
    collect(inbox)
    with pytest.raises(ValueError, match="under the seed 'old'"):
        folders.seed_to_release("desk_var")
    (folders.ROOT / "seed.txt").write_text("\n")
    with pytest.raises(ValueError, match="one line of text"):
        folders.current_seed()
