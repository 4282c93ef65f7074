"""Mistakes that students make, planted in the solutions. Each function is tried all alone."""

import numpy as np
import pandas as pd
import pytest

from assignments.marking import score
from tests.assignments.working import NAMES, source_cells

NONE, SOME, LOSES = {0}, {2, 4, 6}, {0, 2, 4, 6}
MISTAKES = {
    "positions_held": {
        "held on the day it is set": ("days=1", "days=0", SOME),
        "the next book": ('"ffill"', '"bfill"', NONE),
        "a blank keeps the old position": ("books.fillna(0)", "books.ffill()", SOME),
        "blank before the first book": ('"ffill").fillna(0)', '"ffill")', SOME),
    },
    "desk_pnl": {
        "percent for basis points": ("100 * ", "", NONE),
        "sign": ("100 * ", "-100 * ", NONE),
        "tomorrow's move": (".diff()", ".diff().shift(-1)", NONE),
        "changes between the held dates": (
            "yields.diff()",
            "yields.loc[[yields.index[0], *held.index]].diff()",
            SOME,
        ),
        "by position": (
            "changes.loc[held.index, held.columns]",
            "changes.loc[held.index].to_numpy()[:, : held.shape[1]]",
            SOME,
        ),
    },
    "weighted_var": {
        "sign": ("return -", "return ", NONE),
        "old days count more": ("[::-1]", "", SOME),
        "weights not scaled": ("/ weights.sum()", "* (1 - decay)", SOME),
        "weights not sorted with the gains": ("weights[order]", "weights", SOME),
        "the size of the quantile": (
            "-gains[order][reached][0]",
            "abs(gains[order][reached][0])",
            SOME,
        ),
        "the upper tail": ("1 - confidence", "confidence", NONE),
    },
    "book_forecasts": {
        "look-ahead": ("row - window : row]", "row - window + 1 : row + 1]", NONE),
        "yesterday's book": ("held.to_numpy()", "held.shift().bfill().to_numpy()", NONE),
        "newest first": ("] @ book", "][::-1] @ book", SOME),
        "a day lost": ("row >= window", "row > window", SOME),
        "by position": ("changes[held.columns]", "changes.iloc[:, : held.shape[1]]", SOME),
    },
    "bunching": {
        "a span one too long": ("np.ones(span)", "np.ones(span + 1)", SOME),
        "ties not counted": (">= real", "> real", NONE),
        "the real sample not counted": ("(1 + np.sum", "(np.sum", NONE),
        "the largest draws": ("argsort(row)", "argsort(-row)", SOME),
    },
    "split_pnl": {
        "smallest components first": ("[:, ::-1]", "", NONE),
        "correlations": ("past.cov()", "past.corr()", NONE),
        "a centred move": ("move[past.columns]", "(move - past.mean())[past.columns]", NONE),
        "by position": ("move[past.columns]", "move", SOME),
    },
    "sector_factors": {
        "alpha left in": ("return centred", "return means", NONE),
        "a beta of one": ("x @ centred / (x @ x)", "np.ones(means.shape[1])", NONE),
        "sums": (".mean().T", ".sum().T", NONE),
        "the mean of other dates": ("market[returns.index].mean()", "market.mean()", SOME),
    },
    "fit_stocks": {
        "divides by T - 1": ("- 3", "- 1", NONE),
        "an sd for a variance": ('"specific": specific', '"specific": specific**0.5', NONE),
        "no constant": ("np.ones(", "np.zeros(", NONE),
        "by position": ("market[dates]", "market[: len(dates)]", SOME),
    },
    "model_covariance": {
        "daily": ("252 * ", "", NONE),
        "scaled like an sd": ("252 * ", "252**0.5 * ", NONE),
        "a variance squared": ('fit["specific"]', 'fit["specific"] ** 2', NONE),
        "a diagonal Omega": ("@ factor_cov @", "@ (factor_cov * np.eye(len(factor_cov))) @", SOME),
    },
    "split_tracking_error": {
        "shares of variance": ("np.sqrt(", "(", NONE),
        "total risk": ("active = w - benchmark", "active = w", NONE),
        "equal weights in a sector": (
            "* w.groupby",
            '.groupby(sectors).transform("mean") * w.groupby',
            SOME,
        ),
        "stocks not held are blank": (", fill_value=0", "", SOME),
    },
    "bias_statistic": {
        "look-ahead": ('"left"', '"right"', SOME),
        "yearly against daily": (" / np.sqrt(252)", "", NONE),
        "a mean taken out": ("(z**2)", "((z - z.mean()) ** 2)", NONE),
        "the population sd": ("q.sem()", "q.sem(ddof=0)", NONE),
        "days with no forecast": ('.drop(-1, errors="ignore")', "", SOME),
    },
    "trade_to_limit": {
        "the larger root": ("-slope - np", "-slope + np", SOME),
        "a limit on variance": ("limit**2", "limit", LOSES),
        "a negative trade": ("slope >= 0 or ", "", SOME),
        "no check of the limit": ("excess <= 0", "False", SOME),
    },
    "expected_payments": {
        "next year's deaths": ("years - 1,", "years,", NONE),
        "one year's survival": ("np.cumprod", "np.array", NONE),
        "retires a year late": (">= retirement", "> retirement", SOME),
        "increases a year late": ("** years", "** (years - 1)", SOME),
    },
    "value_path": {
        "payments do not age": ("times - days / 365", "times", NONE),
        "a year of trading days": ("/ 365", "/ 252", NONE),
        "the rate of the first maturity": ("np.interp(left", "np.interp(times", SOME),
        "paid amounts are kept": ("[left > 0]", "", SOME),
        "rates taken for percent": ("nodes, rates)", "nodes, rates / 100)", NONE),
    },
    "swap_notionals": {
        "amounts for values": ("stretched = values", "stretched = flows.to_numpy()", NONE),
        "value kept beyond the ends": (" * t / np.clip(t, pillars[0], pillars[-1])", "", SOME),
        "sign": ("values = flows", "values = -flows", NONE),
    },
    "headroom": {
        "decimals": ("10_000 * low", "low", {2}),
        "cash over PV01": ("(1 - np.exp(-years * middle))", "(years * middle)", {2}),
        "a fall in rates": (
            "1 - np.exp(-years * middle)",
            "np.exp(years * middle / 2) ** 2 - 1",
            {2},
        ),
        "a narrow search": ("100.0", "0.1", SOME),
    },
    "largest_call": {
        "a day short": ("days + 1", "days", SOME),
        "the largest rise": (".max() - values", ".min().rsub(values)", LOSES),
        "exactly that many days": (
            "values.rolling(days + 1, min_periods=1).max()",
            "values.shift(days)",
            SOME,
        ),
        "any number of days": ("days + 1", "len(values)", SOME),
    },
    "steadiest_ratio": {
        "the surplus": (
            "assets / liability), np.diff(swaps / liability",
            "assets - liability), np.diff(swaps",
            SOME,
        ),
        "levels": ("np.diff", "np.array", LOSES),
        "no bounds": (", 0, 1)", ", -9, 9)", SOME),
    },
}
OWNER = {function: name for name in NAMES for function in score.SCHEMES[name].questions}
SOLUTIONS = {key: cell.source for name in NAMES for key, cell in source_cells(name).items()}


def marks_for(function, code):
    notebook = {"np": np, "pd": pd}
    exec(code, notebook)
    return score.function(OWNER[function], function, notebook)


@pytest.mark.parametrize("function", OWNER)
def test_a_solution_needs_no_other_and_its_mistakes_lose_marks(function):
    code = SOLUTIONS[function]
    assert marks_for(function, code) == 8
    unexpected = {}
    for mistake, (right, wrong, allowed) in MISTAKES[function].items():
        assert right in code, mistake
        if (marks := marks_for(function, code.replace(right, wrong))) not in allowed:
            unexpected[mistake] = marks
    assert not unexpected
