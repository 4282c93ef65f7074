"""The packages that a JupyterLite site carries, packed from this installation with no download."""

import hashlib
import io
import zipfile
from importlib import metadata
from pathlib import Path
from typing import Any

from course_lib.support import resources

COURSE = "pca-risk-course"

# Each of these is pure Python, or falls back on it without its compiled parts.
COPIED = {
    "arch": ["statsmodels"],
    "charset-normalizer": [],
    "comm": ["traitlets"],
    "et-xmlfile": [],
    "ipywidgets": ["comm", "ipython"],
    "jinja2": ["markupsafe"],
    "markupsafe": [],
    "openpyxl": ["et-xmlfile"],
    "tqdm": [],
}
DEPENDS = COPIED | {
    COURSE: [
        *["matplotlib", "pandas", "scipy", "threadpoolctl"],
        *["charset-normalizer", "ipywidgets", "jinja2", "openpyxl", "tqdm"],
    ]
}
FROM_PYODIDE = sorted({name for names in DEPENDS.values() for name in names} - set(DEPENDS))

# Pyodide fetches what a cell imports, but cannot wait for a download inside a function. So these
# heavy packages are fetched for a cell that matches: it names a function that imports one, or
# checks an exercise that calls such a function.
ON_DEMAND = {
    "statsmodels": r"""\b(surprises|varimax|johansen|common_trends)\b|check\(\s*["'](11|19)\.""",
    "arch": r"""\b(factor_garch|orthogonal_garch)\b|check\(\s*["']13\.""",
}

COMPILED = {".so", ".pyd", ".pyc", ".pyx", ".c"}
HERE = Path(__file__).parent


def write(folder: Path) -> dict[str, dict[str, Any]]:
    """Write the wheels, and return their entries for Pyodide's lock file."""
    entries = {}
    for name, depends in DEPENDS.items():
        distribution, stem = metadata.distribution(name), name.replace("-", "_")
        module = "course_lib" if name == COURSE else stem
        files = _course() if name == COURSE else _tree(Path(str(distribution.locate_file(module))))
        if name == "arch":
            files["arch/univariate/recursions.py"] = (HERE / "lite_garch.py").read_bytes()
        if name == "tqdm":
            files["tqdm/__init__.py"] += (
                b"\ntqdm.monitor_interval = 0  # a browser has no threads\n"
            )
        release = f"{stem}-{distribution.version}"
        wheel = _zip(files, f"{release}.dist-info", distribution)
        digest = hashlib.sha256(wheel).hexdigest()
        # A changed wheel has a new address, so that no browser takes an old one from its cache.
        path = f"wheels/{digest[:12]}/{release}-py3-none-any.whl"
        (folder / path).parent.mkdir(parents=True)
        (folder / path).write_bytes(wheel)
        entries[name] = {
            "name": name,
            "version": distribution.version,
            "file_name": path,
            "sha256": digest,
            "imports": [module],
            "depends": depends,
            "install_dir": "site",
            "package_type": "package",
        }
    return entries


def _course() -> dict[str, bytes]:
    """The library, data, exercises and questions, laid out as in the course's own wheel."""
    files = _tree(HERE.parent)
    for folder in (resources.DATASETS, resources.NOTEBOOKS):
        files |= {f"course_lib/{name}": content for name, content in _tree(folder).items()}
    unused = ("course_lib/cli/", "course_lib/export/")
    return {name: content for name, content in files.items() if not name.startswith(unused)}


def _tree(folder: Path) -> dict[str, bytes]:
    files = {}
    for path in folder.rglob("*"):
        name = path.relative_to(folder.parent)
        hidden = any(part == "tests" or part.startswith(".") for part in name.parts)
        if path.is_file() and not hidden and path.suffix not in {*COMPILED, ".ipynb"}:
            files[name.as_posix()] = path.read_bytes()
    return files


def _zip(files: dict[str, bytes], info: str, distribution: metadata.Distribution) -> bytes:
    """A wheel of the files and the distribution's licences, with no dates to vary its bytes."""
    files = files | {
        f"{info}/licenses/{'/'.join(path.parts[1:]).removeprefix('licenses/')}": path.read_binary()
        for path in distribution.files or []
        if path.parts[0].endswith(".dist-info") and path.parts[1].lower().startswith("licen")
    }
    heading = f"Metadata-Version: 2.1\nName: {distribution.name}\nVersion: {distribution.version}\n"
    files[f"{info}/METADATA"] = heading.encode()
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = f"{info}/RECORD"
    files[record] = "".join(f"{name},,\n" for name in sorted([*files, record])).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
