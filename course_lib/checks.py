"""Validation and alignment of input.

Nothing here drops, fills or repairs. Each error names the cause, where it is, and the remedy.
"""

import inspect
import warnings
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Labelled: TypeAlias = pd.Series | Mapping[Any, float]


def show(label: object) -> str:
    """A label as a user would write it: a date without its midnight, text in quotes."""
    if isinstance(label, pd.Timestamp):
        return str(label.date() if label == label.normalize() else label)
    return f"'{label}'" if isinstance(label, str) else str(label)


def listed(labels: Iterable[object], most: int = 12) -> str:
    names = [show(label) for label in labels]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def span(dates: pd.Index) -> str:
    return f"{show(dates[0])} to {show(dates[-1])}"


def warn(message: str) -> None:
    """Warn of a doubtful result, pointing at the user's line and not at the library's."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("course_lib."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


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
    unique(
        data.index,
        f"{name} has repeated dates or row labels",
        "Keep one row for each, or call .reset_index(drop=True) if the repeats are intended.",
    )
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


def exposures(values: object, variables: pd.Index, name: str = "exposures") -> pd.Series:
    """Exposures in the order of `variables`. One left out is zero; an unknown one is an error."""
    given = vector(values, name)
    labelled = isinstance(values, pd.Series | Mapping)
    if not labelled and not variables.equals(pd.RangeIndex(len(given))):
        raise ValueError(
            f"{name} have no labels, so they cannot be matched to {listed(variables)}. "
            f"Pass a Series or a dict, such as {{{show(variables[0])}: 1.0}}."
        )
    if given.index.equals(variables):
        return given.set_axis(variables)
    known_labels(given.index, variables, name)
    return given.reindex(variables, fill_value=0.0)


def known_labels(given: pd.Index, variables: pd.Index, name: str) -> None:
    """Allow some of the variables to be left out, and no other label."""
    known = set(variables)  # `in` on a MultiIndex would accept the first part of a label
    unknown = [label for label in given if label not in known]
    if unknown:
        raise ValueError(
            f"{name} have unknown labels: {listed(unknown)}. The variables are "
            f"{listed(variables)}. Correct the labels, or add those variables to the data."
        )


def second_derivatives(values: object, variables: pd.Index) -> pd.DataFrame:
    """A symmetric matrix over `variables`, from a matrix or a diagonal. Left out means zero."""
    if not isinstance(values, pd.DataFrame):
        return pd.DataFrame(np.diag(exposures(values, variables, "gammas")), variables, variables)
    matrix = table(values, "gamma")
    same_labels(matrix.columns, matrix.index, "The header of gamma")
    known_labels(matrix.index, variables, "gammas")
    matrix = matrix.reindex(index=variables, columns=variables, fill_value=0.0)
    if (matrix - matrix.T).abs().max().max() > 1e-8 * matrix.abs().max().max():
        raise ValueError("gamma is not symmetric. Give each cross derivative in both its places.")
    return matrix


def one_per_row(result: Any, rows: pd.Index, source: str) -> Array:
    """What a user's function returned for a table of scenarios: one finite number for each."""
    values = np.asarray(result)
    if values.shape != (len(rows),) or values.dtype.kind not in "fiu":
        raise ValueError(
            f"{source} must return one number a scenario, shape ({len(rows)},), but returned a "
            f"{type(result).__name__} of shape {values.shape} and type {values.dtype}. "
            "Add up the instruments with .sum(axis=1), and do not add up the scenarios."
        )
    if isinstance(result, pd.Series) and not any(
        result.index.equals(labels) for labels in (rows, pd.RangeIndex(len(rows)))
    ):
        raise ValueError(f"{source} changed the row labels or their order. Keep them.")
    bad = np.flatnonzero(~np.isfinite(values))
    if len(bad):
        raise ValueError(
            f"{source} returned {values[bad[0]]} for scenario {show(rows[bad[0]])}. Look for "
            "labels that do not match, or a move that takes a price or volatility below zero."
        )
    return values.astype(float)


def matching(**arguments: Any) -> list[Any]:
    """The arguments as floats, with those that have labels in the order of the first that does.

    Left to pandas, a missing label would become NaN, and a different order would sort the labels
    away from any plain array.
    """
    leaders: dict[str, pd.Index] = {}
    matched = []
    for name, x in arguments.items():
        roles = {"across": "index"} if isinstance(x, pd.Series) else {}
        if isinstance(x, pd.DataFrame):
            roles = {"across": "columns", "down": "index"}
        for role, axis in roles.items():
            own = getattr(x, axis)
            wanted = leaders.setdefault(role, own)
            if not own.equals(wanted):
                for labels in (own, wanted):
                    unique(labels, f"{name} cannot be matched by repeated labels", "Use one order.")
                same_labels(own, wanted, name)
                x = x.reindex(**{axis: wanted})
        matched.append(x.astype(float) if hasattr(x, "astype") else float(x))
    return matched


def same_labels(given: pd.Index, wanted: pd.Index, name: str) -> None:
    """Require the same labels, in any order."""
    absent, extra = wanted.difference(given, sort=False), given.difference(wanted, sort=False)
    faults = [f"{verb} {listed(x)}" for verb, x in (("lacks", absent), ("adds", extra)) if len(x)]
    if faults:
        raise ValueError(f"{name} {' and '.join(faults)}. Give exactly {listed(wanted)}.")


def independent(columns: Array, labels: pd.Index, name: str, remedy: str) -> None:
    """Refuse columns of which one is a linear combination of others, and name those."""
    size = np.linalg.norm(columns, axis=0)
    unit = columns / np.where(size > 0, size, 1.0)
    squares, directions = np.linalg.eigh(unit.T @ unit)
    if squares[0] < 1e-13:
        culprits = labels[np.abs(directions[:, 0]) > 1e-4]
        fault = "is a linear combination of the others" if len(culprits) > 1 else "does not vary"
        subject = f"one of {listed(culprits)}" if len(culprits) > 1 else listed(culprits)
        raise ValueError(f"{name} are collinear: {subject} {fault}. {remedy}")


def unique(labels: pd.Index, problem: str, remedy: str) -> None:
    if labels.has_duplicates:
        raise ValueError(f"{problem}: {listed(labels[labels.duplicated()].unique())}. {remedy}")


def ascending(dates: pd.Index, name: str) -> None:
    if dates.inferred_type == "string":  # sorting text would put January 2017 before March 2010
        raise ValueError(
            f"The rows of {name} are labelled with text, such as {show(dates[0])}, so their order "
            "in time is unknown. Convert the index with pd.to_datetime(..., format=...)."
        )
    if not dates.is_monotonic_increasing:
        raise ValueError(f"{name} is not in date order. Put the oldest first with .sort_index().")


def flag(value: object, name: str, remedy: str) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}. {remedy}")


def comparable(sd: Array) -> bool:
    """Whether the small eigenvalues of a covariance matrix with these sds survive rounding."""
    return bool(sd.max() <= 1e5 * sd.min(initial=np.inf, where=sd > 0))


def warn_if_incomparable(sd: Array) -> None:
    if not comparable(sd):
        warn(
            "The variables' sds differ more than 100,000-fold, so the small components are "
            "inaccurate. Put them in similar units, or pass standardize=True."
        )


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


def covariance(matrix: object, name: str = "the covariance matrix") -> pd.DataFrame:
    """A symmetric, positive semi-definite matrix with its columns in the order of its rows."""
    cov = table(matrix, name)
    if cov.shape[0] != cov.shape[1]:
        raise ValueError(
            f"{name} must be square, not {cov.shape[0]} by {cov.shape[1]}. "
            "If these are observations, pass data.cov()."
        )
    same_labels(cov.columns, cov.index, f"The header of {name}")
    cov = cov.loc[:, cov.index]
    variances = np.diag(cov)
    if (variances < 0).any():
        raise ValueError(
            f"{name} has negative variances: {listed(cov.index[variances < 0])}. Check them."
        )
    # Judge on the correlation scale, so that a variable's units cannot hide a fault.
    sd = np.sqrt(np.where(variances > 0, variances, variances.max() or 1.0))
    corr = cov.to_numpy() / np.outer(sd, sd)
    skew = np.abs(corr - corr.T)
    if skew.max() > 1e-8:
        pair = cov.index[list(np.unravel_index(skew.argmax(), skew.shape))]
        raise ValueError(f"{name} is not symmetric. Check the two entries for {listed(pair)}.")
    try:
        np.linalg.cholesky(corr + 1e-8 * np.eye(len(corr)))
    except np.linalg.LinAlgError:
        raise ValueError(
            f"{name} is not positive semi-definite: some portfolio would have negative variance. "
            "Estimate every entry from the same dates, and do not round the entries."
        ) from None
    return cov


def confidence(level: object) -> float:
    """A confidence level from 0.5 up to, but not including, 1."""
    value = number(level, "confidence")
    if 0.5 <= value < 1:
        return value
    remedy = "For 99%, write 0.99."
    if 50 <= value < 100:
        remedy = f"For {value:g}%, write {value / 100:g}."
    elif 0 < value < 0.5:
        remedy = f"If {value:g} is the probability of the tail, write {1 - value:g}."
    raise ValueError(f"confidence must be at least 0.5 and below 1, not {value:g}. {remedy}")


def number(value: object, name: str, *, above: float = -np.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not np.isfinite(float(value)):
        raise ValueError(f"{name} must be a finite number, not {value!r}.")
    if float(value) <= above:
        raise ValueError(f"{name} must be above {above:g}, not {float(value):g}.")
    return float(value)


def bounded(
    values: Any,
    name: str,
    *,
    above: float = -np.inf,
    low: float = -np.inf,
    high: float = np.inf,
    remedy: str = "",
) -> None:
    """Require a number, array, Series or DataFrame to be finite and within limits throughout."""
    array = np.asarray(values)
    if array.dtype.kind not in "fiu" or isinstance(values, list | tuple):
        raise ValueError(f"{name} must be a number, or an array, Series or DataFrame of numbers.")
    bad = array[~(np.isfinite(array) & (array > above) & (array >= low) & (array <= high))]
    if bad.size:
        limits = {"above": above, "at least": low, "at most": high}
        rule = " and ".join(f"{word} {x:g}" for word, x in limits.items() if np.isfinite(x))
        raise ValueError(f"{name} must be finite and {rule}, not {bad.flat[0]:g}. {remedy}".strip())


def decimal_rates(rates: Any, name: str) -> None:
    """Refuse rates of 100% or more, and doubt those above 30%: both are usually percent."""
    values = np.asarray(rates, dtype=float)
    largest = float(values.flat[np.abs(values).argmax()])
    if abs(largest) > 0.3:
        problem = (
            f"{name} must be in decimals, and {largest:g} would mean {largest:.0%}. "
            "Divide percent by 100, or basis points by 10,000."
        )
        if abs(largest) >= 1:
            raise ValueError(problem)
        warn(problem)


def count(value: object, name: str, low: int, high: float = np.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        limits = f"from {low} to {high}" if np.isfinite(high) else f"of at least {low}"
        raise ValueError(f"{name} must be a whole number {limits}, not {show(value)}.")
    return int(value)


def one_of(value: Hashable, options: Iterable[Hashable], name: str) -> None:
    known = list(options)
    if value not in known:
        raise ValueError(f"Unknown {name} {show(value)}. Choose from {listed(known, most=40)}.")


def _dimensions(values: Any) -> int:
    return values.ndim if isinstance(values, np.ndarray) else np.array(values, dtype=object).ndim


def _floats(data: pd.DataFrame, name: str) -> pd.DataFrame:
    if set(data.dtypes.tolist()) == {np.dtype(float)}:
        return data.copy(deep=False)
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
