"""The cell that lets a released notebook draw a book with no other file beside it."""

import ast
import re

from assignments.office import folders


def stand_alone(cell: str, seed: str) -> str:
    """Put the code of the modules that the source's cell imports from `books` in its place."""
    parts = [cell.splitlines()[0]]
    for module in re.findall(r"^from assignments\.books\.(\w+) import", cell, flags=re.MULTILINE):
        code = (folders.ROOT / "books" / f"{module}.py").read_text(encoding="utf-8")
        after_docstring = code.splitlines()[ast.parse(code).body[0].end_lineno :]
        kept = [line for line in after_docstring if not line.startswith("from assignments.")]
        parts.append("\n".join(kept).strip())
    return "\n\n\n".join([*parts, f"SEED = {seed!r}"])
