import base64
import io
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

import course_lib as cl
from course_lib.teach.style import STYLE


def draw(ax, k):
    if k == 3:
        raise ZeroDivisionError("<b>three</b>")
    if k == 4:
        warnings.warn("four is doubtful", stacklevel=1)
    ax.plot([0, 1], [0, k])
    ax.set_title(f"k is {k}")


@pytest.fixture
def explorer():
    return cl.explore(draw, k=cl.Slider("k", 1, 5, value=1))


def test_a_move_redraws_and_leaves_no_figure_open(explorer):
    before = explorer.picture.value
    explorer.inputs["k"].value = 2
    assert explorer.picture.value != before
    assert len(explorer.panels[0].lines) == 1
    assert repr(explorer) == "Explorer: k is 2"
    assert not plt.get_fignums()


def test_the_output_holds_a_picture_for_an_unrun_notebook(explorer):
    bundle = explorer._repr_mimebundle_()
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in bundle


def test_an_error_replaces_the_picture_until_it_is_gone(explorer):
    explorer.inputs["k"].value = 3
    assert "ZeroDivisionError: &lt;b&gt;three" in explorer.message.value
    assert explorer.picture.layout.visibility == "hidden"
    explorer.inputs["k"].value = 2
    assert (explorer.message.value, explorer.picture.layout.visibility) == ("", "visible")


def test_a_warning_is_shown_with_the_picture(explorer):
    explorer.inputs["k"].value = 4
    assert "four is doubtful" in explorer.message.value
    assert explorer.picture.layout.visibility == "visible"


def test_one_librarys_notice_to_another_is_not_shown():
    class Notice(UserWarning, DeprecationWarning):
        """As pyparsing's are, which matplotlib 3.10.0 sets off with every new formula."""

    def noticed(ax, k):
        if k == 2:
            warnings.warn("'parseString' deprecated", Notice, stacklevel=1)

    explorer = cl.explore(noticed, k=cl.Slider("k", 1, 2, value=1))
    explorer.inputs["k"].value = 2
    assert explorer.message.value == ""


def test_an_error_in_the_first_drawing_fails_the_cell():
    with pytest.raises(ZeroDivisionError):
        cl.explore(draw, k=cl.Slider("k", 1, 5, value=3))


def test_controls_pass_their_values_unchanged():
    assert isinstance(cl.Slider("k", 1, np.int64(8), 2).widget().value, int)
    assert cl.Choice("pair", [(1, 2), (3, 4)]).widget().value == (1, 2)


def test_twin_axes_do_not_pile_up():
    twins = cl.explore(lambda ax, k: ax.twinx(), k=cl.Choice("k", ["a", "b"]))
    twins.inputs["k"].value = "b"
    assert len(twins.figure.axes) == 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: cl.explore(draw, j=cl.Slider("j", 1, 2, 1)), "Unknown argument.*'j'"),
        (lambda: cl.explore(draw, k=(1, 5)), "must be a cl.Slider"),
        (lambda: cl.explore(lambda k: None, k=cl.Slider("k", 1, 2, 1)), "axes first"),
        (lambda: cl.Slider("k", 1, 2, value=3), "value between"),
        (lambda: cl.Choice("k", ["a"], value="b"), "value among"),
    ],
)
def test_a_wrong_set_up_is_explained(make, message):
    with pytest.raises(ValueError, match=message):
        make()


DRAWINGS = {
    "line": lambda ax: ax.plot([1, 2], [1, 2]),
    "other data": lambda ax: ax.plot([1, 2], [2, 1], label="a") and ax.legend(),
    "other limits": lambda ax: ax.plot([1, 2], [1, 20_000]),
    "logarithmic": lambda ax: ax.loglog([1, 200], [1, 20]),
    "words": lambda ax: ax.bar(["one", "two"], [1, 2]),
    "turned": lambda ax: ax.set_xticks([0, 1], ["one", "two"], rotation=60, color="red"),
    "dates": lambda ax: ax.plot(np.array(["2020-01", "2021-01"], "datetime64[D]"), [1, 2]),
    "no grid": lambda ax: ax.plot([1, 2], [1, 2]) and ax.grid(False),
    "beneath the grid": lambda ax: ax.fill_between([1, 2], [1, 2], zorder=0),
    "labelled": lambda ax: ax.plot([1, 2], [1, 2]) and ax.set(xlabel="x", title="two\nlines"),
    "colour bar": lambda ax: ax.figure.colorbar(ax.imshow(np.eye(3)), ax=ax),
    "pyplot's colour bar": lambda ax: plt.colorbar(ax.scatter([1, 2], [1, 2], c=[1, 2])),
    "pandas' colour bar": lambda ax: pd.DataFrame(np.eye(3)).plot.scatter(0, 1, c=2, ax=ax),
    "figure's text": lambda ax: (ax.figure.text(0.5, 0.5, "note"), ax.figure.suptitle("above")),
    "figure's legend": lambda ax: ax.plot([1, 2], label="a") and ax.figure.legend(),
    "inset and twin": lambda ax: (ax.inset_axes([0.5, 0.5, 0.4, 0.4]), ax.twinx()),
    "colour bar and layout": lambda ax: (plt.colorbar(ax.imshow(np.eye(3))), plt.tight_layout()),
    "own layout": lambda ax: ax.figure.subplots_adjust(left=0.3),
    "polar": lambda ax: (ax.figure.add_subplot(projection="polar"), ax.remove()),
}


@pytest.mark.parametrize("kind", DRAWINGS)
def test_the_picture_is_plain_matplotlibs_whatever_was_drawn_before(kind):
    changing = cl.explore(lambda ax, kind: DRAWINGS[kind](ax), kind=cl.Choice("", list(DRAWINGS)))
    changing.render(kind="figure's text")
    with plt.rc_context(STYLE):
        own = "colour bar" in kind or "layout" in kind
        figure, ax = plt.subplots(figsize=(8, 4.2), layout="none" if own else "constrained")
        DRAWINGS[kind](ax)
        if kind.endswith("colour bar"):
            figure.tight_layout()
        figure.canvas.draw()
        plain = np.array(figure.canvas.buffer_rgba())
        plt.close(figure)
    picture = imread(io.BytesIO(changing.render(kind=kind)))
    assert np.abs(255 * picture - plain).max() < 0.5


def test_a_figure_that_the_student_has_open_is_left_alone(explorer):
    figure = plt.figure()
    explorer.inputs["k"].value = 3
    assert plt.gcf() is figure
    assert not figure.axes
    plt.close(figure)


def test_longer_labels_get_more_room():
    growing = cl.explore(
        lambda ax, top: ax.set(ylim=(0, top), ylabel="y"), top=cl.Choice("", [5, 500_000])
    )
    growing.render(top=500_000)
    assert growing.panels[0].yaxis.label.get_window_extent().x0 > 0


def test_a_drawing_shows_no_second_picture_and_leaves_no_figure(monkeypatch):
    monkeypatch.setattr(plt, "show", pytest.fail)
    with pytest.warns(UserWarning, match="figure of its own"):
        cl.explore(lambda ax: (pd.DataFrame([1, 2]).plot(), plt.show()))
    assert plt.show is pytest.fail
    assert not plt.get_fignums()
