"""A closed pension scheme with a deficit, over nearly a year of real zero curves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import course_lib as cl
from assignments.books.common import StudentDice


@dataclass(frozen=True)
class Scheme:
    members: pd.DataFrame
    deaths: pd.Series
    increase: float
    funding: float
    cash_share: float
    zeros: pd.DataFrame
    growth: pd.Series


def draw_scheme(student: str, seed: str) -> Scheme:
    dice = StudentDice("pension_hedge", student, seed)
    youngest, scale = 42 + dice.below(15), dice.between(2, 10)
    ages = [youngest + 4 * group + dice.below(4) for group in range(8)]
    pensions = [round(scale * dice.between(0.5, 1.5), 2) for _ in ages]
    members = pd.DataFrame({"age": ages, "pension": pensions})
    table = np.arange(40, 111)
    deaths = pd.Series(np.minimum(0.009 * 1.11 ** (table - 65.0), 1).round(5), index=table)
    deaths.loc[110] = 1.0

    tenors = ["3M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"]
    par = cl.load("us_treasury")[tenors].dropna() / 100
    # There was no 30-year yield from 2002 to 2006, and no period may span that gap.
    starts = np.flatnonzero((par.index[240:] - par.index[:-240]).days < 365)
    first = starts[dice.below(len(starts))]
    zeros = cl.bootstrap_zero_rates(par.iloc[first : first + 241])
    zeros.columns = pd.Index(cl.tenor_years(tenors).to_numpy())
    interest = zeros[0.25].shift() * zeros.index.to_series().diff().dt.days / 365
    growth = np.exp(interest.fillna(0).cumsum())
    increase, funding = round(dice.between(0, 0.025), 3), round(dice.between(0.65, 0.85), 2)
    return Scheme(
        members, deaths, increase, funding, round(dice.between(0.08, 0.25), 2), zeros, growth
    )
