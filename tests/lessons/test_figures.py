"""nbval skips pictures and never moves a slider, so these tests do."""

import itertools

from matplotlib.backends.backend_agg import RendererAgg


def assert_readable(figure):
    """The figure must have been drawn."""
    renderer = RendererAgg(*figure.bbox.size, figure.dpi)
    heading = figure.get_suptitle() or figure.axes[0].get_title()
    assert heading, "a figure has no title"
    panels = [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]
    for ax in panels:
        assert ax.has_data(), heading
        assert any(other.get_xlabel() for other in ax.get_shared_x_axes().get_siblings(ax)), heading
        assert any(other.get_ylabel() for other in ax.get_shared_y_axes().get_siblings(ax)), heading
    titles = [text for text in (*figure.texts, *(ax.title for ax in panels)) if text.get_text()]
    labels = [axis.label for ax in panels for axis in (ax.xaxis, ax.yaxis) if axis.label.get_text()]
    page = figure.bbox.padded(1)
    for text in titles + labels:
        box = text.get_window_extent(renderer)
        assert page.contains(*box.min) and page.contains(*box.max), f"clipped: {text.get_text()}"
    for one, other in itertools.combinations(titles, 2):
        assert not one.get_window_extent(renderer).overlaps(other.get_window_extent(renderer)), one


def test_figures_are_titled_labelled_and_unclipped(any_run):
    assert len(any_run.figures) + len(any_run.explorers) >= (4 if any_run.exercises else 3)
    for figure in any_run.figures:
        figure.draw_without_rendering()
        assert_readable(figure)


def test_explorers_draw_at_every_corner_of_their_controls(run):
    assert run.explorers
    for explorer in run.explorers:
        for corner in itertools.product(*(control.ends for control in explorer.controls.values())):
            explorer.render(**dict(zip(explorer.controls, corner, strict=True)))
            assert_readable(explorer.figure)


def test_every_control_changes_what_is_drawn(run):
    for explorer in run.explorers:
        for name, control in explorer.controls.items():
            first, last = (explorer.render(**{name: control.ends[end]}) for end in (0, -1))
            assert first != last, name
