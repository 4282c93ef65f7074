"""From a column of dates to an index. The order of day and month is settled for all of them."""

import datetime

import numpy as np
import pandas as pd

from course_lib.reading import dates
from course_lib.reading.grid import STORED, Log, quoted

UNIT = pd.to_datetime(["2000-01-01"]).unit  # as other tables have: "ns" before pandas 3, then "us"
PERIODS = {"month": "month", "year.month": "month", "quarter": "quarter", "year": "year"}
NOTES = {
    "month": "Dates are months, each labelled with its last day.",
    "year.month": "Dates are months, so 2001.1 is October, each labelled with its last day.",
    "quarter": "Dates are quarters, each labelled with its last day.",
    "year": "Dates are years, each labelled with its last day.",
    "serial": "Dates are Excel's serial numbers, counted from 1900.",
    "unix": "Dates are Unix times, read in UTC.",
}


def index(cells: list[str], rows: list[int], dayfirst: bool | None, log: Log) -> pd.DatetimeIndex:
    """The dates of cells that `parse` or `parse_number` accepts, on the rows with those numbers."""
    parts = pd.DataFrame([dates.parse(cell) or dates.parse_number(cell) for cell in cells])
    parts = parts.assign(cell=cells, row=rows)
    period, days = _period(parts), _days_in_calendar(parts, dayfirst, log)
    if (parts["year"] < 100).any():
        log.note(f"Two-digit years are read as {days.min().year} to {days.max().year}.")
    if parts["era"].any():
        log.note(f"Years of an era are read as {days.min().year} to {days.max().year}.")
    for kind in filter(NOTES.__contains__, parts["kind"].unique()):
        log.note(NOTES[kind])
    if period == "month":
        _check_months(parts, days, log)
    if period != "day":
        days += pd.offsets.MonthEnd(0)
    moments = days + pd.to_timedelta(parts["seconds"], unit="s")
    if moments.nunique() > days.nunique():
        log.note("Some days have several rows, so times are kept as written, without a time zone.")
        days = moments
    elif parts["seconds"].any():
        log.note("Times of day and time zones are dropped, as no day has two rows.")
    return pd.DatetimeIndex(days, name="date").as_unit(UNIT)


def _first(parts: pd.DataFrame) -> str:
    return f"{quoted(parts['cell'].iloc[0])} in row {parts['row'].iloc[0]}"


def _period(parts: pd.DataFrame) -> str:
    periods = parts["kind"].map(lambda kind: PERIODS.get(kind, "day"))
    usual = str(periods.mode()[0])
    if (odd := periods != usual).any():
        raise ValueError(
            f"The dates are of different kinds: {_first(parts[odd])} is a {periods[odd].iloc[0]}, "
            f"but {_first(parts[~odd])} is a {usual}. Correct the row, or put a title between "
            "tables."
        )
    return usual


def _days_in_calendar(parts: pd.DataFrame, dayfirst: bool | None, log: Log) -> pd.Series:
    either = parts["kind"] == "either"
    if either.any():
        order = _order(parts[either], dayfirst)
        log.note(f"Dates such as {quoted(parts['cell'][either].iloc[0])} are read as {order}.")
        parts.loc[either] = _arranged(parts[either], order)
    days = _days(parts)
    if days.isna().any():
        raise ValueError(f"{_first(parts[days.isna()])} is not a date in the calendar. Correct it.")
    if either.any() and not either.all() and not _in_order(days):
        raise ValueError(
            f"The dates are written in two ways, as {_first(parts[either])} and as "
            f"{_first(parts[~either])}, and are out of order. A spreadsheet may have swapped days "
            "and months. Use the original file."
        )
    return days


def _check_months(parts: pd.DataFrame, days: pd.Series, log: Log) -> None:
    """'Jan 12' could be a day, and 2001.1 could be January or the first quarter."""
    steps = np.diff(np.unique(12 * days.dt.year + days.dt.month))
    unsure = (parts["year"] < 100) | parts["cell"].str.fullmatch(rf"{STORED}?\d{{4}}[.,]1")
    usual = (1, 3, 6) if unsure.all() else (1, 3, 6, 12)
    if len(steps) and max(np.mean(steps == step) for step in usual) < 0.8:
        example = quoted(parts["cell"].iloc[0])
        log.doubt(f"Dates such as {example} are read as months, but are oddly spaced.")


def _order(parts: pd.DataFrame, dayfirst: bool | None) -> str:
    first, second = parts[parts["day"] > 12], parts[parts["month"] > 12]
    order = "day/month/year" if (len(first) if dayfirst is None else dayfirst) else "month/day/year"
    if dayfirst is None and _year_comes_first(parts, order):
        return "year/month/day"
    if len(first) and len(second):
        raise ValueError(
            f"The dates disagree: {_first(first)} has the day first, and {_first(second)} the "
            "month. Correct one of them."
        )
    if dayfirst is None and first.empty and second.empty:
        raise ValueError(
            f"Every date, such as {_first(parts)}, can be read with the day or the month first. "
            "Pass dayfirst=True or dayfirst=False."
        )
    if dayfirst is not None and len(wrong := second if dayfirst else first):
        raise ValueError(f"{_first(wrong)} is not {order}. Pass dayfirst={not dayfirst}.")
    return order


def _year_comes_first(parts: pd.DataFrame, order: str) -> bool:
    """20/01/02, 20/01/03, … could be 20 January of each year, but are three days in a row."""
    if (parts["year"] >= 100).any():
        return False
    usual, other = (_days(_arranged(parts, o)) for o in (order, "year/month/day"))
    closer = usual.isna().any() or np.ptp(other) < np.ptp(usual) / 20
    return bool(other.notna().all() and _in_order(other) and closer)


def _arranged(parts: pd.DataFrame, order: str) -> pd.DataFrame:
    names = dict(zip(["day", "month", "year"], order.split("/"), strict=True))
    return parts.rename(columns=names)[parts.columns]


def _days(parts: pd.DataFrame) -> pd.Series:
    latest = datetime.date.today().year + 1  # market data lie in the past
    years = parts["year"].where(parts["year"] >= 100, latest - (latest - parts["year"]) % 100)
    return pd.to_datetime(parts[["month", "day"]].assign(year=years), errors="coerce")


def _in_order(days: pd.Series) -> bool:
    return bool(days.is_monotonic_increasing or days.is_monotonic_decreasing)
