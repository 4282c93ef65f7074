"""The table of marks, from nbgrader's gradebook."""

import csv
from pathlib import Path
from typing import Any

import pandas as pd

from assignments.marking.score import OTHER_ID
from assignments.office import cells, course, folders
from course_lib.reporting.workbook import workbook

PARTS = ["functions", "own_results", "figure", "judgement"]


def write(name: str) -> tuple[pd.DataFrame, list[Path]]:
    """A CSV file has no types, so a spreadsheet gets a workbook in which the id 007 stays 007."""
    folders.released_seed(name)
    with course.gradebook() as book:
        rows = [_row(book, name, student) for student in folders.students(name)]
    table = pd.DataFrame(rows, columns=["student", *PARTS, "total", "notes"]).set_index("student")
    paths = [folders.ROOT / "marks" / f"{name}.{kind}" for kind in ("csv", "xlsx")]
    folders.write_whole(paths[0], table.to_csv(quoting=csv.QUOTE_NONNUMERIC).encode())
    folders.write_whole(paths[1], workbook({name: table}))
    return table, paths


def _row(book: Any, name: str, student: str) -> dict[str, Any]:
    """A mark that has yet to be given is blank, and so is the total then."""
    reason = course.unmarkable(name, student)
    if reason or not folders.autograded(name, student).exists():
        # Only a folder made by hand can have a name that a spreadsheet would run as a formula.
        label = student if student[0].isalnum() else f"'{student}"
        return {
            "student": label,
            "notes": f"Not marked: {reason or 'mark has not run, or says why'}.",
        }
    submission = book.find_submission_notebook(name, name, student)
    marks, notes = dict.fromkeys(PARTS, 0.0), _incidents(name, student)
    for grade in submission.grades:
        part = grade.name if grade.name in PARTS else "functions"
        if grade.manual_score is None and grade.auto_score is None:
            marks[part] = float("nan")
            notes.append(f"The {part} awaits a mark.")
        else:
            marks[part] += grade.score
            if grade.needs_manual_grade:
                notes.append(f"The work was run again after {grade.name} was marked by hand.")
    if penalty := submission.late_submission_penalty or 0:
        notes.append(f"Late: {penalty:g} taken off.")
    total = max(sum(marks.values()) - penalty, 0)  # in this order, a NaN stays
    return {"student": student, **marks, "total": total, "notes": " ".join(sorted(notes))}


def _incidents(name: str, student: str) -> list[str]:
    notebook, notes = cells.read(folders.autograded(name, student)), set()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("ename") == "Stopped":
                notes.add(f"A cell {output.evalue}.")
            elif OTHER_ID in output.get("text", ""):
                notes.add(OTHER_ID)
    return list(notes)
