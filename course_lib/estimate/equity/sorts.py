"""Fama and French's way to make a factor: sort, buy the top and sell the bottom (lesson 10)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from course_lib.support import calendars, checks


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LongShort:
    """A portfolio that buys the top of a sort and sells the bottom.

    Taught in lesson 10.

    Attributes:
        returns: By date, in the unit of the assets' returns.
        weights: Those held during each date, dates × assets: +1 long and −1 short in all.

    Example:
        >>> returns = cl.returns(cl.load("us_stocks_daily").loc["2018":"2019"])
        >>> float(cl.long_short(returns.iloc[1:], returns, 0.25).weights.iloc[0].max())
        0.2
    """

    returns: pd.Series
    weights: pd.DataFrame

    def __repr__(self) -> str:
        return f"Long-short portfolio, {checks.span(self.returns.index)}"


def long_short(returns: pd.DataFrame, signal: pd.DataFrame, fraction: float = 1 / 3) -> LongShort:
    """Make a factor by buying the assets with the highest signal and selling those with the lowest.

    Each side holds floor(n × fraction) assets equally. Assets tied at the edge share the places
    that remain.

    Taught in lesson 10.

    Args:
        returns: Simple returns, dates × assets.
        signal: Dates × assets, labelled with the date on which it became known. A return meets the
            latest row from before its own date.
        fraction: Of the assets on each side, up to 0.5.

    Returns:
        A `LongShort`.

    Example:
        >>> returns = cl.returns(cl.load("us_stocks_daily").loc["2018":"2019"])
        >>> print(f"{cl.long_short(returns.iloc[1:], signal=returns).returns.std():.4f}")
        0.0124
    """
    x = checks.moves(returns, "returns", in_order=True)
    known = calendars.known_before(signal, x.index, "signal")
    checks.same_labels(known.columns, x.columns, "signal")
    checks.bounded(checks.number(fraction, "fraction"), "fraction", above=0, high=0.5)
    places = math.floor(x.shape[1] * fraction + 1e-9)
    if places == 0:
        raise ValueError(
            f"A fraction of {fraction:g} of {x.shape[1]} assets is less than one. Raise it."
        )
    weights = _lowest(-known[x.columns], places) - _lowest(known[x.columns], places)
    return LongShort(returns=(weights * x).sum(axis=1).rename("long-short"), weights=weights)


def _lowest(signal: pd.DataFrame, places: int) -> pd.DataFrame:
    first, last = (signal.rank(axis=1, method=method) for method in ("min", "max"))
    return np.clip((places - first + 1) / (last - first + 1), 0, 1) / places
