"""The report's pictures, as SVG. The browser draws their text, so names in any script show."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib.reporting.analysis import Analysis
from course_lib.reporting.preparation import Prepared
from course_lib.teach.plots import DASHES, MARKERS, plot_pnl
from course_lib.teach.style import STYLE

MOST_LINES, MOST_LABELS = 7, 30


def pictures(data: Prepared, result: Analysis) -> dict[str, bytes]:
    drawings = {"history": _history, "components": _components, "pnl": _pnl}
    if not result.forecasts.empty:
        drawings["backtest"] = _backtest
    return {name: _svg(draw, data, result) for name, draw in drawings.items()}


def _svg(
    draw: Callable[[Axes, Prepared, Analysis], None], data: Prepared, result: Analysis
) -> bytes:
    style: Any = STYLE | {
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "report",
    }
    style["font.family"] = "sans-serif"
    with mpl.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure, content = Figure(figsize=(8.6, 3.8)), io.BytesIO()
        draw(figure.subplots(), data, result)
        figure.savefig(content, format="svg", metadata=dict.fromkeys(["Date", "Creator"]))
    return content.getvalue()


def _short(name: object) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(name))
    return text if len(text) <= 18 else text[:17] + "…"


def _history(ax: Axes, data: Prepared, _: Analysis) -> None:
    n = data.table.shape[1]
    suspect = data.problems.loc[data.problems["problem"].isin(["spike", "jump"]), "series"]
    spread = [round(i * (n - 1) / (MOST_LINES - 1)) for i in range(MOST_LINES)]
    first = [i for i, name in enumerate(data.table) if name in set(suspect)][:3]
    chosen = sorted([*dict.fromkeys(first + spread)][:MOST_LINES])
    shown, unit = data.table.iloc[:, chosen].dropna(how="all"), "As in the file"
    if data.kind == "prices":
        shown, unit = 100 * shown / shown.bfill().iloc[0], "First value = 100"
    lines = ax.plot(shown.index, shown.to_numpy(), linewidth=1)
    ax.legend(
        lines, [f" {_short(name)}" for name in shown], loc="center left", bbox_to_anchor=(1, 0.5)
    )
    part = f": {len(chosen)} of the {n} series" if len(chosen) < n else ""
    ax.set(xlabel="Date", ylabel=unit, title=f"The {data.kind}{part}")


def _components(ax: Axes, data: Prepared, result: Analysis) -> None:
    vectors = result.fit.eigenvectors.iloc[:, : min(len(result.factors) - 1, 3)]
    line, n = "-" if data.kind == "rates" else "none", len(vectors)
    for (name, vector), marker in zip(vectors.items(), MARKERS, strict=False):
        label = f"{name} ({result.fit.explained[name]:.1%})"
        ax.plot(
            vector.to_numpy(),
            linestyle=line,
            marker=marker,
            markersize=5 if n < 60 else 2,
            label=label,
        )
    places = range(0, n, -(-n // MOST_LABELS))
    labels = [_short(vectors.index[i]) for i in places]
    ax.set_xticks(places, labels, rotation=90 if len("".join(labels)) > 60 else 0)
    ax.axhline(0, color="0.4", linewidth=0.8)
    ax.set(xlabel="Series", ylabel="Eigenvector entry", title="The first components")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def _pnl(ax: Axes, _: Prepared, result: Analysis) -> None:
    plot_pnl(
        ax,
        result.pnl,
        result.risk["VaR"].to_dict(),
        xlabel="Gain of today's positions in one period",
    )
    ax.set_title("What the positions would have made, and each VaR")


def _backtest(ax: Axes, _: Prepared, result: Analysis) -> None:
    ax.plot(result.pnl[result.forecasts.index], ".", color="C5", markersize=3, label="Gain")
    for (name, var), colour, dash in zip(
        result.forecasts.items(), ["C1", "C6", "C2"], DASHES, strict=False
    ):
        ax.plot(-var, dash, color=colour, linewidth=1.1, label=name)
    ax.set(
        xlabel="Date", ylabel="Gain, and minus the VaR", title="A dot below a line is an exception"
    )
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
