"""Rolling out-of-sample VaR (lesson 07).

A forecast is labelled with the date it is *for*, and uses only the rows before that date.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from course_lib.risk.var import normal_quantile
from course_lib.support import checks, windows
from course_lib.support.aliases import Labelled


def rolling_var(
    history: pd.DataFrame | pd.Series, forecast: Callable[[Any], float], window: int = 250
) -> pd.Series:
    """Forecast value at risk for each date by any method, from the rows before it alone.

    Taught in lesson 07.

    Args:
        history: Gains or moves by date, oldest first.
        forecast: A function from the past rows to one number.
        window: How many rows it is given.

    Returns:
        The forecasts, each labelled with the date it is for.

    Example:
        >>> pnl = pd.Series([-1, -3, 2, -5, 1])
        >>> cl.rolling_var(pnl, lambda past: cl.historical_var(past, 0.5), window=2).to_dict()
        {2: 3.0, 3: 3.0, 4: 5.0}
    """
    table = checks.history(history, "history")
    window = windows.length(window, len(table), spare=1)
    if not callable(forecast):
        raise ValueError("forecast must be a function of the past rows, such as cl.historical_var.")
    rows = table.iloc[:, 0] if isinstance(history, pd.Series) else table
    values = []
    for end, date in enumerate(table.index[window:], start=window):
        name = f"The forecast for {checks.show(date)}"
        try:
            value = forecast(rows.iloc[end - window : end].copy())
        except Exception as error:
            error.add_note(f"{name} failed.")
            raise
        values.append(checks.number(value, name))
    return pd.Series(values, table.index[window:], name="VaR")


def rolling_pca_var(
    changes: pd.DataFrame,
    exposures: Labelled,
    n_factors: int,
    window: int = 250,
    *,
    confidence: float = 0.99,
    specific: bool = True,
    standardize: bool = False,
) -> pd.Series:
    """Forecast normal value at risk for each date, from a PCA of the rows before it.

    It gives what `rolling_var` would with `pca` and `normal_var`, computed in batches.

    Taught in lesson 07.

    Args:
        changes: Dates × variables, oldest first.
        exposures: By variable, the gain for a rise of one unit of the data. One left out is zero.
        n_factors: How many components to keep.
        window: Rows behind each forecast.
        confidence: As a fraction: 0.99 for 99%.
        specific: Count the dropped components too, so that `n_factors` makes no difference.
        standardize: As in `pca`.

    Returns:
        One-period forecasts in the money of the exposures, each labelled with the date it is for.

    Example:
        >>> changes = 100 * cl.changes(cl.load("us_treasury").loc["2022", ["2Y", "5Y", "10Y"]])
        >>> cl.rolling_pca_var(changes, {"2Y": 10}, 2, window=120).tail(2).round().tolist()
        [182.0, 182.0]
    """
    checks.flags(specific=specific, standardize=standardize)
    changes = checks.moves(changes, "changes", in_order=True)
    window = windows.length(window, len(changes), spare=1)
    k = checks.count(n_factors, "n_factors", 1, min(changes.shape[1], window - 1))
    w, z = checks.exposures(exposures, changes.columns).to_numpy(), normal_quantile(confidence)
    variances = []
    for eigenvalues, vectors, scale in windows.spectra(
        changes.iloc[:-1], window, standardize=standardize
    ):
        b = np.einsum("ti,tij->tj", w * scale, vectors)
        variances.append((b**2 * eigenvalues)[:, : None if specific else k].sum(axis=1))
    return pd.Series(z * np.sqrt(np.concatenate(variances)), changes.index[window:], name="VaR")
