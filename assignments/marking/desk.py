"""The mark scheme of desk_var. Its methods are not those of the notebook's solutions."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

import course_lib as cl
from assignments.books.desk import draw_desk
from assignments.marking.scheme import Key, MarkScheme, Question

Trials = dict[str, tuple[Any, ...]]


def positions_held(books: pd.DataFrame, dates: pd.Index) -> pd.DataFrame:
    with_flat_start = np.vstack([np.zeros(books.shape[1]), books.fillna(0)])
    return pd.DataFrame(with_flat_start[books.index.searchsorted(dates)], dates, books.columns)


def desk_pnl(yields: pd.DataFrame, held: pd.DataFrame) -> pd.Series:
    row, quotes = yields.index.get_indexer(held.index), yields[held.columns].to_numpy()
    return (held * (quotes[row] - quotes[row - 1]) / 0.01).sum(axis=1)


def weighted_var(pnl: Any, decay: float, confidence: float) -> Any:
    """Of a sample, or of each row of samples."""
    gains = np.asarray(pnl)
    weights = np.cumprod(np.full(gains.shape[-1], decay))[::-1]
    return -np.quantile(gains, 1 - confidence, axis=-1, weights=weights, method="inverted_cdf")


def book_forecasts(
    changes: pd.DataFrame, held: pd.DataFrame, window: int, measure: Callable[[pd.Series], float]
) -> pd.Series:
    forecasts = {}
    for date, book in held.iterrows():
        past = changes[changes.index < date].tail(window)
        if len(past) == window:
            forecasts[date] = measure((past * book).sum(axis=1))
    return pd.Series(forecasts)


def bunching(exceptions: pd.Series, span: int, draws: Any) -> tuple[int, float]:
    def largest(days: Any) -> Any:
        after = days[..., None, :] - days[..., :, None]
        return ((after >= 0) & (after < span)).sum(axis=-1).max(axis=-1, initial=0)

    days = np.flatnonzero(exceptions)
    seen, simulated = largest(days), largest(np.argsort(draws, axis=1)[:, : len(days)])
    return int(seen), float((1 + np.sum(simulated >= seen)) / (1 + len(draws)))


def split_pnl(past: pd.DataFrame, move: pd.Series, book: pd.Series, k: int) -> pd.Series:
    vectors = cl.pca(past).eigenvectors
    parts = (vectors.loc[book.index].T @ book) * (vectors.T @ move[past.columns])
    return pd.Series({**parts.iloc[:k], "rest": parts.iloc[k:].sum()})


@cache
def _yields() -> pd.DataFrame:
    return cl.load("us_treasury").loc["2008-03":"2008-11", ["1Y", "2Y", "5Y", "10Y", "30Y"]]


def _changes() -> pd.DataFrame:
    return 100 * cl.changes(_yields())


def _books(dates: pd.Index, columns: Any = None) -> pd.DataFrame:
    columns = _yields().columns if columns is None else columns
    sizes = np.random.default_rng(len(dates)).normal(0, 20, (len(dates), len(columns)))
    return pd.DataFrame(sizes, dates, columns)


def _position_trials() -> Trials:
    days = _yields().index
    weekends = _books(pd.date_range("2008-02-24", periods=9, freq="4W"))
    blanks = _books(days[::15]).mask(lambda books: books > 10)
    return {
        "books set at weekends": (weekends, days),
        "a book set at a close is first held the next day": (_books(days[::10]), days[1:]),
        "days before the first book": (weekends.iloc[3:], days),
        "a blank is no position": (blanks, days[1:]),
    }


def _pnl_trials() -> Trials:
    yields, days = _yields(), _yields().index[1:]
    return {
        "one book throughout": (yields, _books(days) * 0 + [3, -7, 2, 5, -1]),
        "a new book every day": (yields, _books(days)),
        "fewer tenors, in another order": (yields, _books(days, ["10Y", "2Y"])),
        "only some of the dates": (yields, _books(days[40::3])),
    }


def _var_trials() -> Trials:
    pnl = _changes() @ pd.Series([4.1, -9.3, 2.7, 6.9, -1.3], _yields().columns)
    return {
        "equal weights": (pnl.iloc[:170], 1.0, 0.99),
        "old days count less": (pnl, 0.97, 0.95),
        "a short sample, whose weights must be scaled": (pnl.iloc[100:140], 0.99, 0.9),
        "a sample of gains alone has a negative VaR": (pnl.abs() + 5, 0.96, 0.8),
    }


def _forecast_trials() -> Trials:
    changes = _changes().iloc[:60]
    days = changes.index

    def worst(pnl: pd.Series) -> float:
        return -float(np.min(pnl))

    def by_age(pnl: pd.Series) -> float:
        return float(np.arange(1, len(pnl) + 1) @ np.asarray(pnl))

    return {
        "each day's own book, on earlier days alone": (changes, _books(days[30:]), 20, worst),
        "the window is passed oldest first": (changes, _books(days[30:]), 12, by_age),
        "days with too short a history are left out": (changes, _books(days), 45, worst),
        "fewer tenors, in another order": (changes, _books(days[40:], ["30Y", "1Y"]), 9, worst),
    }


def _bunching_trials() -> Trials:
    days, draws = _yields().index[:120], np.random.default_rng(3).random((199, 120))

    def on(*rows: int) -> pd.Series:
        return pd.Series(np.isin(np.arange(120), rows), days)

    return {
        "a bunch of days that are not neighbours": (on(7, 50, 52, 55, 58, 101), 15, draws),
        "a bunch that just fits, and one that just does not": (
            on(11, 15, 20, 64, 66, 69, 74),
            10,
            draws,
        ),
        "a bunch on the last days": (on(30, 117, 118, 119), 20, draws[:49]),
        "no exception": (on(), 20, draws),
    }


def _split_trials() -> Trials:
    past, move = _changes().loc[:"2008-09-12"], _changes().loc["2008-09-15"]
    book = pd.Series([4.1, -9.3, 2.7, 6.9, -1.3], past.columns)
    return {
        "two components": (past, move, book, 2),
        "yields with a trend, and three components": (past + np.arange(5), -move, book, 3),
        "labels in another order, and tenors left out": (past, move[::-1], book[["10Y", "2Y"]], 1),
        "every component": (past.tail(40), move, book, 5),
    }


def key(student: str, seed: str) -> Key:
    desk = draw_desk(student, seed)
    changes = 100 * cl.changes(desk.yields)
    held = positions_held(desk.books, changes.index)
    everything = desk_pnl(desk.yields, held)
    pnl = everything.iloc[250:]
    windows = sliding_window_view(changes.to_numpy()[:-1], 250, axis=0)
    replayed = np.einsum("dtw,dt->dw", windows, held.iloc[250:])
    forecasts = {
        "record": weighted_var(sliding_window_view(everything.to_numpy()[:-1], 250), 1, 0.99),
        "book": weighted_var(replayed, 1, 0.99),
        "aged": weighted_var(replayed, 0.99, 0.99),
    }
    var = pd.DataFrame(forecasts, pnl.index)
    day = pnl.idxmin()
    split = split_pnl(changes.loc[:day].iloc[-251:-1], changes.loc[day], held.loc[day], 2)
    results = {
        "worst_loss": -pnl.min(),
        **{f"mean_{name}": var[name].mean() for name in var},
        "worst_day_rest": split["rest"],
    }
    evidence = _evidence(pnl, var)
    facts = {
        **{f"Worst day's P&L from {part}": value for part, value in split.items()},
        **{f"Worst day's VaR, {name}": var.loc[day, name] for name in var},
    }
    return Key(results, evidence, facts, _guidance(evidence, day, split, var.loc[day]))


def _evidence(pnl: pd.Series, var: pd.DataFrame) -> pd.DataFrame:
    draws = np.random.default_rng(0).random((999, len(pnl)))
    margin = var.add(pnl, axis=0)
    loss = np.maximum(margin, -99 * margin).sub(pnl, axis=0)
    columns = {}
    for name in var:
        exceptions = margin[name] < -1e-6
        bunch, p = bunching(exceptions, 20, draws)
        gaps = (loss[name] - loss["record"]).to_numpy().reshape(15, 50).mean(axis=1)
        columns[name] = {
            "exceptions": exceptions.sum(),
            "Kupiec p": cl.kupiec(int(exceptions.sum()), len(pnl)).p_value,
            "bunch": bunch,
            "bunch p": p,
            "quantile loss": loss[name].mean(),
            "gap": gaps.mean(),
            "gap se": gaps.std(ddof=1) / np.sqrt(15),
        }
    return pd.DataFrame(columns).T


def _guidance(evidence: pd.DataFrame, day: Any, split: pd.Series, var: pd.Series) -> list[str]:
    lines = []
    for name, row in evidence.iterrows():
        count = "is not rejected"
        if row["Kupiec p"] < 0.05:
            count = "is rejected as too " + ("high" if row["exceptions"] > 7.5 else "low")
        timing = "are" if row["bunch p"] < 0.05 else "are not shown to be"
        lines.append(
            f"Tests, {name}: the count of {row['exceptions']:.0f} {count}, "
            f"and the exceptions {timing} bunched."
        )
    for name, row in evidence.drop("record").iterrows():
        if abs(row["gap"]) > 2 * row["gap se"]:
            verdict = f"is clearly {'better' if row['gap'] < 0 else 'worse'} than record"
        else:
            verdict = "cannot be told from record, so neither is shown to be better"
        lines.append(f"Comparison: by quantile loss, {name} {verdict}.")
    covering = var.index[var + split.sum() >= -1e-6]
    lines.append(
        f"The worst day is {day:%d %B %Y}. The largest part of its loss is {split.idxmin()}. "
        + (
            f"It was within the VaR of: {', '.join(covering)}."
            if len(covering)
            else "It was beyond all three VaRs."
        )
    )
    lines.append(
        "Recommendation: any of the three can earn full marks, unless the comparison shows a rival "
        "to be clearly better. Its failed tests must be owned, and an answer that keeps record "
        "must admit that it is blind to a new book."
    )
    return lines


SCHEME = MarkScheme(
    {
        "positions_held": Question(positions_held, _position_trials),
        "desk_pnl": Question(desk_pnl, _pnl_trials),
        "weighted_var": Question(weighted_var, _var_trials),
        "book_forecasts": Question(book_forecasts, _forecast_trials),
        "bunching": Question(bunching, _bunching_trials),
        "split_pnl": Question(split_pnl, _split_trials),
    },
    key,
)
