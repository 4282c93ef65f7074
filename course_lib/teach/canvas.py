"""A figure that is drawn again and again, repainting only what has changed.

Most of matplotlib's time goes on the layout and on ticks and their labels, which seldom change
from one move of a slider to the next. So the layout is kept while the labels still fit, and the
axes that stayed the same are kept as pixels. The data, legends and titles are painted over them.
"""

import io
import struct
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, YAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from course_lib.teach.style import STYLE

# A title at a fixed height spares matplotlib measuring every tick label to place it.
SETTINGS: Any = STYLE | {"figure.constrained_layout.use": False, "axes.titley": 1.0}


class Look(NamedTuple):
    """What decides an axis's pixels."""

    tick_labels: list[str]
    rest: tuple[Any, ...]


class Canvas:
    def __init__(self, panels: int) -> None:
        with mpl.rc_context(SETTINGS):
            self.figure = Figure(figsize=(8.0 if panels == 1 else 9.6, 4.2))
            self.panels = list(self.figure.subplots(1, panels, squeeze=False)[0])
            self._axes: list[Axis] = [a for ax in self.panels for a in (ax.xaxis, ax.yaxis)]
            self._fresh = {axis: _tick_style(axis.majorTicks[0]) for axis in self._axes}
        self._agg: Any = FigureCanvasAgg(self.figure)
        self._room: list[int] = []  # the most that any drawing has needed, by `_needs`
        self._looks: list[Look] = []  # of each axis, as last drawn
        self._kept: tuple[object, Any] = (None, None)  # which looks, and their pixels

    def paint(self, draw: Callable[..., object]) -> None:
        """Clear the panels, call `draw` on them, and paint the result."""
        with mpl.rc_context(SETTINGS):
            self._clear()
            draw(*self.panels)
            plain, looks = self._is_plain(), self._present_looks()
            if self._outgrown(self._needs(looks)) or not plain:
                self._lay_out()
                looks = self._present_looks()
            if plain:
                self._repaint(looks)
            else:
                self._agg.draw()

    def png(self, *, quick: bool = True) -> bytes:
        """What was last painted. `quick` gives a larger file in half the time."""
        pixels = np.asarray(self._agg.buffer_rgba())
        if quick:
            return _unfiltered_png(pixels)
        content = io.BytesIO()
        imsave(content, pixels, format="png", metadata={"Software": ""})
        return content.getvalue()

    def _clear(self) -> None:
        for ax in self.figure.axes:
            if ax not in self.panels:  # a twin axis or colour bar that the last drawing added
                ax.remove()
        for legend in list(self.figure.legends):
            legend.remove()
        for axis in self._axes:
            # Ticks that nobody has restyled are used again, still clipped to the same rectangle.
            reusable = all(_tick_style(tick) == self._fresh[axis] for tick in axis.majorTicks)
            for method in ("reset_ticks", "set_clip_path"):
                vars(axis).pop(method, None)
                if reusable:
                    vars(axis)[method] = lambda *_: None
        for ax in self.panels:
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

    def _present_looks(self) -> list[Look]:
        for ax in self.panels:
            ax.apply_aspect()
        return [_look(axis) for axis in self._axes]

    def _needs(self, looks: list[Look]) -> list[int]:
        """Measures of the room that the text around the panels takes."""
        needs = []
        for axis, look in zip(self._axes, looks, strict=True):
            turned = axis.majorTicks[0].label1.get_rotation() != 0
            across = isinstance(axis, YAxis) or turned
            sizes = [len(text) if across else text.count("\n") + 1 for text in look.tick_labels]
            needs += [max(sizes, default=0), int(turned), len(axis.get_label_text().splitlines())]
        for ax in self.panels:
            legend, widest = ax.get_legend(), 0
            if legend and legend.get_bbox_to_anchor().bounds != ax.bbox.bounds:  # it is outside
                widest = max((len(text.get_text()) for text in legend.get_texts()), default=0)
            needs += [len(ax.get_title().splitlines()), widest]
        return needs

    def _outgrown(self, needs: list[int]) -> bool:
        before = self._room or [-1] * len(needs)
        self._room = [max(pair) for pair in zip(before, needs, strict=True)]
        return self._room != before

    def _lay_out(self) -> None:
        engine = ConstrainedLayoutEngine(w_pad=0.1)  # spare, as digits and signs differ in width
        for _ in range(1 if self._looks else 2):  # the first layout moves the ticks that it fits
            engine.execute(self.figure)

    def _repaint(self, looks: list[Look]) -> None:
        renderer = self._agg.get_renderer()
        same = [look if look in self._looks else None for look in looks]
        backdrop = (same, [(ax.bbox.bounds, ax.get_facecolor()) for ax in self.panels])
        if backdrop == self._kept[0]:
            self._agg.restore_region(self._kept[1])
        else:
            renderer.clear()
            kept = [axis for axis, look in zip(self._axes, same, strict=True) if look]
            for artist in (self.figure.patch, *(ax.patch for ax in self.panels), *kept):
                artist.draw(renderer)
            self._kept = (backdrop, self._agg.copy_from_bbox(self.figure.bbox))
        self._looks = looks
        for axis, look in zip(self._axes, same, strict=True):
            if not look:
                axis.draw(renderer)
        for ax in self.panels:
            for artist in sorted(_foreground(ax), key=lambda artist: artist.get_zorder()):
                artist.draw(renderer)


def _foreground(ax: Axes) -> list[Any]:
    return [a for a in ax.get_children() if a is not ax.patch and not isinstance(a, Axis)]


def _text_style(text: Text) -> tuple[Any, ...]:
    font = hash(text.get_fontproperties())
    return font, str(text.get_color()), text.get_rotation(), text.get_horizontalalignment()


def _tick_style(tick: Any) -> tuple[Any, ...]:
    parts = tick.label1, tick.label2, tick.tick1line, tick.tick2line
    lines = tick.tick1line.get_markersize(), str(tick.gridline.get_color())
    return _text_style(tick.label1), lines, *(part.get_visible() for part in parts)


def _look(axis: Axis) -> Look:
    places, formatter = list(axis.get_majorticklocs()), axis.get_major_formatter()
    labels = formatter.format_ticks(places)
    styles = [_tick_style(tick) for tick in axis.majorTicks]
    return Look(
        labels,
        (
            (type(axis), axis.axes.bbox.bounds, axis.get_visible(), axis.get_scale()),
            (list(axis.get_view_interval()), places, list(axis.minor.locator())),  # type: ignore[misc]
            (formatter.get_offset(), axis.get_tick_params()),
            (axis.get_label_text(), axis.get_label_position(), _text_style(axis.label)),
            styles if len(set(styles)) > 1 else styles[:1],
        ),
    )


def _unfiltered_png(rgba: Any) -> bytes:
    """Pillow tries every filter on every row, which takes longer than the compression."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)  # each begins with its filter, 0 for none
    rows[:, 1:] = rgba.reshape(height, -1)
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)  # 8-bit RGBA
    parts = header, b"IDAT" + zlib.compress(rows.tobytes(), 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, parts))
