"""Checks of tables and vectors of data."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from course_lib.support.checks.labels import unique
from course_lib.support.checks.messages import listed, show, warn
from course_lib.support.checks.slips import (
    TO_WIDE,
    is_covariance,
    is_stacked,
    refuse_stacked,
    warn_if_levels,
)
from course_lib.support.dates import is_dated

# Before pandas 3, a shallow copy changes when the user edits the original.
COPY_ON_WRITE = int(pd.__version__.split(".")[0]) >= 3


def table(
    data: object, name: str = "data", *, min_rows: int = 1, gaps: bool = False
) -> pd.DataFrame:
    """A DataFrame of finite floats with unique labels. `gaps=True` lets missing values through."""
    if isinstance(data, pd.Series):
        data = data.to_frame(name if data.name is None else data.name)
    elif isinstance(data, np.ndarray | list) and _dimensions(data) == 2:
        data = pd.DataFrame(data)
    if not isinstance(data, pd.DataFrame):
        raise ValueError(
            f"{name} must be a DataFrame with one row a date and one column a variable, "
            f"not {type(data).__name__}. Build one with pd.DataFrame(...)."
        )
    if data.shape[1] == 0:
        raise ValueError(f"{name} has no columns. Check the selection that produced it.")
    enough_rows(data, min_rows, name)
    unique(data.columns, f"{name} has repeated column labels", "Rename or drop the repeats.")
    _refuse_repeated_dates(data, name)
    numbers = _floats(data, name)
    values = numbers.to_numpy()
    if not np.isfinite(values).all():
        _refuse(
            numbers, np.isinf(values), f"{name} has infinite values", "Look for a division by 0."
        )
        if not gaps:
            remedy = "Choose dates or columns without gaps, or drop those rows with .dropna()."
            _refuse(numbers, np.isnan(values), f"{name} has missing values", remedy)
    return numbers


def enough_rows(data: pd.DataFrame, least: int, name: str) -> None:
    if len(data) < least:
        raise ValueError(
            f"{name} has too few rows: {len(data)}, where at least {least} are needed. "
            "Use a longer sample, and check the dates you selected."
        )


def history(data: object, name: str) -> pd.DataFrame:
    """A `table` of at least two rows, oldest first."""
    rows = table(data, name, min_rows=2)
    ascending(rows.index, name)
    return rows


def observations(
    data: object, name: str = "data", *, min_rows: int = 2, pooled: bool = False
) -> pd.DataFrame:
    """A `table` to estimate from, and so no covariance matrix and no stack of series."""
    rows = table(data, name, min_rows=min_rows)
    if rows.shape[1] == 1 and not pooled:  # several columns may be a panel, pooled on purpose
        refuse_stacked(rows.index, name)
    if is_covariance(rows):
        raise ValueError(
            f"This is a covariance matrix, and {name} must hold observations. From a matrix, use "
            "cl.pca_from_covariance(matrix) or cl.factor_analysis(matrix, k, n_obs=T)."
        )
    return rows


def moves(
    data: object, name: str, *, min_rows: int = 2, in_order: bool = False, pooled: bool = False
) -> pd.DataFrame:
    """`observations` of returns or changes. `in_order` requires the oldest first."""
    rows = observations(data, name, min_rows=min_rows, pooled=pooled or in_order)
    if in_order:
        ascending(rows.index, name)
    warn_if_levels(rows, name)
    return rows


def gains(values: object, name: str = "pnl") -> pd.Series:
    """A `vector` of gains, doubted if it looks like a book's value or like its parts in a stack."""
    pnl = vector(values, name)
    if is_stacked(pnl.index):
        warn(
            f"{name} is in long format, so each name's gain on a date counts as an outcome of its "
            "own. For the whole book, add them up by date first."
        )
    warn_if_levels(pnl.to_frame(name), name)
    return pnl


def vector(values: object, name: str) -> pd.Series:
    """A non-empty Series of finite floats with unique labels."""
    if isinstance(values, Mapping):
        values = pd.Series(dict(values))
    elif isinstance(values, np.ndarray | list | tuple | range) and _dimensions(values) == 1:
        values = pd.Series(values)
    if not isinstance(values, pd.Series):
        raise ValueError(
            f"{name} must be a Series, a dict or a flat list of numbers, "
            f"not {type(values).__name__}. From a table, select one column."
        )
    if values.empty:
        raise ValueError(f"{name} is empty. Give at least one number.")
    unique(values.index, f"{name} has repeated labels or dates", "Give one value for each.")
    if values.dtype in (np.dtype(float), np.dtype(int)) and np.isfinite(values.to_numpy()).all():
        return values.astype(float)
    return table(values.to_frame(name), name)[name].rename(values.name)


def ascending(dates: pd.Index, name: str) -> None:
    refuse_stacked(dates, name)
    if dates.inferred_type == "string":  # sorting text would put January 2017 before March 2010
        raise ValueError(
            f"The rows of {name} are labelled with text, such as {show(dates[0])}, so their order "
            "in time is unknown. Convert the index with pd.to_datetime(..., format=...)."
        )
    if not dates.is_monotonic_increasing:
        raise ValueError(f"{name} is not in date order. Put the oldest first with .sort_index().")


def varying(
    data: pd.DataFrame,
    purpose: str,
    remedy: str = "Drop them, or use the covariance matrix (standardize=False).",
) -> None:
    """Refuse columns that are constant, or differ only by floating-point noise."""
    values = data.to_numpy()
    constant = np.ptp(values, axis=0) <= 1e-13 * np.abs(values).max(axis=0)
    if constant.any():
        raise ValueError(
            f"Constant columns cannot be {purpose}: {listed(data.columns[constant])}. {remedy}"
        )


def _refuse_repeated_dates(data: pd.DataFrame, name: str) -> None:
    """Dates repeat in a long table, whether they are its index or one of its columns."""
    remedy = "Keep one row for each, or call .reset_index(drop=True) if the repeats are intended."
    if data.index.has_duplicates and is_dated(data.index):
        remedy += f" Or is it in long format, with a row for each date and name? {TO_WIDE}"
    unique(data.index, f"{name} has repeated dates or row labels", remedy)
    if any(dtype.kind == "M" for dtype in set(data.dtypes)):
        dates = data.select_dtypes(["datetime", "datetimetz"]).iloc[:, 0]
        if dates.duplicated().mean() >= 0.5:
            raise ValueError(f"{name} is in long format, with several rows a date. {TO_WIDE}")


def _dimensions(values: Any) -> int:
    return values.ndim if isinstance(values, np.ndarray) else np.array(values, dtype=object).ndim


def _floats(data: pd.DataFrame, name: str) -> pd.DataFrame:
    if set(data.dtypes.tolist()) == {np.dtype(float)}:
        return data.copy(deep=not COPY_ON_WRITE)
    suspects = [column for column, dtype in data.dtypes.items() if dtype.kind not in "fiu"]
    for column in suspects:
        cells = data[column].dropna()
        if data[column].dtype.kind == "b":
            raise ValueError(
                f"Column {show(column)} of {name} holds True and False, which are not numbers. "
                "If they stand for 1 and 0, convert them with .astype(float)."
            )
        odd = cells[[isinstance(x, bool) or not isinstance(x, Real) for x in cells]]
        if len(odd):
            words = odd[pd.to_numeric(odd.astype(str), errors="coerce").isna()]
            row, cell = next(iter((words if len(words) else odd).items()))
            raise ValueError(
                f"Column {show(column)} of {name} holds text or other values that are not numbers, "
                f"such as {show(cell)} in row {show(row)}. Correct them and convert the column "
                "with pd.to_numeric; if it holds the dates, make it the index."
            )
    if suspects:
        data = data.astype(object).where(data.notna(), np.nan)
    return data.astype(float)


def _refuse(data: pd.DataFrame, bad: NDArray[np.bool_], problem: str, remedy: str) -> None:
    if bad.any():
        rows, columns = data.index[bad.any(axis=1)], data.columns[bad.any(axis=0)]
        where = f"row {show(rows[0])}"
        if len(rows) > 1:
            where = f"{len(rows)} rows from {show(rows[0])} to {show(rows[-1])}"
        raise ValueError(f"{problem} in {listed(columns)}: {where}. {remedy}")
