"""Work through a source notebook in this process, as nbgrader would in a kernel."""

import ast
import re

import matplotlib.pyplot as plt

from assignments.office import cells, folders, kit

NAMES = ["desk_var", "equity_model", "pension_hedge"]
SOLUTION = re.compile(r"# BEGIN SOLUTION.*?# END SOLUTION", re.DOTALL)


def source_cells(name):
    return cells.named(cells.read(folders.source(name)))


def run(code, namespace):
    """The value of the cell's last line."""
    body = ast.parse(code).body
    last = body.pop().value if isinstance(body[-1], ast.Expr) else ast.Constant(None)
    exec(compile(ast.Module(body, []), "cell", "exec"), namespace)
    return eval(compile(ast.fix_missing_locations(ast.Expression(last)), "cell", "eval"), namespace)


def work(name, student="student-a", seed="a seed", edit=lambda code: code, skip=()):
    """The marks of each test cell, the notebook's variables, and the cells that raised."""
    marks, namespace, errors = {}, {"__name__": "__main__", "STUDENT_ID": student}, {}
    for key, cell in source_cells(name).items():
        if cell.cell_type != "code" or key.endswith(tuple(skip)):
            continue
        code = kit.stand_alone(cell.source, seed) if key == "kit" else edit(cell.source)
        about = cell.metadata.nbgrader
        try:
            value = run(code.replace("plt.show()", "drawn = plt.gcf()"), namespace)
            earned = value if "HIDDEN TESTS" in code else about.get("points")
        except Exception as error:
            errors[key], earned = error, 0
        if about.grade and not about.solution:
            marks[key] = earned
    plt.close("all")
    return marks, namespace, errors
