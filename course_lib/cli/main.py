"""Read the command line and report a user's mistake in one line."""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NoReturn

from course_lib.cli.fetch import fetch
from course_lib.cli.lab import open_lab
from course_lib.cli.new import copy_lessons
from course_lib.cli.report import add_arguments, with_flags, write_report
from course_lib.cli.update import pending, update
from course_lib.support import resources


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"course: {message}. See {self.prog} --help.\n")


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="course", description="Principal components and factor models for market risk."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    new = commands.add_parser("new", help="copy the lessons to a folder, replacing nothing")
    new.add_argument("folder", type=Path, metavar="DIR")
    lab = commands.add_parser(
        "lab",
        help="copy any missing lessons and open them in JupyterLab",
        usage="course lab [DIR] [JupyterLab options]",
    )
    updater = commands.add_parser(
        "update",
        help="renew the lessons in a folder, keeping your edits and every replaced file",
        description="Unedited lessons are renewed, and the old files kept in DIR/replaced. An "
        "edited lesson stays, and its new version is put beside it.",
    )
    for command in (lab, updater):
        command.add_argument(
            "folder",
            type=Path,
            metavar="DIR",
            nargs="?",
            help="default: this folder if it is a copy of the course, otherwise my-course",
        )
    fetcher = commands.add_parser("fetch", help="download the data that the replications use")
    fetcher.add_argument("sources", nargs="*", metavar="SOURCE", help="default: all")
    add_arguments(commands.add_parser("report", help="write a risk report on a file of your own"))
    export = commands.add_parser("export", help="write the course as web pages and slide decks")
    export.add_argument("folder", type=Path, metavar="DIR")
    export.add_argument("--solutions", action="store_true", help="include the worked solutions")
    export.add_argument("--replace", action="store_true", help="replace an earlier export")
    export.add_argument("--still", action="store_true", help="quicker: explorers do not move")
    export.add_argument("--lite", action="store_true", help="add JupyterLite, to run the lessons")
    export.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help="with --lite: a copy of Pyodide to put in the site, for use offline",
    )
    return parser


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    lab_options: list[str] = []
    if words[:1] == ["lab"] and words[1:2] not in (["-h"], ["--help"]):
        # Split by position: argparse would take the 8888 of "--port 8888" for the folder.
        ours = 2 if len(words) > 1 and not words[1].startswith("-") else 1
        words, lab_options = words[:ours], words[ours:]
    arguments = build_parser().parse_args(words)
    for stream in (sys.stdout, sys.stderr):  # a name that the terminal cannot show is no error
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        if arguments.command == "report":
            write_report(arguments)
        elif arguments.command == "fetch":
            fetch(arguments.sources)
        elif arguments.command == "export":
            write_site(arguments)
        elif arguments.command == "update":
            renew((arguments.folder or default_folder()).expanduser())
        else:
            set_up(arguments, lab_options)
    except (OSError, ValueError) as error:
        print("course:", *with_flags(str(error)).splitlines(), file=sys.stderr)
        return 1
    return 0


def set_up(arguments: argparse.Namespace, lab_options: list[str]) -> None:
    folder = (arguments.folder or default_folder()).expanduser()
    try:
        added, kept = copy_lessons(folder)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot copy the lessons to {folder}: {error}") from None
    print(f"Lessons in {folder}: {added} added, {kept} already there and left as they are.")
    if count := len(pending(folder)):
        lessons = "1 lesson has" if count == 1 else f"{count} lessons have"
        print(f"{lessons} a newer version. Your work is kept if you run: {update_command(folder)}")
    if arguments.command == "lab":
        open_lab(folder, lab_options)
    else:
        print(f'Open them with: course lab "{folder}"')


def update_command(folder: Path) -> str:
    """What to type. After start.py, `course` is in .venv, which is not on the student's PATH."""
    by_name = Path(sys.argv[0]).name != "__main__.py" and shutil.which("course")
    program = "course" if by_name else str(Path(sysconfig.get_path("scripts"), "course"))
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join([program, "update", str(folder.absolute())])


def renew(folder: Path) -> None:
    try:
        update(folder)
    except KeyboardInterrupt:
        raise ValueError("the update was interrupted. Nothing is lost: run it again.") from None
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot update {folder}: {error}") from None


def write_site(arguments: argparse.Namespace) -> None:
    from course_lib.export.site import export  # Sphinx is slow to import

    folder = arguments.folder.expanduser()
    options = {name: getattr(arguments, name) for name in ("solutions", "replace", "still", "lite")}
    try:
        count = export(
            folder, pyodide=arguments.pyodide and arguments.pyodide.expanduser(), **options
        )
    except KeyboardInterrupt:
        raise ValueError("the export was interrupted.") from None
    print(f"Exported {count} notebooks. Open {folder / 'index.html'}.")


def default_folder() -> Path:
    return Path() if Path(resources.lessons()[0].name).exists() else Path("my-course")
