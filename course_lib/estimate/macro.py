"""The unforeseen part of economic indicators, for use as factors (lesson 09)."""

from dataclasses import dataclass

import pandas as pd

from course_lib import checks


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Surprises:
    """The result of `surprises`.

    Attributes:
        values: Each indicator less its forecast. The first `lags` dates have no row.
        lags: The order of the autoregression.
        bic: The Bayesian information criterion by order, all on the same dates.
    """

    values: pd.DataFrame
    lags: int
    bic: pd.Series

    def __repr__(self) -> str:
        return f"Surprises from {self.lags} lags, {checks.span(self.values.index)}"


def surprises(
    indicators: pd.DataFrame, lags: int | None = None, *, max_lags: int = 12
) -> Surprises:
    """The residuals of a vector autoregression with a constant.

    Give stationary series, such as growth rates. Without `lags`, the order from 0 to `max_lags`
    with the lowest BIC is taken. The coefficients are fitted to the whole sample, so a surprise
    depends a little on later dates.
    """
    from statsmodels.tsa.api import VAR

    series = checks.history(indicators, "indicators")
    n = series.shape[1]
    if n < 2:
        raise ValueError("A vector autoregression needs two indicators or more. Add another.")
    longest = (
        checks.count(max_lags, "max_lags", 0) if lags is None else checks.count(lags, "lags", 0)
    )
    if len(series) <= (n + 1) * (longest + 1):
        raise ValueError(
            f"{len(series)} dates cannot identify {longest} lags of {n} indicators. "
            f"Use more than {(n + 1) * (longest + 1)} dates, or lower lags or max_lags."
        )
    centred = (series - series.mean()).to_numpy()
    checks.independent(centred, series.columns, "The indicators", "Drop one.")
    system = VAR(series.to_numpy())
    bic = pd.Series(system.select_order(longest).ics["bic"], name="BIC").rename_axis("lags")
    order = int(bic.idxmin()) if lags is None else longest
    values = pd.DataFrame(system.fit(order).resid, series.index[order:], series.columns)
    return Surprises(values=values, lags=order, bic=bic)
