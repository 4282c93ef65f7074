"""Sliders over a plain drawing function."""

from __future__ import annotations

import base64
import html
import inspect
import io
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import ipywidgets as widgets
import matplotlib.pyplot as plt
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from course_lib.support import checks
from course_lib.teach.controls import Choice, Slider
from course_lib.teach.panel import Panel
from course_lib.teach.style import STYLE


def explore(draw: Callable[..., object], /, **controls: Slider | Choice) -> Explorer:
    """Redraw a figure whenever a control moves.

    Put the call on the last line of a cell. Errors and warnings show above the picture.

    Taught in lesson 00.

    Args:
        draw: A function that takes one matplotlib axes for each panel, and then the controls'
            values by name. It may do anything to those axes and their figure.
        controls: A `Slider` or a `Choice` for each of those names.

    Returns:
        The widget. It stores its picture in the notebook, to show when that has not been run.

    Example:
        >>> def draw(ax, k):
        ...     ax.set_title(f"{k} factors")
        >>> cl.explore(draw, k=cl.Slider("Factors kept", 1, 8, value=2))
        Explorer: 2 factors
    """
    return Explorer(draw, controls)


class Explorer(Panel):
    """Controls above a picture. The picture is also stored in the notebook, to show when unrun."""

    def __init__(self, draw: Callable[..., object], controls: dict[str, Slider | Choice]) -> None:
        self.draw, self.controls = draw, controls
        self._n_panels = _count_panels(draw, controls)
        plt.close(plt.figure())  # starts pyplot's backend, whose settings `render` would undo
        self.inputs = {name: control.widget() for name, control in controls.items()}
        self.picture = widgets.Image(value=self.render(), format="png")  # an error fails the cell
        self.picture.layout = {"max_width": "100%", "width": f"{self.figure.bbox.width:.0f}px"}
        self.message = widgets.HTML()
        super().__init__([*self.inputs.values(), self.message, self.picture])
        self.add_class("course-explorer")
        for widget in self.inputs.values():
            widget.observe(self._refresh, names="value")

    def render(self, **values: object) -> bytes:
        """The PNG for the present settings, or with some replaced. Errors are raised."""
        for name in values:
            checks.one_of(name, self.inputs, "control")
        settings = {name: widget.value for name, widget in self.inputs.items()} | values
        size, png = (8.0 if self._n_panels == 1 else 9.6, 4.2), io.BytesIO()
        # A new pyplot figure each time, so that plt.colorbar and the like work and nothing stays.
        with _private_pyplot():
            self.figure, panels = plt.subplots(1, self._n_panels, figsize=size, squeeze=False)
            self.panels, margins = list(panels[0]), vars(self.figure.subplotpars).copy()
            self.draw(*self.panels, **settings)
            if margins == vars(self.figure.subplotpars) and not self.figure.get_layout_engine():
                _lay_out(self.figure)
            # savefig would draw it twice, first for the layout.
            FigureCanvasAgg(self.figure).print_png(png, metadata={"Software": ""})
        return png.getvalue()

    def _refresh(self, _change: object) -> None:
        # JupyterLab sends what a callback raises to a log that nobody sees, so show it here.
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            warnings.simplefilter("ignore", DeprecationWarning)  # some are UserWarnings too
            try:
                self.picture.value, problem = self.render(), ""
            except Exception as error:
                problem = "".join(traceback.format_exception(error, limit=-3))
        self.picture.layout.visibility = "hidden" if problem else "visible"
        notes = dict.fromkeys(f"Warning: {warning.message}\n" for warning in caught)
        text = html.escape("".join(notes) + problem)
        style = "white-space: pre-wrap; line-height: 1.3; color: var(--jp-error-color1, #b00)"
        self.message.value = f'<pre role="alert" style="{style}">{text}</pre>' if text else ""

    def _stored(self) -> dict[str, str]:
        return {"image/png": base64.b64encode(self.picture.value).decode("ascii")}

    def __repr__(self) -> str:
        titles = [self.figure.get_suptitle(), *(ax.get_title() for ax in self.panels)]
        return "Explorer: " + " | ".join(title.replace("\n", " ") for title in titles if title)


@contextmanager
def _private_pyplot() -> Iterator[None]:
    """The house style with no layout yet, in which no figure is shown and none stays open."""
    before, show = set(plt.get_fignums()), plt.show
    with plt.rc_context(STYLE | {"figure.constrained_layout.use": False}), plt.ioff():
        plt.show = lambda *_, **__: None
        try:
            yield
        finally:
            plt.show, opened = show, set(plt.get_fignums()) - before
            for number in opened:
                plt.close(number)
    if len(opened) > 1:
        checks.warn("The drawing opened a figure of its own, which is not shown. Pass it ax=ax.")


def _lay_out(figure: Figure) -> None:
    """A colour bar that was placed without a layout engine suits only the older one."""
    if not any(ax.get_label() == "<colorbar>" for ax in figure.axes):
        figure.set_layout_engine("constrained")
    elif all(ax.get_subplotspec() for ax in figure.axes):
        figure.tight_layout()


def _count_panels(draw: Callable[..., object], controls: dict[str, Slider | Choice]) -> int:
    parameters = inspect.signature(draw).parameters
    for name, control in controls.items():
        if not isinstance(control, Slider | Choice):
            raise ValueError(f"Control '{name}' must be a cl.Slider or a cl.Choice.")
        checks.one_of(name, parameters, "argument of the drawing function")
    axes = [name for name, p in parameters.items() if name not in controls and p.default is p.empty]
    if not axes or axes != list(parameters)[: len(axes)]:
        raise ValueError(
            "The drawing function must take its axes first and then one argument for each "
            "control, as in draw(ax, k). Give any other argument a control or a default."
        )
    return len(axes)
