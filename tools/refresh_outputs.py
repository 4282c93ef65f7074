"""Run lessons and store their outputs, which are what `pytest --nbval` compares with.

    python tools/refresh_outputs.py [NOTEBOOK ...]      (default: every lesson and replication)

Whatever differs between two runs of the same code is left out, so a refresh with no change to
the code leaves no diff. A notebook that fails is left as it was.
"""

import argparse
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from course_lib.support import resources
from tools import live_deck

METADATA = {
    "@deathbeds/jupyterlab-fonts": {"styles": {":root": live_deck.styles()}},
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh(path: Path) -> bool:
    """Return whether the file changed."""
    before = path.read_bytes()
    notebook = nbformat.reads(before.decode("utf-8"), as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            # A widget's id is random and dies with its kernel. Its picture or text shows instead.
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    after = (nbformat.writes(notebook) + "\n").encode("utf-8")
    if after != before:
        path.write_bytes(after)
    return bool(after != before)


def main() -> None:
    parser = argparse.ArgumentParser(description="Run lessons and store their outputs.")
    parser.add_argument("notebooks", nargs="*", type=Path)
    for path in parser.parse_args().notebooks or resources.notebooks():
        print(f"{path.name}: {'updated' if refresh(path) else 'unchanged'}", flush=True)


if __name__ == "__main__":
    main()
