"""Tell which version of a lesson a student's copy is, or grew from.

A version is the list of its cells' digests. Outputs and metadata play no part, so running a lesson
does not change it. notebooks/versions.json lists every released version of each notebook.
"""

import hashlib
import json
from pathlib import Path
from typing import Literal

from course_lib.support import resources
from course_lib.support.resources import name_of

RECORD = resources.NOTEBOOKS / "versions.json"


def released() -> dict[str, list[str]]:
    record: dict[str, list[str]] = json.loads(RECORD.read_text(encoding="utf-8"))
    return record


def version_of(path: Path) -> str:
    """Empty for what is no notebook. Blank cells, which Shift+Enter leaves behind, are ignored."""
    try:
        cells = json.loads(path.read_bytes())["cells"]
        texts = [(cell["cell_type"], "".join(cell["source"]).strip()) for cell in cells]
    except (OSError, ValueError, KeyError, TypeError):
        return ""
    plain = (json.dumps([kind, text.replace("\r\n", "\n")]) for kind, text in texts if text)
    return " ".join(hashlib.sha256(cell.encode()).hexdigest()[:10] for cell in plain)


def state(copy: Path, lesson: Path) -> Literal["current", "old", "old and edited"]:
    """An edited copy counts as current if it is nearer to `lesson` than to any older version."""
    theirs, current = version_of(copy), version_of(lesson)
    older = [version for version in released().get(name_of(lesson), []) if version != current]
    if theirs in older:
        return "old and edited" if copy.is_symlink() else "old"  # a link is the student's own work

    def distance(version: str) -> int:
        return len(set(theirs.split()) ^ set(version.split()))

    akin = not set(theirs.split()).isdisjoint(current.split())
    nearest = all(akin and distance(current) < distance(version) for version in older)
    return "current" if nearest or theirs == current else "old and edited"
