"""A list of positions: one name and one amount a row."""

import numpy as np
import pandas as pd

from course_lib import checks
from course_lib.data.reading import headers, numbers
from course_lib.data.reading.dates import plain
from course_lib.data.reading.grid import BORDER, STORED, Grid, Log, Options, quoted


def worth(grid: Grid) -> int:
    return sum(_is_position(cells) for cells in _filled(grid))


def amounts(grid: Grid, variables: pd.Index, options: Options, log: Log) -> pd.Series:
    rows = _filled(grid)
    if not any(map(_is_position, rows)):
        raise ValueError(
            "No row has just a name and an amount, such as '10Y, -250'. Use two columns."
        )
    first = next(i for i, cells in enumerate(rows) if len(cells) > 1)  # after any title
    name = plain(headers.tenor(rows[first][0]) or rows[first][0])
    figures = any(numbers.form_of(cell).number for cell in rows[first][1:])
    if not figures and name not in (plain(str(variable)) for variable in variables):
        first += 1  # a header
    for i in range(first, len(rows)):
        if len(rows[i]) != 2:
            raise ValueError(
                f"Row {grid.numbers[i]} is {grid.quote(i)}. Give one name and one amount a row."
            )
    if first:
        log.note(f"The header is row {grid.numbers[first - 1]}, {grid.quote(first - 1)}.")
    body = Grid(
        [BORDER.join(cells) for cells in rows[first:]], grid.numbers[first:], grid.delimiter
    )
    values = numbers.read(body, {1: "amount"}, options, log)[0][:, 0]
    if np.isnan(values).any():
        i = int(np.isnan(values).argmax())
        raise ValueError(f"Row {body.numbers[i]} has no amount: {body.quote(i)}. Write 0 for none.")
    names = [cells[0] for cells in rows[first:]]
    names = [name[1:].removesuffix(".0") if name[0] == STORED else name for name in names]
    checks.unique(pd.Index(names), "Some names have several rows", "Add them up.")
    return pd.Series(values, names, name="exposure")


def matched(amounts: pd.Series, variables: pd.Index) -> pd.Series:
    spelt = {plain(str(variable)): variable for variable in variables}

    def find(name: str) -> object:
        for spelling in (name, headers.tenor(name, within=True) or name):
            if spelling in variables:
                return spelling
            if plain(spelling) in spelt and len(spelt) == len(variables):
                return spelt[plain(spelling)]
        raise ValueError(
            f"The data have no series {quoted(name)}. They are {checks.listed(variables)}."
        )

    result = amounts.rename(find)
    checks.unique(result.index, "Several rows mean the same series", "Add them up.")
    return result


def _filled(grid: Grid) -> list[list[str]]:
    return [[cell for cell in grid.cells(i) if cell] for i in range(len(grid.rows))]


def _is_position(cells: list[str]) -> bool:
    return len(cells) == 2 and numbers.form_of(cells[1]).number
