"""Pyodide, the Python of the browser: its official address, or a copy for offline use."""

import hashlib
import json
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

VERSION = "0.27.7"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
ARCHIVE = (
    f"https://github.com/pyodide/pyodide/releases/download/{VERSION}/pyodide-{VERSION}.tar.bz2"
)
REMEDY = f"Unpack {ARCHIVE} and name the folder 'pyodide' that it holds."
LOCK = "pyodide-lock.json"
RUNTIME = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]
FOR_THE_KERNEL = ["ipython", "jedi", "micropip", "sqlite3", "ssl"]


def check(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder that lacks the runtime, the named packages or what they depend on."""
    packages = _lock(folder, names)["packages"].values()
    digests = {package["file_name"]: package["sha256"] for package in packages}
    if absent := [name for name in [*RUNTIME, *digests] if not (folder / name).is_file()]:
        more = f" and {len(absent) - 1} more files" if len(absent) > 1 else ""
        raise ValueError(
            f"{folder} is not the whole of Pyodide: it lacks {absent[0]}{more}. {REMEDY}"
        )
    for name, digest in digests.items():
        if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
            raise ValueError(f"{folder / name} does not have the SHA-256 in {LOCK}. {REMEDY}")


def copy(folder: Path, target: Path, names: Iterable[str]) -> None:
    """Copy only what `check` asks for, with a lock file that promises no more."""
    lock = _lock(folder, names)
    target.mkdir(parents=True)
    for name in [*RUNTIME, *(package["file_name"] for package in lock["packages"].values())]:
        shutil.copyfile(folder / name, target / name)
    (target / LOCK).write_text(json.dumps(lock), "utf-8")


def _lock(folder: Path, names: Iterable[str]) -> dict[str, Any]:
    """The folder's lock file, cut down to the kernel, the named packages and their needs."""
    try:
        lock = json.loads((folder / LOCK).read_text("utf-8"))
        version, known = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, LookupError, TypeError):
        raise ValueError(f"{folder} is not Pyodide: it has no readable {LOCK}. {REMEDY}") from None
    if version != VERSION:
        raise ValueError(f"{folder} holds Pyodide {version}, not {VERSION}. {REMEDY}")
    kept, waiting = {}, [*FOR_THE_KERNEL, *names]
    while waiting:
        name = re.sub(r"[-_.]+", "-", waiting.pop()).lower()
        if name not in known or Path(known[name]["file_name"]).name != known[name]["file_name"]:
            raise ValueError(f"{folder / LOCK} names no file of that folder for {name}. {REMEDY}")
        if name not in kept:
            kept[name] = known[name]
            waiting += known[name]["depends"]
    return {"info": lock["info"], "packages": kept}
