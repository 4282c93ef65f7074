"""A figure that is drawn again and again, repainting only what has changed.

Most of matplotlib's time goes on the layout and on ticks and their labels, which seldom change
from one move of a slider to the next. So the layout is kept while the labels still fit, and the
axes that stayed the same are kept as pixels. The data, legends and titles are painted over them.
"""

import io
from collections.abc import Callable, Hashable
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.axis import Axis, YAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from PIL import Image

from course_lib.teach.style import STYLE

# A title at a fixed height spares matplotlib measuring every tick label to place it.
SETTINGS: Any = STYLE | {"figure.constrained_layout.use": False, "axes.titley": 1.0}


class Canvas:
    def __init__(self, panels: int) -> None:
        with mpl.rc_context(SETTINGS):
            self.figure = Figure(figsize=(8.0 if panels == 1 else 9.6, 4.2))
            self.panels = list(self.figure.subplots(1, panels, squeeze=False)[0])
        self._agg: Any = FigureCanvasAgg(self.figure)
        self._axes = [axis for ax in self.panels for axis in (ax.xaxis, ax.yaxis)]
        self._fresh = {axis: _tick_style(axis.majorTicks[0]) for axis in self._axes}
        self._room: list[int] = []  # the most that any drawing has needed, by `_needs`
        self._looks: list[Any] = []  # of each axis, as last drawn
        self._kept: tuple[object, Any] = (None, None)  # which looks, and their pixels

    def paint(self, draw: Callable[..., object]) -> None:
        """Clear the panels, call `draw` on them, and paint the result."""
        with mpl.rc_context(SETTINGS):
            self._clear()
            draw(*self.panels)
            plain = self._is_plain()
            if self._outgrown(self._needs()) or not plain:
                self._lay_out()
            if plain:
                self._repaint()
            else:
                self._agg.draw()

    def png(self, *, quick: bool = True) -> bytes:
        """What was last painted. `quick` gives a larger file sooner."""
        size, content = self._agg.get_width_height(), io.BytesIO()
        picture = Image.frombuffer("RGBX", size, self._agg.buffer_rgba()).convert("RGB")
        picture.save(content, "png", compress_level=1 if quick else 6)
        return content.getvalue()

    def _clear(self) -> None:
        for ax in self.figure.axes:
            if ax in self.panels:
                self._clear_panel(ax)
            else:  # a twin axis or colour bar that the last drawing added
                ax.remove()
        for legend in list(self.figure.legends):
            legend.remove()

    def _clear_panel(self, ax: Axes) -> None:
        """`ax.clear()`, except that ticks which nobody has restyled are used again."""
        for axis in (ax.xaxis, ax.yaxis):
            vars(axis).pop("reset_ticks", None)
            if {_tick_style(tick) for tick in axis.majorTicks} == {self._fresh[axis]}:
                vars(axis)["reset_ticks"] = lambda: None
        ax.clear()

    def _is_plain(self) -> bool:
        """Whether the figure is just its panels, each with its grid beneath its data."""
        extras = self.figure.texts or self.figure.legends or self.figure.axes != self.panels
        return not extras and all(
            ax.axison
            and ax.get_frame_on()
            and not ax.child_axes
            and min(artist.get_zorder() for artist in _foreground(ax)) > ax.xaxis.get_zorder()
            for ax in self.panels
        )

    def _needs(self) -> list[int]:
        """Measures of the room that the text around the panels takes."""
        needs = []
        for axis in self._axes:
            texts = _tick_labels(axis)
            turned = axis.majorTicks[0].label1.get_rotation() != 0
            across = isinstance(axis, YAxis) or turned
            size = max((len(text) if across else text.count("\n") + 1 for text in texts), default=0)
            needs += [size, int(turned), len(axis.get_label_text().splitlines())]
        for ax in self.panels:
            legend = ax.get_legend()
            outside = legend is not None and legend.get_bbox_to_anchor().bounds != ax.bbox.bounds
            names = (
                [len(text.get_text()) for text in legend.get_texts()] if legend and outside else []
            )
            needs += [len(ax.get_title().splitlines()), max(names, default=0)]
        return needs

    def _outgrown(self, needs: list[int]) -> bool:
        before = self._room or [-1] * len(needs)
        self._room = [max(pair) for pair in zip(before, needs, strict=True)]
        return self._room != before

    def _lay_out(self) -> None:
        engine = ConstrainedLayoutEngine(w_pad=0.1)  # spare, as digits and signs differ in width
        for _ in range(2):  # ticks depend on the layout, which depends on the ticks
            engine.execute(self.figure)

    def _repaint(self) -> None:
        axes, renderer = self._axes, self._agg.get_renderer()
        for ax in self.panels:
            ax.apply_aspect()
        looks = [_look(axis) for axis in axes]
        same = [look if look in self._looks else None for look in looks]
        self._looks = looks
        backdrop = (same, [(ax.bbox.bounds, ax.get_facecolor()) for ax in self.panels])
        if backdrop == self._kept[0]:
            self._agg.restore_region(self._kept[1])
        else:
            renderer.clear()
            kept = [axis for axis, look in zip(axes, same, strict=True) if look]
            for artist in (self.figure.patch, *(ax.patch for ax in self.panels), *kept):
                artist.draw(renderer)
            self._kept = (backdrop, self._agg.copy_from_bbox(self.figure.bbox))
        for axis, look in zip(axes, same, strict=True):
            if not look:
                axis.draw(renderer)
        for ax in self.panels:
            for artist in sorted(_foreground(ax), key=lambda artist: artist.get_zorder()):
                artist.draw(renderer)


def _foreground(ax: Axes) -> list[Any]:
    return [a for a in ax.get_children() if a is not ax.patch and not isinstance(a, Axis)]


def _tick_labels(axis: Axis) -> list[str]:
    return axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))


def _text_style(text: Text) -> Hashable:
    font = hash(text.get_fontproperties())
    return font, str(text.get_color()), text.get_rotation(), text.get_horizontalalignment()


def _tick_style(tick: Any) -> Hashable:
    parts = tick.label1, tick.label2, tick.tick1line, tick.tick2line, tick.gridline
    lines = tick.tick1line.get_markersize(), str(tick.gridline.get_color())
    return _text_style(tick.label1), lines, *(part.get_visible() for part in parts)


def _look(axis: Axis) -> tuple[Any, ...]:
    """What decides an axis's pixels."""
    places: Any = axis.get_view_interval(), axis.get_majorticklocs(), axis.get_minorticklocs()
    styles = [_tick_style(tick) for tick in axis.majorTicks]
    return (
        (type(axis), axis.axes.bbox.bounds, axis.get_visible(), axis.get_scale()),
        tuple(map(tuple, places)),
        (*_tick_labels(axis), axis.get_major_formatter().get_offset()),
        (axis.get_label_text(), axis.get_label_position(), _text_style(axis.label)),
        (repr(axis.get_tick_params()), *(styles if len(set(styles)) > 1 else styles[:1])),
    )
