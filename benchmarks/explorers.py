"""What a move of each explorer costs in the kernel: the lesson's calculation, and the drawing.

The calculation is timed by giving the drawing function axes that accept anything and do nothing.
Each control goes to both its ends, with the others at their first values.
"""

import gc
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks.measure import head, ms, row
from course_lib.export.frames import explorers_of
from course_lib.support import resources


class Idle:
    """Stands for axes, and for whatever their methods return."""

    def __getattr__(self, name: str) -> Any:
        return (lambda: (0.0, 1.0)) if name in ("get_xlim", "get_ylim") else self

    def __call__(self, *args: Any, **kwargs: Any) -> "Idle":
        return self

    def __getitem__(self, key: Any) -> "Idle":
        return self

    def __iter__(self) -> Iterator["Idle"]:
        return iter([self])


def explorers() -> None:
    head("Lesson", "Explorers", "Slowest calculation", "Slowest whole move")
    for path in resources.lessons():
        found = [costs(explorer) for _, explorer in explorers_of(path)]
        row([path.stem, len(found), *(ms(max(times)) for times in zip(*found, strict=True))])


def costs(explorer: Any) -> tuple[float, float]:
    """The slowest setting's calculation, at a first visit so that no cache helps, and move."""
    first = {name: widget.value for name, widget in explorer.inputs.items()}
    settings = [first | {n: end} for n, c in explorer.controls.items() for end in c.ends]
    idle = [Idle()] * len(explorer.panels)
    calculation = max(_once(partial(explorer.draw, *idle, **values)) for values in settings)
    return calculation, max(_once(partial(explorer.render, **values)) for values in settings)


def _once(work: Callable[[], object]) -> float:
    gc.collect()  # or the figures of earlier moves are cleared on this one's clock
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
