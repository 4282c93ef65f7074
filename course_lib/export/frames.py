"""Explorers with no kernel: a picture for each setting, drawn by the lesson's own function."""

import contextlib
import html
import io
import itertools
import json
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import astuple, dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib.pyplot as plt
import nbformat
from PIL import Image
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from course_lib.teach.controls import Choice, Slider
from course_lib.teach.explorer import Explorer

MOST_PROCESSES = 8  # each holds a lesson, of up to 300 MB


@dataclass(frozen=True)
class Frames:
    """The HTML of an explorer's controls, and its pictures: the last control runs fastest."""

    controls: str
    pictures: list[bytes]


def draw_all(lessons: list[Path]) -> dict[Path, dict[str, Frames]]:
    """By lesson and by the cell's id, with a progress bar."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_PROCESSES))
    try:
        jobs = {pool.submit(draw, path): path for path in lessons}
        done = tqdm(as_completed(jobs), "Drawing the explorers", len(jobs), unit="lesson")
        return {jobs[job]: job.result() for job in done}
    finally:
        pool.shutdown(cancel_futures=True)


def draw(lesson: Path) -> dict[str, Frames]:
    """In a process and a folder of its own, as a kernel would run the lesson."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", __name__, str(lesson.resolve())]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ValueError(f"cannot draw the explorers of {lesson.name}, so pass --still. {cause}")
    return {cell: Frames(*parts) for cell, parts in pickle.loads(done.stdout).items()}


def explorers_of(lesson: Path) -> Iterator[tuple[Any, Explorer]]:
    """Run the lesson, and stop at each explorer while its variables are those that it sees."""
    plt.switch_backend("Agg")
    variables: dict[str, Any] = {}
    for cell in nbformat.read(lesson, 4).cells:
        if cell.cell_type == "code":
            source = cell.source.replace("cl.explore(", "explorer_ = cl.explore(")
            with contextlib.redirect_stdout(io.StringIO()):
                exec(source.replace("plt.show()", "plt.close()"), variables)
            if "explorer_" in variables:
                yield cell, variables.pop("explorer_")


def every_value(control: Slider | Choice) -> list[Any]:
    if isinstance(control, Choice):
        return list(control.options)
    steps = int((control.high - control.low) / control.step + 1e-9)
    return [round(control.low + n * control.step, 10) for n in range(steps + 1)]


def settings(cell: Any, explorer: Explorer) -> dict[str, list[Any]]:
    """The values to draw: those in the cell's metadata under "frames", and otherwise all."""
    chosen = cell.metadata.get("frames", {})
    return {name: chosen.get(name) or every_value(c) for name, c in explorer.controls.items()}


def _frames(cell: Any, explorer: Explorer) -> Frames:
    values, controls, thinned = settings(cell, explorer), [], []
    for name, control in explorer.controls.items():
        controls.append(_control(control, values[name], explorer.inputs[name].value))
        if len(values[name]) < (count := len(every_value(control))):
            thinned.append(f"{control.label}, {len(values[name])} of {count}")
    page = f'<div class="settings">{"".join(controls)}</div>'
    if thinned:
        remark = f"Fewer settings than in the notebook: {'; '.join(thinned)}."
        page += f'<p class="remark">{html.escape(remark)}</p>'
    grid = (dict(zip(values, row, strict=True)) for row in itertools.product(*values.values()))
    return Frames(page, [webp(explorer.render(**setting)) for setting in grid])


def _control(control: Slider | Choice, values: list[Any], first: Any) -> str:
    start, label = values.index(first), f"<span>{html.escape(control.label)}</span>"
    if isinstance(control, Choice):
        options = (
            f'<option value="{n}"{" selected" * (n == start)}>{html.escape(str(value))}</option>'
            for n, value in enumerate(values)
        )
        return f"<label>{label}<select>{''.join(options)}</select></label>"
    shown = [f"{value:g}" for value in values]
    return (
        f'<label>{label}<input type="range" max="{len(values) - 1}" value="{start}" '
        f"data-values='{json.dumps(shown)}'><output>{shown[start]}</output></label>"
    )


def webp(png: bytes) -> bytes:
    """A chart needs few colours, and without the rest it is a third of the size and as sharp."""
    picture, packed = Image.open(io.BytesIO(png)).convert("RGB"), io.BytesIO()
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(packed, "WEBP", lossless=True, method=2)
    return packed.getvalue()


if __name__ == "__main__":
    with threadpool_limits(1):
        drawn = {cell.id: astuple(_frames(cell, e)) for cell, e in explorers_of(Path(sys.argv[1]))}
    pickle.dump(drawn, sys.stdout.buffer)
