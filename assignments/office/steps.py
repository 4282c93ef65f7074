"""The steps that nbgrader_config.py adds to nbgrader's releasing and marking."""

import os
from typing import Any
from unittest.mock import patch

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_output
from nbgrader.preprocessors import Execute, NbGraderPreprocessor
from nbgrader.utils import is_grade, is_solution

from assignments.books.common import valid_student_id
from assignments.marking.score import SEED_VARIABLE, STUDENT_VARIABLE
from assignments.office import cells, folders, kit

RESTARTS = 6


class MakeStandAlone(NbGraderPreprocessor):
    """Write the seed and the code of the books into the notebook, and blank the student's id."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        name = resources["nbgrader"]["assignment"]
        seed, named = folders.seed_to_release(name), cells.named(nb)
        named["kit"].source = kit.stand_alone(named["kit"].source, seed)
        for cell in nb.cells:
            if cell.source.startswith("STUDENT_ID = "):
                cell.source = 'STUDENT_ID = ""  # your id, between the quotes'
        folders.write_whole(folders.seed_record(name), seed.encode())
        return nb, resources


class RestoreCells(NbGraderPreprocessor):
    """Put back, at the end, any cell with marks that was deleted or has lost its metadata."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        name, student = resources["nbgrader"]["assignment"], resources["nbgrader"]["student"]
        if reason := cells.unfit(folders.submitted(name, student), name):
            raise ValueError(reason)
        theirs = cells.named(nb)
        for key, cell in cells.named(cells.read(folders.released(name))).items():
            if is_grade(cell) and not (key in theirs and is_grade(theirs[key])):
                if key in theirs:
                    del theirs[key].metadata["nbgrader"]
                nb.cells.append(cell)
        nb.nbformat_minor = 5
        for number, cell in enumerate(nb.cells):
            cell.id = f"cell-{number}"
            cell.metadata.pop("tags", None)  # a test that a tag skips would count as passed
        return nb, resources


class RunSubmission(Execute):
    """Run a notebook as its submitter's. A cell that hangs or kills the kernel loses only itself.

    The notebook is then run again without that cell, in a new kernel.
    """

    def preprocess(self, nb: Any, resources: Any, km: Any = None) -> tuple[Any, Any]:
        name, student = resources["nbgrader"]["assignment"], resources["nbgrader"]["student"]
        paths = [str(folders.ROOT.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        variables = {
            STUDENT_VARIABLE: valid_student_id(student),
            SEED_VARIABLE: folders.released_seed(name),
            "PYTHONPATH": os.pathsep.join(paths),
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        }
        self.interrupt_on_timeout, self.shutdown_kernel = False, "immediate"
        self.stopped: dict[int, str] = {}
        with patch.dict(os.environ, variables):
            for _ in range(1 + RESTARTS):
                self.reached = -1
                try:
                    super().preprocess(nb, resources, km)
                    break
                except CellTimeoutError:
                    self.stopped[self.reached] = f"ran for more than {self.timeout} seconds"
                except DeadKernelError:
                    self.stopped[self.reached] = "killed the kernel"
            else:
                for index in range(self.reached + 1, len(nb.cells)):
                    self.stopped.setdefault(index, "was not run, after too many restarts")
        for index, cell in enumerate(nb.cells):
            if cell.cell_type == "code":
                _settle(cell, self.stopped.get(index))
        return nb, resources

    def preprocess_cell(self, cell: Any, resources: Any, index: int) -> tuple[Any, Any]:
        self.reached = index
        if index not in self.stopped:
            super().preprocess_cell(cell, resources, index)
        return cell, resources

    def on_cell_executed(self, **details: Any) -> None:
        super().on_cell_executed(**details)
        payloads = details["execute_reply"]["content"].get("payload", [])
        if any(payload.get("source") == "ask_exit" for payload in payloads):
            raise DeadKernelError("exit()")  # or the next cell would take the blame


def _settle(cell: Any, stopped: str | None) -> None:
    """nbgrader gives a silent test cell full marks, and none to one that warns. Undo both."""
    if stopped:
        cell.outputs = [_error("Stopped", stopped)]
    elif is_grade(cell) and not is_solution(cell):
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        kinds = {output.output_type for output in cell.outputs}
        if "HIDDEN TESTS" in cell.source and not kinds & {"execute_result", "error"}:
            cell.outputs.append(_error("Stopped", "showed no mark"))


def _error(kind: str, what: str) -> Any:
    return new_output("error", ename=kind, evalue=what, traceback=[f"This cell {what}."])
