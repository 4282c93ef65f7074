"""python -m assignments: from releasing an assignment to its table of marks."""

import argparse
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from assignments.office import collect, folders


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="python -m assignments", description="See docs/assignments.md."
    )
    commands = top.add_subparsers(dest="command", required=True)

    def command(word: str, summary: str) -> argparse.ArgumentParser:
        one = commands.add_parser(word, help=summary, description=summary)
        one.add_argument("name", choices=folders.names(), help="the assignment")
        return one

    command("release", "write the notebook to hand out")
    one = command("collect", "file the notebooks that were handed in")
    one.add_argument("folder", type=Path, help="holds ID.ipynb, or ID/ANY.ipynb, for each student")
    one.add_argument(
        "--pattern",
        default=collect.USUAL_NAMES,
        help="a regular expression whose one group finds the id in a file's path",
    )
    one.add_argument("--replace", action="store_true", help="take new versions, and keep the old")
    one = command("mark", "run the students' code against the tests, and write the marker's sheets")
    one.add_argument("--again", action="store_true", help="also run what has been run before")
    one = command("judge", "record the marks for a student's figure and judgement")
    one.add_argument("student", help="the student's id")
    one.add_argument("--figure", type=float, required=True, metavar="N")
    one.add_argument("--judgement", type=float, required=True, metavar="N")
    one.add_argument("--comment", help="for the student's feedback")
    command("table", "write the table of marks")
    return top


def run(given: argparse.Namespace) -> Iterable[tuple[bool, str]]:
    """Lines to print, each with whether all was well."""
    if given.command == "collect":
        return collect.collect(given.name, given.folder, given.pattern, given.replace)
    if not find_spec("nbgrader"):
        raise ValueError('nbgrader is not installed. Run: pip install -c pins.txt -e ".[grading]"')
    from assignments.office import course, table

    if given.command == "release":
        return [(True, course.release(given.name))]
    if given.command == "mark":
        return course.mark(given.name, given.again)
    if given.command == "judge":
        marks = {"figure": given.figure, "judgement": given.judgement}
        course.judge(given.name, given.student, marks, given.comment)
        return [(True, f"{given.student}: recorded")]
    rows, paths = table.write(given.name)
    summary = f"Students: {len(rows)}. Without a total yet: {rows['total'].isna().sum()}."
    return [(True, line) for line in (summary, *(f"Wrote {path}" for path in paths))]


def main(arguments: list[str] | None = None) -> int:
    status = 0
    try:
        for well, line in run(parser().parse_args(arguments)):
            print(line, file=sys.stdout if well else sys.stderr, flush=True)
            status |= not well
    except (ValueError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main())
