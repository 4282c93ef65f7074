"""The kinds of date index that pandas has, reduced to one."""

import numpy as np
import pandas as pd


def as_timestamps(index: pd.Index) -> pd.Index:
    """Periods and `datetime.date`s as a DatetimeIndex. Labels that are no dates stay as given."""
    if isinstance(index, pd.PeriodIndex):
        last_days = index.to_timestamp(how="end").normalize()
        return last_days if last_days.nunique() == index.nunique() else index.to_timestamp()
    if index.inferred_type not in ("date", "datetime"):
        return index
    return pd.to_datetime(index, utc=getattr(index[0], "tzinfo", None) is not None)


def is_dated(index: pd.Index) -> bool:
    return index.inferred_type in ("datetime64", "datetime", "date", "period")


def steps_in_days(index: pd.Index) -> np.ndarray:
    """The time from each date to the next later one. Empty if the labels are no dates."""
    if not is_dated(index):
        return np.empty(0)
    moments = np.unique(as_timestamps(index).dropna().tz_localize(None).to_numpy())
    return np.array(np.diff(moments) / np.timedelta64(1, "D"))


def among(dates: pd.Index, others: pd.Index) -> np.ndarray:
    """`isin`, but for labels of two kinds, where pandas 2 would fail or read text as dates."""
    if dates.dtype != others.dtype:
        dates, others = dates.astype(object), others.astype(object)
    return np.asarray(dates.isin(others))
