"""nbgrader's settings. Its own commands read them in this folder, and so do ours."""

import sys
from pathlib import Path

from traitlets.config import Config

here = Path(__file__).resolve().parent
sys.path.insert(0, str(here.parent))
c: Config = globals()["c"]  # nbgrader puts it there

c.CourseDirectory.root = str(here)
c.CourseDirectory.course_id = "pca-risk"

# A cell that runs for longer, in seconds, is stopped and earns nothing.
c.Execute.timeout = 120

ours, theirs = "assignments.office.steps", "nbgrader.preprocessors"
c.GenerateAssignment.preprocessors = [
    f"{ours}.MakeStandAlone",
    f"{theirs}.LockCells",
    f"{theirs}.ClearSolutions",
    f"{theirs}.ClearOutput",
    f"{theirs}.CheckCellMetadata",
    f"{theirs}.ComputeChecksums",
    f"{theirs}.SaveCells",
    f"{theirs}.ClearHiddenTests",
    f"{theirs}.ClearMarkScheme",
    f"{theirs}.ComputeChecksums",
    f"{theirs}.CheckCellMetadata",
]
c.Autograde.sanitize_preprocessors = [
    f"{theirs}.ClearOutput",
    f"{theirs}.DeduplicateIds",
    f"{ours}.RestoreCells",
    f"{theirs}.OverwriteKernelspec",
    f"{theirs}.OverwriteCells",
    f"{theirs}.CheckCellMetadata",
]
c.Autograde.autograde_preprocessors = [
    f"{ours}.RunSubmission",
    f"{theirs}.LimitOutput",
    f"{theirs}.SaveAutoGrades",
    f"{theirs}.AssignLatePenalties",
    f"{theirs}.CheckCellMetadata",
]
