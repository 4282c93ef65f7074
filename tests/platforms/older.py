"""Run notebooks in another environment's kernel. `.ci/older` makes the environments."""

import copy
import fcntl
import json
import os
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pandas as pd
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import course_lib as cl
from course_lib.teach.panel import LIVE_VIEW

ROOT = Path(__file__).parents[2]
PATIENCE = 900  # seconds; a limit on waiting, not a measure of speed


@dataclass(frozen=True)
class Environment:
    folder: Path

    @classmethod
    def named(cls, name):
        assert "COURSE_OLDER" in os.environ, "run these tests with .ci/older"
        return cls(Path(os.environ["COURSE_OLDER"], name))

    @property
    def python(self):
        return self.folder / "bin" / "python"

    def run(self, program, *arguments):
        """What a program of this environment prints. It runs away from the checkout."""
        command = [self.folder / "bin" / program, *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    def versions(self):
        listed = json.loads(self.run("python", "-m", "pip", "list", "--format=json").stdout)
        return {canonicalize_name(package["name"]): package["version"] for package in listed}

    def once(self, install):
        """Install by `install(archive)`, in one worker only. Give the versions from before that."""
        with (self.folder / "before.json").open("a+") as record:
            fcntl.flock(record, fcntl.LOCK_EX)
            record.seek(0)
            if text := record.read():
                return json.loads(text)
            before = self.versions()
            install(zip_of_the_checkout(self.folder / "course.zip"))
            json.dump(before, record)
            return before

    def execute(self, cells):
        """Copies of the cells, with the outputs that a new kernel gives them."""
        notebook = nbformat.v4.new_notebook(cells=copy.deepcopy(cells))
        with tempfile.TemporaryDirectory() as home:
            spec = Path(home, "older", "kernel.json")
            spec.parent.mkdir()
            argv = [str(self.python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
            env = {"IPYTHONDIR": home, "PYDEVD_DISABLE_FILE_VALIDATION": "1"}
            spec.write_text(json.dumps({"argv": argv, "env": env}))
            specs = KernelSpecManager(kernel_dirs=[home])
            NotebookClient(
                notebook,
                km=AsyncKernelManager(kernel_name="older", kernel_spec_manager=specs),
                timeout=PATIENCE,
                startup_timeout=PATIENCE,
                coalesce_streams=True,
                store_widget_state=False,
            ).execute(cwd=home, cleanup_kc=True)
        return notebook.cells

    def printed_by(self, source):
        """What one cell prints. It may show nothing else, so no warning."""
        (cell,) = self.execute([nbformat.v4.new_code_cell(source)])
        assert [output.get("name") for output in cell.outputs] == ["stdout"], cell.outputs
        return cell.outputs[0].text


def zip_of_the_checkout(path):
    """As a code host offers a repository, but with any edits that are not committed yet."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.check_output(listing, cwd=ROOT, text=True).split("\0")
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            if (ROOT / name).is_file():
                archive.write(ROOT / name, f"course-main/{name}")
    return path


def requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [Requirement(line) for line in project["dependencies"]]


def floors():
    """The lowest version that pyproject.toml allows of each dependency, by name."""
    found = {}
    for wanted in requirements():
        lowest = [part.version for part in wanted.specifier if part.operator in (">=", "==")]
        assert len(lowest) == 1, f"{wanted} needs one floor"
        found[canonicalize_name(wanted.name)] = lowest[0]
    return found


def calling(file, call):
    """A cell that calls a function of a file beside this one."""
    path = str(Path(__file__).with_name(file))
    return f"import runpy, types\ntypes.SimpleNamespace(**runpy.run_path({path!r})).{call}"


def shown(cell):
    """A cell's outputs as (kind, text). Pictures differ with matplotlib, so they only count."""
    found = []
    for output in cell.get("outputs", []):
        parts = {output.name: output.text} if "text" in output else output.data
        for kind in sorted(parts.keys() - {LIVE_VIEW}):
            found.append((kind, "" if kind == "image/png" else as_today(parts[kind])))
    return found


def as_today(text):
    """ipywidgets 7 writes an empty upload as a dict, and pandas 2 gives a table one class fewer."""
    text = text.replace('tex2jax_ignore">', 'tex2jax_ignore mathjax_ignore">')
    return text.replace("FileUpload(value={}", "FileUpload(value=()")


def check_lesson(environment, path):
    """It shows what is stored and no warning, and then every panel works for a student."""
    stored = nbformat.read(path, 4).cells
    student = calling("older_student.py", "use_every_panel(globals())")
    *cells, last = environment.execute([*stored, nbformat.v4.new_code_cell(student)])
    for cell, was in zip(cells, stored, strict=True):
        assert shown(cell) == shown(was), f"{cell.source}\ngave {shown(cell)}\nnot {shown(was)}"

    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    starts = ("Explorer: ", "Exercise ", "Question ")
    panels = [data for data in outputs if data.get("text/plain", "").startswith(starts)]
    assert [output.get("name") for output in last.outputs] == ["stdout"], last.outputs
    used = last.outputs[0].text.split()
    assert used
    assert sorted(used) == sorted(panel[LIVE_VIEW]["model_id"] for panel in panels)


def check_files(environment):
    """The readers and the download that no lesson needs."""
    printed = environment.printed_by(calling("older_files.py", "read_every_kind()"))
    assert printed.splitlines()[-4:] == [
        "workbook {'2Y': [4.25, 4.5]}",
        "encoding {'España': [4.25, 4.5]}",
        "R {'2Y': [4.25, 4.5]}",
        "download {'2Y': [4.25, 4.5]}",
    ], printed


def check_report(environment, folder):
    """From a workbook to a page and a workbook, with the figures that the pinned versions give."""
    prices = folder / "prices.xlsx"
    cl.load("us_stocks_daily").loc["2018":, ["KO", "XOM", "JPM", "MSFT"]].to_excel(prices)
    tables, pinned = {}, Environment(Path(sys.prefix))
    for name, maker in {"older": environment, "pinned": pinned}.items():
        page, book = folder / f"{name}.html", folder / f"{name}.xlsx"
        done = maker.run("course", "report", prices, "-o", page, "--tables", book)
        assert "image/svg+xml" in page.read_text(encoding="utf-8")
        tables[name] = pd.read_excel(book, None, engine="openpyxl"), done.stderr
    (found, said), (expected, due) = tables.values()
    assert list(found) == list(expected)
    for sheet in expected:
        pd.testing.assert_frame_equal(found[sheet], expected[sheet], obj=sheet)
    assert said == due, said


if __name__ == "__main__":
    print(*(f"{name}=={version}" for name, version in floors().items()), sep="\n")
