"""The parts of the JupyterLite site that need neither its extra nor a browser."""

import ast
import hashlib
import json
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest
from arch.univariate import recursions

import course_lib as cl
from course_lib.export import lite, lite_garch, lite_pyodide, lite_wheels
from course_lib.support import resources
from course_lib.teach.bank import exercises_of, retired

ROOT = Path(__file__).parents[2]


@pytest.fixture
def pyodide(tmp_path):
    """A folder laid out as Pyodide's is, with each file holding its own name."""
    folder, packages = tmp_path / "pyodide", {}
    folder.mkdir()
    for name in [*lite_pyodide.FOR_THE_KERNEL, "scipy", "open-blas", "sympy"]:
        file = f"{name}.whl"
        packages[name] = {
            "file_name": file,
            "sha256": hashlib.sha256(file.encode()).hexdigest(),
            "depends": ["Open_BLAS"] if name == "scipy" else [],
        }
    for file in [*lite_pyodide.RUNTIME, *(package["file_name"] for package in packages.values())]:
        (folder / file).write_text(file)
    lock = {"info": {"version": lite_pyodide.VERSION}, "packages": packages}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    return folder


def test_only_the_needed_part_of_pyodide_is_copied(pyodide, tmp_path):
    lite_pyodide.copy(pyodide, tmp_path / "copy", ["scipy"])
    lite_pyodide.check(tmp_path / "copy", ["scipy"])
    assert [p.name for p in pyodide.iterdir() if not (tmp_path / "copy" / p.name).exists()] == [
        "sympy.whl"
    ]
    assert "sympy" not in (tmp_path / "copy/pyodide-lock.json").read_text()


@pytest.mark.parametrize(
    ("file", "change", "cause"),
    [
        ("pyodide-lock.json", None, "is not Pyodide"),
        ("pyodide-lock.json", lambda _: "[]", "is not Pyodide"),
        ("pyodide-lock.json", lambda t: t.replace("0.27.7", "0.28.0"), "0.28.0, not 0.27.7"),
        ("pyodide-lock.json", lambda t: t.replace("scipy.whl", "../s.whl"), "no file .* scipy"),
        ("pyodide-lock.json", lambda t: t.replace('"scipy"', '"other"'), "no file .* scipy"),
        ("pyodide.asm.wasm", None, "lacks pyodide.asm.wasm"),
        ("open-blas.whl", None, "lacks open-blas.whl"),
        ("scipy.whl", str.upper, "scipy.whl does not have the SHA-256"),
    ],
)
def test_a_wrong_pyodide_is_refused_with_the_remedy(pyodide, file, change, cause):
    path = pyodide / file
    path.write_text(change(path.read_text())) if change else path.unlink()
    with pytest.raises(ValueError, match=rf"{cause}.*Unpack https://.*pyodide-0\.27\.7\.tar\.bz2"):
        lite_pyodide.check(pyodide, ["scipy"])


@pytest.mark.parametrize(
    ("installed", "cause"),
    [
        ({"jupyterlite-core": ""}, "jupyterlite-core 0.6.4; none is"),
        ({"jupyterlite-pyodide-kernel": "0.7.0"}, "kernel 0.6.1; 0.7.0 is"),
        ({"comm": ""}, "needs comm"),
        ({"ipywidgets": "7.7.1"}, "ipywidgets 8"),
    ],
)
def test_a_missing_package_is_named_before_any_writing(monkeypatch, tmp_path, installed, cause):
    monkeypatch.setattr(lite, "_version", lambda name: (lite.BUILDERS | installed).get(name, "9"))
    with pytest.raises(ValueError, match=rf"{cause}.*pip install .*\[lite\]"):
        lite.build(tmp_path / "site", None)
    assert not list(tmp_path.iterdir())


def test_a_folder_with_files_is_left_alone(monkeypatch, tmp_path):
    monkeypatch.setattr(lite, "check", lambda _: None)
    (tmp_path / "mine.txt").write_text("mine")
    with pytest.raises(ValueError, match="not an empty folder"):
        lite.build(tmp_path, None)
    assert list(tmp_path.iterdir()) == [tmp_path / "mine.txt"]


def test_the_extra_has_the_versions_that_the_build_asks_for():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert dict(x.split("==") for x in project["optional-dependencies"]["lite"]) == lite.BUILDERS


def test_only_a_notebook_that_can_run_has_an_address():
    assert all(lite.address(path.name) for path in resources.lessons())
    assert lite.address("replications/hull.ipynb") == "lab/index.html?path=replications/hull.ipynb"
    for name in ("replications/tsay.ipynb", "hull.ipynb", "99_none.ipynb", ""):
        assert lite.address(name) is None


def test_the_wheels_are_pure_and_licensed_and_the_course_runs_from_them(tmp_path):
    for name, entry in lite_wheels.write(tmp_path).items():
        path = tmp_path / entry["file_name"]
        assert hashlib.sha256(path.read_bytes()).hexdigest() == entry["sha256"]
        with zipfile.ZipFile(path) as wheel:
            assert not [n for n in wheel.namelist() if n.endswith((".so", ".pyd", ".ipynb"))]
            assert any(".dist-info/licenses/" in n for n in wheel.namelist()), name
            wheel.extractall(tmp_path / "site")
    program = """import os, course_lib as cl, arch.univariate.recursions as r
assert cl.__file__.startswith(os.getcwd()) and r.__file__.endswith(".py")
print(cl.check("3.butterfly", 1).verdict.status)
print(cl.orthogonal_garch(100 * cl.returns(cl.load("us_stocks_daily").loc["2019":"2020"]), 2))"""
    command = [sys.executable, "-X", "utf8", "-c", program]
    done = subprocess.run(command, cwd=tmp_path / "site", capture_output=True, encoding="utf-8")
    compiled = cl.orthogonal_garch(
        100 * cl.returns(cl.load("us_stocks_daily").loc["2019":"2020"]), 2
    )
    assert (done.stderr, done.stdout) == ("", f"not yet\n{compiled}\n")


@pytest.mark.parametrize(
    ("parameters", "order", "highest"),
    [
        ([0.05, 0.1, 0.85], (1, 0, 1), 1e6),
        ([0.05, 0.1, 0.85], (1, 0, 1), 1.1),  # the bound binds
        ([0.05, 0.05, 0.1, 0.85], (1, 1, 1), 1e6),
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_browsers_garch_recursion_equals_the_compiled_one(parameters, order, highest):
    x, bounds = np.random.default_rng(0).normal(size=300), np.tile([1e-6, highest], (300, 1))
    ours, theirs = np.zeros(300), np.zeros(300)
    for module, out in [(lite_garch, ours), (recursions, theirs)]:
        module.garch_recursion(
            np.array(parameters), x**2, np.sign(x), out, *order, 300, 0.9, bounds
        )
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


def late_imports():
    """Each heavy package that the library imports, with the function in which it does so."""
    for path in (ROOT / "course_lib").rglob("*.py"):
        source = path.read_text("utf-8")
        if path.parent.name == "export" or not re.search(r"\b(statsmodels|arch)\b", source):
            continue
        for top in ast.parse(source).body:
            for package in re.findall(r"(?:from|import) (statsmodels|arch)\b", ast.unparse(top)):
                yield package, getattr(top, "name", path.name)


def test_each_late_import_of_a_heavy_package_is_fetched_in_time():
    reached_by = {"_varimax": ["varimax"], "garch_variances": ["factor_garch", "orthogonal_garch"]}
    found = list(late_imports())
    assert found
    for package, function in found:
        for name in reached_by.get(function, [function]):
            assert re.search(lite_wheels.ON_DEMAND[package], f"cl.{name}(x)"), name


def test_an_exercise_fetches_the_heavy_package_that_marks_it():
    for path in (resources.NOTEBOOKS / "exercises").rglob("lesson_*.py"):
        number, source = int(path.stem[-2:]), path.read_text("utf-8")
        for package, pattern in lite_wheels.ON_DEMAND.items():
            called = pattern.split("|check")[0] + rf"\(|(from|import) {package}\b"
            if re.search(called, source):
                keys = exercises_of(number) | retired("exercises", number)
                assert all(re.search(pattern, f'cl.check("{key}", 1)') for key in keys), path
