"""Set up the course and open it. Needs nothing but Python 3.11 or later.

python start.py [JupyterLab options]    copy the lessons to my-course/ and open the first
python start.py test [pytest options]   run every test
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = "pins.txt"
# A process a core, up to four. conftest.py says which tests share one.
PYTEST = ["--nbval", "--nbval-current-env", "-n", "logical", "--maxprocesses", "4"]
PYTEST += ["--dist", "loadgroup", "--no-loadscope-reorder"]

# STATE holds one of these two words while work is under way, and a fingerprint once it is done.
STATE = VENV / "course-state.txt"
CREATING, INSTALLING = "creating", "installing"


def fingerprint(with_tests: bool) -> str:
    """Name what an installation depends on: its folder, the pins and the project file."""
    files = b"".join((ROOT / name).read_bytes() for name in (PINS, "pyproject.toml"))
    place, content = (hashlib.sha256(part).hexdigest() for part in (os.fsencode(ROOT), files))
    return f"{place} {content}" + (" test" if with_tests else "")


def run(*command: str | Path, remedy: str) -> None:
    if subprocess.call(command, cwd=ROOT) != 0:
        sys.exit(f"\nSet-up failed; the cause is above. {remedy}")


def create_venv() -> None:
    if not VENV.exists():  # only a folder made here may be deleted if this is interrupted
        VENV.mkdir()
        STATE.write_text(CREATING, encoding="utf-8")
    remedy = "On Debian or Ubuntu, install the package python3-venv, then run this again."
    run(sys.executable, "-m", "venv", VENV, remedy=remedy)


def install(with_tests: bool, repair: bool) -> None:
    STATE.write_text(INSTALLING, encoding="utf-8")
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "-c", PINS]
    if repair:  # pip takes a half-written package for an installed one
        pip.append("--force-reinstall")
    remedy = "Check the network connection and the free disk space, then run this again."
    run(*pip, "hatchling", "editables", *(["pip"] if repair else []), remedy=remedy)
    run(*pip, "--no-build-isolation", "-e", ".[test]" if with_tests else ".", remedy=remedy)
    # Python 3.11 reads .pth files in the locale's encoding, which garbles accents on Windows.
    for link in VENV.rglob("*pca_risk_course.pth"):
        link.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")
    STATE.write_text(fingerprint(with_tests), encoding="utf-8")


def has_pip() -> bool:
    command = [str(PYTHON), "-m", "pip", "--version"]
    return PYTHON.exists() and subprocess.run(command, capture_output=True).returncode == 0


def set_up(with_tests: bool) -> None:
    """Bring .venv up to date. Packages that the student added to a working one are kept."""
    state = STATE.read_text(encoding="utf-8") if STATE.exists() else ""
    if PYTHON.exists() and state in (fingerprint(with_tests), fingerprint(True)):
        return
    print("Installing into .venv. This takes a few minutes, once.", flush=True)
    if state == CREATING or (state and not has_pip()):  # made by this script, and unusable
        shutil.rmtree(VENV)
    moved = " " in state and state.split()[0] != fingerprint(False).split()[0]
    if moved or not has_pip():  # a venv's scripts hold its path
        create_venv()
    try:
        install(with_tests, repair=moved or state == INSTALLING)
    except SystemExit:
        if state == fingerprint(False):  # only the test tools are missing; the course still works
            STATE.write_text(state, encoding="utf-8")
        raise


def hand_over(arguments: list[str]) -> int:
    """Give the terminal, and so Ctrl-C, to the Python in .venv."""
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    child = subprocess.Popen(command)  # on Windows, exec would return the prompt at once
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return child.wait()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    testing = arguments[:1] == ["test"]
    try:
        set_up(with_tests=testing)
    except KeyboardInterrupt:
        sys.exit("\nSet-up was interrupted. Run the same command again to finish it.")
    except OSError as error:
        sys.exit(f"Set-up failed: {error}. Keep the whole project in a folder you can write to.")
    if testing:
        os.chdir(ROOT)
        os.environ.setdefault("OMP_NUM_THREADS", "1")  # the processes already fill the cores
        return hand_over(["-m", "pytest", *PYTEST, *arguments[1:]])
    return hand_over(["-m", "course_lib.cli", "lab", str(ROOT / "my-course"), *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
