"""Exercises of 12_style_and_currency_risk."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

import course_lib as cl
from course_lib.teach.exercise import Exercise, Mistake


@cache
def given() -> dict[str, Any]:
    per_euro = cl.load("euro_rates_monthly").assign(EUR=1.0)
    levels = per_euro.div(per_euro["USD"], axis=0).drop(columns="USD")
    levels["SP500"] = cl.load("sp500_daily")["SP500"].resample("ME").last()
    return {"moves": 100 * cl.returns(levels, log=True)}


def franc_volatility() -> Any:
    equity, currency, quanto = (1.2 * 15) ** 2, 10**2, 2 * 1.2 * -0.2 * 15 * 10
    return np.sqrt(equity + currency + quanto)


def utilities_style() -> Any:
    corners = cl.load("french_size_value_monthly")[["S1V1", "S1V5", "S5V1", "S5V5"]]
    corners["RF"] = cl.load("french_factors_monthly")["RF"]
    utilities = cl.load("french_industries_monthly").loc["1990":, "Utils"]
    return cl.style_weights(utilities, corners).weights


def other_style(start: str, cash: bool) -> Any:
    corners = cl.load("french_size_value_monthly")[["S1V1", "S1V5", "S5V1", "S5V5"]]
    styles = corners.join(cl.load("french_factors_monthly")["RF"]) if cash else corners
    return cl.style_weights(
        cl.load("french_industries_monthly").loc[start:, "Utils"], styles
    ).weights


def common_ratio(moves: pd.DataFrame) -> Any:
    shares, currencies = moves["SP500"], moves.drop(columns="SP500")
    ratios = np.linspace(0, 1.2, 121)
    risk = pd.DataFrame({h: ((1 - h) * currencies).add(shares, axis=0).std() for h in ratios}).T
    return (risk - risk.min()).max(axis=1).idxmin()


def judge_ratio(answer: float, moves: pd.DataFrame) -> str | None:
    if abs(answer) > 5:
        return "Give a fraction: 0.5 for half."
    cov = 12 * moves.cov()
    shares, cross = cov.loc["SP500", "SP500"], cov["SP500"].drop("SP500")
    own = 12 * moves.var().drop("SP500")
    risk = np.sqrt(shares + 2 * (1 - answer) * cross + (1 - answer) ** 2 * own)
    regret = risk - np.sqrt(shares - cross**2 / own)
    if regret.max() < 0.8:
        return None
    return f"The fund in {regret.idxmax()} has a regret of {regret.max():.2f} points."


EXERCISES = [
    Exercise(
        key="12.1",
        given=given,
        solution=franc_volatility,
        rtol=0.005,
        hints=[
            "The covariance is the correlation times both volatilities.",
            "Beta is squared in the equity term, and appears once in the quanto term.",
        ],
        mistakes=[
            Mistake(
                lambda: franc_volatility() ** 2,
                "That is the variance. Take its root.",
            ),
            Mistake(
                lambda: np.sqrt(18**2 + 10**2 + 72),
                "The correlation is negative, and so is the quanto term.",
            ),
            Mistake(lambda: np.sqrt(18**2 + 10**2), "You left out the quanto term."),
            Mistake(lambda: np.sqrt(18**2 + 10**2 - 36), "The covariance counts twice."),
            Mistake(lambda: np.sqrt(18**2 + 10**2 - 60), "The quanto term has a beta in it too."),
            Mistake(
                lambda: 1.2 * np.sqrt(15**2 + 10**2 - 60),
                "The loading on the currency is 1, whatever the beta.",
            ),
        ],
        explanation="324 + 100 − 72 = 352, whose root is 18.8%. A currency with a volatility of "
        "10% adds less than one point to the 18% of the shares.",
    ),
    Exercise(
        key="12.2",
        given=given,
        solution=utilities_style,
        rtol=0.02,
        hints=[
            "Join the four portfolios and `RF` in one table. Do not subtract `RF` from anything.",
            '`cl.style_weights(fund, styles).weights`, with the fund cut to `.loc["1990":]`.',
        ],
        mistakes=[
            Mistake(lambda: other_style("1949", True), "That is the whole history. Start in 1990."),
        ],
        explanation="Utilities come out as 64% cash, with the rest in large firms. They hold no "
        "cash, of course: they have a low beta. With an R² of only 0.16, the list "
        "lacks what really drives them, such as long bonds.",
    ),
    Exercise(
        key="12.3",
        given=given,
        solution=common_ratio,
        judge=judge_ratio,
        hints=[
            "For each ratio h on a grid, compute the sd of R + (1 − h) X in each currency.",
            "Subtract each currency's lowest sd, multiply by the root of 12, and look at the "
            "worst.",
        ],
        mistakes=[
            Mistake(
                lambda: 1.0, "A full hedge costs the Canadian fund over two points. Hedge less."
            ),
        ],
        explanation="Ratios from about 52% to 56% work, with Japan pulling up and Canada down. "
        "Hedging about half is a common rule of thumb, and because each parabola is "
        "flat near its lowest point, it is never far wrong.",
    ),
]
