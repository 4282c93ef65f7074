"""`course update` on folders that the first release made."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import nbformat
import pytest

from course_lib.cli import main as cli
from course_lib.cli import versions
from course_lib.support import resources

RELEASES = [path.parent for path in Path(__file__).parents[1].glob("released/*/interface.json")]
FIRST = next(release for release in RELEASES if release.name == "0a28051")
LESSON, NEW = "03_hull_pca_var.ipynb", "03_hull_pca_var.new.ipynb"
TODAYS = (resources.NOTEBOOKS / LESSON).read_bytes()


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIRST, tmp_path / "mi curso ñ", ignore=shutil.ignore_patterns("*.json"))


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def lost(before, folder):
    return Counter(before.values()) - Counter(files(folder).values())


def change(path, edit):
    notebook = nbformat.read(path, 4)
    edit(notebook.cells)
    nbformat.write(notebook, path)
    return path.read_bytes()


def answer(cells):
    cell = next(cell for cell in cells if "answer = ..." in cell.source)
    cell.source = cell.source.replace("...", "42")


def update(folder):
    assert cli.main(["update", str(folder)]) == 0


def is_current(folder):
    return all(
        versions.version_of(folder / resources.name_of(path)) == versions.version_of(path)
        for path in resources.notebooks()
    )


def test_every_released_notebook_and_todays_are_on_record():
    record = versions.released()
    for root in [*RELEASES, resources.NOTEBOOKS]:
        for path in [*root.glob("*.ipynb"), *root.glob("replications/*.ipynb")]:
            known = record.get(path.relative_to(root).as_posix(), [])
            assert versions.version_of(path) in known, "run tools/record_versions.py"


def test_unedited_lessons_are_renewed_and_kept_and_a_second_run_does_nothing(folder):
    (folder / "notes.txt").write_text("mine")
    before = files(folder)
    assert not is_current(folder)
    update(folder)
    assert is_current(folder)
    assert not lost(before, folder)
    (kept,) = folder.glob(f"replaced/*/{LESSON}")
    assert kept.read_bytes() == before[folder / LESSON]
    assert list(folder.glob("replaced/*/replications/hull.ipynb"))
    after = files(folder)
    update(folder)
    assert files(folder) == after


def test_running_and_saving_a_lesson_is_no_edit(folder):
    def run(cells):
        for cell in cells:
            cell.metadata["trusted"] = True
            if cell.cell_type == "code":
                cell.outputs = [nbformat.v4.new_output("stream", text="mine")]
        cells.append(nbformat.v4.new_code_cell())  # Shift+Enter on the last cell

    saved = change(folder / LESSON, run).replace(b"\n", b"\r\n")
    (folder / LESSON).write_bytes(saved)
    update(folder)
    assert (folder / LESSON).read_bytes() == TODAYS
    assert saved in files(folder / "replaced").values()


@pytest.mark.parametrize(
    "edit",
    [
        answer,
        lambda cells: cells.append(nbformat.v4.new_markdown_cell("my note")),
        lambda cells: cells.pop(5),
        lambda cells: cells.insert(0, cells.pop(5)),
        lambda cells: cells.clear(),
    ],
)
def test_an_edited_lesson_stays_and_the_new_one_goes_beside_it_once(folder, edit, capsys):
    mine = change(folder / LESSON, edit)
    update(folder)
    assert NEW in capsys.readouterr().out
    assert ((folder / LESSON).read_bytes(), (folder / NEW).read_bytes()) == (mine, TODAYS)
    change(folder / NEW, answer)
    after = files(folder)
    update(folder)
    assert files(folder) == after


@pytest.mark.parametrize("content", [b"", b"\xff\xfe{", b"[]", b'{"cells": [1]}', b"my work"])
def test_a_file_that_is_no_notebook_is_left_alone(folder, content):
    (folder / LESSON).write_bytes(content)
    update(folder)
    assert ((folder / LESSON).read_bytes(), (folder / NEW).read_bytes()) == (content, TODAYS)


def test_a_link_is_left_alone(folder, tmp_path):
    (folder / LESSON).rename(tmp_path / "elsewhere.ipynb")
    try:
        (folder / LESSON).symlink_to(tmp_path / "elsewhere.ipynb")
    except OSError:
        pytest.skip("this system makes no links")
    update(folder)
    assert (folder / LESSON).is_symlink()
    assert (folder / NEW).read_bytes() == TODAYS


def test_work_on_todays_version_needs_no_update(tmp_path, capsys):
    cli.main(["new", str(tmp_path)])
    for lesson in resources.lessons():
        change(tmp_path / lesson.name, answer)
    before = files(tmp_path)
    cli.main(["new", str(tmp_path)])
    update(tmp_path)
    assert files(tmp_path) == before
    assert "newer" not in capsys.readouterr().out


@pytest.mark.parametrize(("edited", "place"), [(False, NEW), (True, NEW.replace("new", "new-2"))])
def test_a_later_release_treats_the_file_beside_as_a_lesson_too(folder, edited, place):
    shutil.copy(folder / LESSON, folder / NEW)
    change(folder / LESSON, answer)
    if edited:
        change(folder / NEW, lambda cells: cells.pop())
    before = files(folder)
    update(folder)
    assert (folder / place).read_bytes() == TODAYS
    assert not lost(before, folder)


def test_a_second_update_on_one_day_keeps_what_the_first_kept(folder):
    update(folder)
    shutil.copy(FIRST / LESSON, folder)
    change(folder / LESSON, lambda cells: cells[0].metadata.update(mine=True))
    before = files(folder)
    update(folder)
    assert not lost(before, folder)
    assert len(list(folder.glob(f"replaced/*/{LESSON}"))) == 2


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError("No space left on device")])
@pytest.mark.parametrize("renames", range(4))
def test_an_interrupted_update_loses_nothing_and_the_next_finishes(
    folder, monkeypatch, capsys, failure, renames
):
    before, rename, allowed = files(folder), Path.rename, [True] * renames

    def interrupted(path, target):
        if not allowed:
            raise failure
        return allowed.pop() and rename(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", interrupted)
        assert cli.main(["update", str(folder)]) == 1
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert not lost(before, folder)
    assert all(json.loads(content)["cells"] for content in files(folder).values())
    update(folder)
    assert is_current(folder)
    assert not lost(before, folder)


def test_what_a_killed_update_leaves_is_cleared_by_the_next(folder):
    (folder / f".{LESSON}.partial").write_bytes(TODAYS[:100])
    update(folder)
    assert is_current(folder)
    assert not list(folder.glob(".*"))


def test_the_folder_is_found_as_for_lab(folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert cli.main(["update"]) == 0
    assert is_current(folder)


@pytest.mark.parametrize(
    ("path", "why"),
    [(__file__, "is a file"), (resources.NOTEBOOKS, "originals"), ("absent", "no lessons")],
)
def test_an_unfit_folder_gets_one_line(path, why, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["update", str(path)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert why in line
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="the command is split as a POSIX shell would")
@pytest.mark.parametrize(
    "started_as", ["course", "course_lib/cli/__main__.py"]
)  # the second: start.py
def test_lab_prints_one_line_whose_command_does_the_update(folder, monkeypatch, capsys, started_as):
    monkeypatch.setattr(cli, "open_lab", lambda *arguments: None)
    monkeypatch.setattr(sys, "argv", [started_as])

    def notices():
        assert cli.main(["lab", str(folder)]) == 0
        return [line for line in capsys.readouterr().out.splitlines() if " update " in line]

    before = files(folder)
    (line,) = notices()
    assert files(folder).items() >= before.items()
    command = shlex.split(line.partition("run: ")[2])
    assert started_as == "course" or Path(command[0]).is_absolute()
    subprocess.run(command, check=True, capture_output=True)
    assert is_current(folder)
    assert notices() == []
