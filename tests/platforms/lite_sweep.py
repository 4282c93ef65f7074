"""Run whole notebooks in a JupyterLite site's kernel, and read their outputs as text."""

import re
from pathlib import Path

import nbformat

from tools.browser import PATIENCE

HERE = Path(__file__).parent
BEFORE = f"""import sys, types
if "probe" not in sys.modules:
    sys.modules["probe"] = types.ModuleType("probe")
    exec({(HERE / "lite_probe.py").read_text("utf-8")!r}, vars(sys.modules["probe"]))
sys.modules["probe"].before()"""
AFTER = "__import__('probe').after()"


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def sweep(page, cells_by_name):
    """The page must show a site that has exposeAppInBrowser set."""
    jobs = [
        {"name": name, "before": BEFORE, "cells": cells, "after": AFTER}
        | {"importsIt": bool(re.search(r"(import|from) (arch|statsmodels)", "".join(cells)))}
        for name, cells in cells_by_name.items()
    ]
    page.wait_for_function("window.jupyterapp")
    program = (HERE / "lite_sweep.js").read_text("utf-8")
    return page.evaluate(program, {"jobs": jobs, "patience": 10 * PATIENCE})


def as_text(outputs):
    """All that a cell printed or showed, with a mark for each picture, warning and error."""
    parts = []
    for output in outputs:
        if output["output_type"] == "stream":
            parts.append("[stderr] " * (output["name"] == "stderr") + output["text"])
        elif output["output_type"] == "error":
            parts.append(re.sub(r"\x1b\[[\d;]*m", "", "\n".join(["[error]", *output["traceback"]])))
        else:
            data = output["data"]
            parts.append("[picture] " * ("image/png" in data) + f"{data['text/plain']}\n")
    return "".join(parts)
