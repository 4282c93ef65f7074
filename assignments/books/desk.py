"""A rates desk that rebuilds its book every 21 days, over four years of real yields."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import course_lib as cl
from assignments.books.common import StudentDice


@dataclass(frozen=True)
class Desk:
    yields: pd.DataFrame
    books: pd.DataFrame


def draw_desk(student: str, seed: str) -> Desk:
    dice = StudentDice("desk_var", student, seed)
    history = cl.load("us_treasury")[["2Y", "3Y", "5Y", "7Y", "10Y"]]
    first = dice.below(len(history) - 1000)
    yields = history.iloc[first : first + 1001]
    # An outright position, a steepener and a butterfly, each of a size that wanders.
    trades = np.array([[1, 1, 1, 1, 1], [-4, -2, 0, 2, 4], [4, -1, -6, -1, 4]])
    scale, sizes, books = dice.between(5, 20), np.zeros(3), {}
    for date in yields.index[:-1:21]:
        sizes = 0.7 * sizes + [dice.between(-1, 1) for _ in trades]
        books[date] = scale * (sizes @ trades + [dice.between(-1, 1) for _ in yields])
    return Desk(yields, pd.DataFrame(books, index=yields.columns).T.round(2))
