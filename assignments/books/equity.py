"""A fund of 30 stocks that favours two sectors, with a benchmark of 180, over three years."""

from dataclasses import dataclass

import pandas as pd

import course_lib as cl
from assignments.books.common import StudentDice


@dataclass(frozen=True)
class Fund:
    returns: pd.DataFrame
    sectors: pd.Series
    weights: pd.Series
    benchmark: pd.Series
    favourites: list[str]
    value: float


def draw_fund(student: str, seed: str) -> Fund:
    dice = StudentDice("equity_model", student, seed)
    listed = cl.load("sp500_sectors")["sector"]
    members = {
        str(sector): dice.pick(group.index, 20)
        for sector, group in listed.groupby(listed)
        if len(group) >= 20
    }
    tickers = sorted(ticker for group in members.values() for ticker in group)
    favourites = sorted(dice.pick(members, 2))
    others = [ticker for ticker in tickers if listed[ticker] not in favourites]
    held = [*members[favourites[0]][:10], *members[favourites[1]][:10], *dice.pick(others, 10)]
    sizes = pd.Series({ticker: dice.between(1, 3) for ticker in sorted(held)})
    prices = cl.load("sp500_stocks")[tickers]
    first = dice.below(len(prices) - 750)
    returns = 100 * cl.zero_jumps(cl.returns(prices.iloc[first : first + 751]))
    benchmark = pd.Series(1 / len(tickers), index=tickers)
    value = float(200 + dice.below(1800))
    return Fund(returns, listed[tickers], sizes / sizes.sum(), benchmark, favourites, value)
