"""The course as a JupyterLite site, in which the lessons run in the browser (docs/browser.md)."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jupyter_core.paths import jupyter_path

from course_lib.data import originals
from course_lib.export import lite_pyodide, lite_wheels
from course_lib.support import resources

# The kernel is built for one series of Pyodide, so these change together with lite_pyodide.VERSION.
BUILDERS = {"jupyterlite-core": "0.6.4", "jupyterlite-pyodide-kernel": "0.6.1"}
EXTENSIONS = {
    "@jupyterlite/pyodide-kernel-extension": "jupyterlite-pyodide-kernel",
    "@jupyter-widgets/jupyterlab-manager": "jupyterlab-widgets",
    "@deathbeds/jupyterlab-deck": "jupyterlab-deck",
    "@deathbeds/jupyterlab-fonts": "jupyterlab-fonts",
}
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
REMEDY = 'In a clone of the course, run: python -m pip install -c pins.txt -e ".[lite]"'
HERE = Path(__file__).parent


def check(pyodide: Path | None) -> None:
    """Raise a ValueError if `build` lacks a package, or `pyodide` is not the Pyodide it needs."""
    for name, wanted in BUILDERS.items():
        if (found := _version(name)) != wanted:
            raise ValueError(
                f"JupyterLite needs the extra 'lite', with {name} {wanted}; "
                f"{found or 'none'} is installed. {REMEDY}"
            )
    for name in lite_wheels.COPIED:
        if not _version(name):
            raise ValueError(f"JupyterLite needs {name}, which is not installed. {REMEDY}")
    if int(re.split(r"\D", _version("ipywidgets"))[0]) < 8:
        raise ValueError(f"JupyterLite needs ipywidgets 8 or later. {REMEDY}")
    _extensions()
    if pyodide is not None:
        lite_pyodide.check(pyodide, lite_wheels.FROM_PYODIDE)


def address(name: str) -> str | None:
    """Where a notebook opens, from the site's folder. None unless it can run there."""
    need_data = {
        f"replications/{stem}.ipynb"
        for source in originals.sources().values()
        for stem in source.replications
    }
    if name in need_data or name not in _notebooks():
        return None
    return f"lab/index.html?path={quote(name)}"


def build(folder: Path, pyodide: Path | None) -> None:
    """Write the site into a new or empty folder, with its own Pyodide if one is given."""
    check(pyodide)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ValueError(f"{folder} is not an empty folder. Name a new one.")
    with tempfile.TemporaryDirectory() as temporary:
        _build_jupyterlite(Path(temporary), folder.resolve(), offline=pyodide is not None)
    with (folder / "service-worker.js").open("ab") as worker:
        worker.write((HERE / "lite_queue.js").read_bytes())
    python = folder / "python"
    setup = {
        "pyodide": lite_pyodide.OFFICIAL if pyodide is None else "pyodide/",
        "packages": lite_wheels.write(python),
        "onDemand": lite_wheels.ON_DEMAND,
    }
    _write_json(python / "setup.json", setup)
    shutil.copyfile(HERE / "lite_loader.js", python / "loader.js")
    if pyodide is not None:
        lite_pyodide.copy(pyodide, python / "pyodide", lite_wheels.FROM_PYODIDE)


def _build_jupyterlite(work: Path, folder: Path, offline: bool) -> None:
    # Replications that cannot run are there too, to be read by the lessons' links.
    for name, path in _notebooks().items():
        (work / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, work / "files" / name)
    kernel = {
        "pyodideUrl": "./python/loader.js",
        "disablePyPIFallback": offline,
        "loadPyodideOptions": {"packages": [lite_wheels.COURSE]},
    }
    page = {"appName": "PCA and factor models", "litePluginSettings": {KERNEL: kernel}}
    _write_json(
        work / "jupyter-lite.json", {"jupyter-lite-schema-version": 0, "jupyter-config-data": page}
    )
    keys = json.loads((HERE.parent / "cli" / "deck_keys.json").read_text("utf-8"))
    saving = {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 10}}
    _write_json(work / "overrides.json", keys | saving)
    options = {
        "output_dir": str(folder),
        "apps": ["lab"],
        "federated_extensions": [str(path) for path in _extensions()],
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
    }
    _write_json(work / "jupyter_lite_config.json", {"LiteBuildConfig": options})
    env = {name: text for name, text in os.environ.items() if not name.startswith("JUPYTERLITE_")}
    done = subprocess.run(
        [sys.executable, "-m", "jupyterlite_core", "build"],
        cwd=work,
        env=env | {"PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        raise ValueError(f"JupyterLite could not build the site. It ended:\n{done.stdout[-2000:]}")


def _notebooks() -> dict[str, Path]:
    return {resources.name_of(path): path for path in resources.notebooks()}


def _extensions() -> list[Path]:
    """Only these go in the site: others that are installed may need a server."""
    folders = []
    for name, package in EXTENSIONS.items():
        places = (Path(home, name) for home in jupyter_path("labextensions"))
        if (place := next(filter(Path.is_dir, places), None)) is None:
            raise ValueError(f"JupyterLite needs the extension of {package}. {REMEDY}")
        folders.append(place)
    return folders


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


def _write_json(path: Path, content: dict[str, Any]) -> None:
    path.write_text(json.dumps(content, indent=1), "utf-8")
