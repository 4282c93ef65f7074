"""Which columns are prices, and which are a security's open, high, low or volume."""

from __future__ import annotations

import itertools
import re
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from course_lib.reading.fields import price_column
from course_lib.reading.tenors import tenor
from course_lib.reading.words import plain

FIELD = re.compile(
    r"(|.+?[ .:])<?(?:px_)?(?:open|high|low|vol\.?|volume|open[ _]int(?:erest)?|apertura|maximo"
    r"|oi|开盘|最高|持仓量)>?"
)
VOLUME = "behaves like a trading volume"
ROWS, LARGEST_FAMILY = 250, 10


@dataclass
class Quotes:
    """`spare` columns are never held by default, for the reason given. `unclear` ones may be
    quotes of one security too, and `counts` may be an open interest. `traded` says that there is
    a volume or an adjusted close."""

    spare: dict[Hashable, str] = field(default_factory=dict)
    unclear: list[Hashable] = field(default_factory=list)
    counts: list[Hashable] = field(default_factory=list)
    traded: bool = False


def recognise(table: pd.DataFrame) -> Quotes:
    """By the columns' names where those are known, and otherwise by how the numbers behave."""
    found = Quotes()
    if all(tenor(str(name)) for name in table):
        return found
    closes = _by_name(table, found)
    rest = [name for name in table if name not in found.spare and name not in closes]
    volumes = [name for name in rest if _is_volume(table[name])]
    if len(volumes) < table.shape[1]:
        found.spare |= dict.fromkeys(volumes, VOLUME)
        found.traded |= any(table[name].any() for name in volumes)
    rest = [name for name in rest if name not in volumes and table[name].count()]
    known = len(closes)
    for family in _families(table[rest]):
        quotes = table[family].dropna().tail(ROWS)
        if (close := _close(quotes)) is not None:
            close, copies = _adjusted(table[rest], close, family)
            closes.append(close)
            others = [name for name in [*family, *copies] if name != close]
            found.spare |= dict.fromkeys(others, f"another quote of the security in '{close}'")
        elif quotes.diff().corr().min().min() < 0.95:  # a bid and an ask have the same risk
            found.unclear += family
    if len(closes) > known:  # in a file of quotes, any further column may be a further field
        for name in rest:
            if name not in found.spare and name not in closes:
                if reason := no_price(table[name]):
                    found.spare[name] = reason
                elif name not in found.unclear:
                    found.unclear.append(name)
    elif len(counts := [name for name in rest if _is_count(table[name])]) < len(rest):
        # Whole numbers that wander beside prices with decimals, as prices in yen or won also do
        (found.unclear if found.traded else found.counts).extend(counts)
    return found


def no_price(series: pd.Series) -> str | None:
    """Why the series cannot be a price, if it cannot."""
    values = series.dropna()
    if (values <= 0).mean() > 0.1:
        return "is often zero or negative"
    if len(values) > 10 and values.diff().nunique() == 1 and values.nunique() > 1:
        return "counts up or down in equal steps"
    return VOLUME if scatters(values) else None


def scatters(series: pd.Series) -> bool:
    """A price wanders. A volume leaps by a large share of itself, and then comes back."""
    logs = np.log(series[series > 0].to_numpy())
    if len(logs) < 10:
        return False
    one, five = (np.abs(logs[k:] - logs[:-k]) for k in (1, 5))
    days = max(series.dropna().index.diff().median() / pd.Timedelta(days=1), 1)
    too_wild = np.median(one) > min(0.08 * days**0.5, 0.3)  # a volatility near 200% a year
    comes_back = five.mean() < 1.55 * one.mean()  # a random walk has √5
    return bool(too_wild or (comes_back and np.median(one) > 0.05))


def _is_volume(series: pd.Series) -> bool:
    values = series.dropna()
    if len(values) and not values.any():  # as for currencies and indices
        return True
    return _is_count(values) and scatters(values)


def _is_count(series: pd.Series) -> bool:
    values = series.dropna()
    whole = np.allclose(values, values.round(), rtol=0, atol=1e-4)
    return bool(whole and values.min() >= 0 and values.max() >= 1000)


def _by_name(table: pd.DataFrame, found: Quotes) -> list[Hashable]:
    names = {name: plain(name) for name in table if isinstance(name, str)}
    closes: list[Hashable] = []
    for ticker in dict.fromkeys(m[1] for text in names.values() if (m := FIELD.fullmatch(text))):
        own = {text[len(ticker) :]: n for n, text in names.items() if text.startswith(ticker)}
        if (price := price_column(list(own))) is not None:
            closes.append(close := own.pop(price))
            found.spare |= dict.fromkeys(own.values(), f"a field beside the price '{close}'")
            found.traded |= any(re.search("vol|adj", text) for text in [*own, price])
    for name in closes:
        found.spare.pop(name, None)
    return closes


def _families(table: pd.DataFrame) -> list[list[Hashable]]:
    """Groups of columns that stay within a few moves of each other, and never drift apart."""
    recent = table.dropna(how="all").tail(ROWS)
    level, step = recent.mean().to_numpy(), recent.diff().abs().mean().to_numpy()
    values, long = recent.to_numpy(), len(recent) >= 120
    group = np.arange(table.shape[1])
    for i, j in np.argwhere(np.triu(np.abs(level - level[:, None]) < 3 * step, 1)):
        spread = values[:, i] - values[:, j]
        spread = spread[np.isfinite(spread)]
        near = len(spread) >= 20 and np.abs(spread).mean() < 3 * step[i]
        # A high never falls below its low, and the range between them is wide for weeks on end.
        a_range = len(group) == 2 and ((spread >= 0).all() or (spread <= 0).all())
        most = 0.8 if a_range else 0.6 if long else 0.35
        if near and _correlation(spread[1:], spread[:-1]) < most:
            group[group == group[j]] = group[i]
    families = [list(table.columns[group == g]) for g in np.flatnonzero(np.bincount(group) > 1)]
    by_chance = not long and 2 * sum(map(len, families)) < table.shape[1]
    return [] if by_chance else families


def _close(quotes: pd.DataFrame) -> Hashable | None:
    """Between a high and a low, the close is the quote that points to the next day's range."""
    if quotes.shape[1] > LARGEST_FAMILY or len(quotes) < 20:
        return None
    ranges = []
    for high, low in itertools.permutations(quotes.columns, 2):
        inside = quotes.le(quotes[high], axis=0) & quotes.ge(quotes[low], axis=0)
        inner = [name for name in quotes if name not in (high, low) and inside[name].mean() > 0.9]
        ranges.append((inner, (quotes[high] + quotes[low]).to_numpy() / 2))
    inner, middle = max(ranges, key=lambda found: len(found[0]))
    lead = {n: _correlation((quotes[n].to_numpy() - middle)[:-1], np.diff(middle)) for n in inner}
    least = max(0.2, 2 / len(quotes) ** 0.5, max(lead.values(), default=0) - 0.1)
    # Some providers copy the close into the open, which then comes first.
    return next((name for name in reversed(inner) if lead[name] > least), None)


def _adjusted(
    table: pd.DataFrame, close: Hashable, family: list[Hashable]
) -> tuple[Hashable, list[Hashable]]:
    """An adjusted close has the close's returns on most days, but leaves the day's range."""
    returns = table.where(table > 0).pct_change(fill_method=None)
    apart = returns.sub(returns[close], axis=0).abs()[returns[close].abs() > 0].quantile(0.8)
    copies = [name for name in table if apart[name] < 0.05 * returns[close].abs().mean()]
    quotes = table[[name for name in family if name not in copies]]
    high, low = quotes.max(axis=1), quotes.min(axis=1)
    outside = {
        name: ((table[name] > high) | (table[name] < low)).mean() for name in [close, *copies]
    }
    adjusted = max(outside, key=lambda name: outside[name])
    return adjusted if outside[adjusted] > outside[close] + 0.05 else close, copies


def _correlation(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.corrcoef(a, b)[0, 1]) if a.std() > 0 and b.std() > 0 else np.nan
