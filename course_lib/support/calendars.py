"""Matching one table's dates with another's, so that nothing meets its own future."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from course_lib.support import checks
from course_lib.support.dates import among, as_timestamps, is_dated
from course_lib.support.frequencies import is_regular, same_frequency, usual_step


def on_dates(data: object, table: pd.DataFrame, name: str, other: str) -> pd.DataFrame:
    """The rows of `data` for the dates of `table`, whose name is `other`. It may hold more."""
    dates = table.index
    if isinstance(data, pd.Series) and data.name is None:
        data = data.rename("factor")
    rows = checks.table(data, name, gaps=True)
    if not isinstance(data, pd.Series | pd.DataFrame) and len(rows) != len(dates):
        raise ValueError(
            f"Without dates, {len(rows)} rows of {name} cannot be paired with {len(dates)} of "
            f"{other}. Label both by date, or pass equally long arrays."
        )
    if dates.nlevels != rows.index.nlevels:  # two tables that are stacked alike are a panel
        checks.refuse_stacked(dates, other)
        checks.refuse_stacked(rows.index, name)
    same_frequency(table, rows, other, name)
    absent = dates[~among(dates, rows.index)]
    if len(absent) == len(dates):
        kinds = f" One is {dates.dtype} and the other {rows.index.dtype}."
        raise ValueError(
            f"The dates of {other} ({checks.span(dates)}) and of {name} ({checks.span(rows.index)})"
            f" do not overlap.{kinds if dates.dtype != rows.index.dtype else ''} Choose the same "
            "period, and label both alike, such as by month ends."
        )
    if len(absent):
        raise ValueError(
            f"{name} has no row for {checks.listed(absent, most=3)} of {other}. Keep the dates "
            "that both have, with .align(..., join='inner', axis=0), on prices if the calendars "
            "differ."
        )
    return checks.table(rows.loc[dates], name)


def known_before(data: object, dates: pd.Index, name: str) -> pd.DataFrame:
    """For each of `dates`, the latest row of `data` from an earlier day.

    Times of day count only where `dates` has several on one day.
    """
    rows = checks.table(data, name, gaps=True)
    checks.ascending(rows.index, name)
    known, wanted = _comparable(rows.index, dates, name)
    places = known.searchsorted(wanted) - 1
    if places.min() < 0:
        raise ValueError(
            f"Nothing in {name} was known before the return of "
            f"{checks.show(dates[places.argmin()])}: its first row is "
            f"{checks.show(rows.index[0])}. Start the returns after that date."
        )
    checks.table(rows.iloc[np.unique(places)], name)
    if is_dated(dates) and len(known) > 1:
        _doubt_timing(known, known[places], wanted, name)
    return rows.iloc[places].set_axis(dates)


def known_at_end(data: pd.DataFrame, dates: pd.Index, name: str) -> pd.Series:
    """The latest row of `data` that is from the last of `dates` or before."""
    known, wanted = _comparable(data.index, dates, name)
    return checks.table(data[known <= wanted[-1]].tail(1), name).iloc[0]


def rows_until(last: object, dates: pd.Index, name: str) -> int:
    """How many of `dates` are no later than `last`. "2006" includes all of that year."""
    bound = label(last, dates, name)
    if is_dated(dates) and isinstance(last, str):
        slicing = dates if isinstance(dates, pd.PeriodIndex) else as_timestamps(dates)
        return len(slicing.to_series().loc[:last])
    if isinstance(bound, pd.Timestamp) and bound == bound.normalize() and _is_daily(dates):
        return int((dates < bound + pd.DateOffset(days=1)).sum())  # a day includes its close
    return int((dates <= bound).sum())


def label(value: Any, index: pd.Index, name: str) -> Any:
    """`value` as something that can be compared with the labels of `index`."""
    if not is_dated(index):
        if isinstance(value, bool) or not isinstance(value, Real):
            raise ValueError(f"The rows are numbered, so {name} must be a number, not {value!r}.")
        return value
    try:
        given = value.end_time.normalize() if isinstance(value, pd.Period) else value
        moment = pd.NaT if isinstance(given, Real) else pd.Timestamp(given)
    except (TypeError, ValueError):
        moment = pd.NaT
    if moment is pd.NaT:
        raise ValueError(f"{name} must be a date, such as '2008-09-15', not {value!r}.")
    if isinstance(index, pd.PeriodIndex):
        return moment.tz_localize(None).to_period(index.freq)
    if not isinstance(index, pd.DatetimeIndex):
        return moment.date()
    return moment.tz_localize(index.tz) if moment.tz is None or index.tz is None else moment


def _comparable(given: pd.Index, dates: pd.Index, name: str) -> tuple[pd.Index, pd.Index]:
    """Both as timestamps, cut to whole days unless `dates` has several on one day."""
    if is_dated(given) != is_dated(dates):
        raise ValueError(f"{name} must have one row a date, labelled like the returns.")
    if not is_dated(dates):
        return given, dates
    known, wanted = as_timestamps(given), as_timestamps(dates)
    if known.tz is not None and wanted.tz is not None:
        known = known.tz_convert(wanted.tz)
    if _is_daily(wanted):
        return known.tz_localize(None).normalize(), wanted.tz_localize(None).normalize()
    if (known.tz is None) != (wanted.tz is None):
        raise ValueError(f"Give {name} and the returns a time zone each, or neither.")
    return known, wanted


def _doubt_timing(known: pd.Index, used: pd.Index, wanted: pd.Index, name: str) -> None:
    age, step, month = wanted - used, known.diff().median(), pd.Timedelta(days=27)
    if age.max() > max(3 * step, pd.Timedelta(days=14)):
        checks.warn(
            f"The return of {checks.show(wanted[age.argmax()])} meets a row of {name} that is "
            f"{age.max().days} days old. Check that both cover the same period."
        )
    elif usual_step(wanted) >= 5 and is_regular(wanted) and (late := age < wanted.diff() / 2).any():
        checks.warn(
            f"The return of {checks.show(wanted[late][0])} meets the row of {name} for "
            f"{checks.show(used[late][0])}, within its own period, so the result uses the future. "
            "Give both the same frequency and label them alike, such as by month ends."
        )
    elif wanted.diff().median() > month < step and (used.month == wanted.month).all():
        checks.warn(
            f"Each row of {name} is dated within the month of the return that it meets. If it was "
            "known only at the month's end, label it so, or the result uses the future."
        )


def _is_daily(dates: pd.DatetimeIndex) -> bool:
    """Whether no day has several rows."""
    return bool(dates.tz_localize(None).normalize().is_unique)
