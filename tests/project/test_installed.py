"""The course as a user installs it, away from the checkout, in an awkward path and locale."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

import course_lib as cl
from course_lib.export.book import LOOK_UP
from course_lib.support import resources

ROOT = Path(__file__).parents[2]
ASCII = {"LC_ALL": "C"}
# Python falls back on UTF-8 in that locale. Without the fallback it cannot start from an
# environment whose own path has accents, so only a plain path gets the stricter test.
if f"{sys.prefix}{ROOT}".isascii():
    ASCII |= {"PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, **options)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout.decode(errors="replace")


def wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    with zipfile.ZipFile(path := next(folder.glob("*.whl"))) as built:
        names = [name for name in built.namelist() if ".dist-info" not in name]
    outside = [Path(name).name for name in names if not name.startswith("course_lib/")]
    assert outside == ["course-deck-keys.json"]
    assert {f"course_lib/docs/{page}.md" for page in LOOK_UP} <= set(names)
    return path


def git_url(folder):
    """A repository of the working tree, so that uncommitted changes are tested too."""
    if shutil.which("git") is None:
        pytest.skip("git is not installed")
    for name in ["course_lib", "notebooks", "datasets", "docs"]:
        shutil.copytree(ROOT / name, folder / name)
    for name in ["pyproject.toml", "README.md", "LICENSE", ".gitignore"]:
        shutil.copy(ROOT / name, folder)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for step in (["init"], ["add", "."], ["commit", "-m", "test"]):
        run(*git, *step, cwd=folder)
    return f"git+{folder.as_uri()}"


def state(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def text(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return "".join(o.get("text") or o.data["text/plain"] for o in outputs)


@pytest.mark.parametrize("source", [wheel, git_url])
def test_new_a_whole_lesson_and_a_report(source, tmp_path):
    site, home = tmp_path / "site", tmp_path / "Año de María"
    home.mkdir()
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    run(sys.executable, "-m", "pip", "install", *offline, "-t", site, source(tmp_path / "source"))
    installed = state(site)
    env = os.environ | ASCII | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    course, outside = shutil.which("course", path=site / "bin"), {"cwd": home, "env": env}

    where = "import course_lib.support.resources as r; print(r.DATASETS)"
    assert Path(run(sys.executable, "-c", where, **outside).strip()).is_relative_to(site.resolve())

    run(course, "new", "mi curso", **outside)
    copies = list(home.glob("mi curso/**/*.ipynb"))
    assert len(copies) == len(resources.notebooks())

    lesson = Path("mi curso/03_hull_pca_var.ipynb")
    stored = nbformat.read(home / lesson, 4)
    execute = ["--execute", "--to", "notebook", "--output", "run", "--log-level", "ERROR"]
    run(sys.executable, "-m", "nbconvert", *execute, lesson, **outside)
    assert text(nbformat.read(home / "mi curso/run.ipynb", 4)) == text(stored)

    prices = cl.load("us_stocks_daily").loc["2018":, ["KO", "XOM", "JPM"]]
    prices.rename(columns={"KO": "Concha y Toro ñ"}).to_csv(home / "días.csv")
    run(course, "report", "días.csv", **outside)
    assert "Concha y Toro ñ" in next(home.glob("*.html")).read_text(encoding="utf-8")
    assert state(site) == installed
