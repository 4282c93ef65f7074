"""The mark scheme of equity_model. Its methods are not those of the notebook's solutions."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar

import course_lib as cl
from assignments.books.equity import Fund, draw_fund
from assignments.marking.scheme import Key, MarkScheme, Question

Trials = dict[str, tuple[Any, ...]]


def _least_squares(targets: Any, *regressors: Any) -> tuple[Any, Any]:
    """The slopes and the residuals."""
    design = np.column_stack([np.ones(len(targets)), *regressors])
    coefficients = np.linalg.pinv(design) @ np.asarray(targets)
    return coefficients[1:], targets - design @ coefficients


def sector_factors(returns: pd.DataFrame, market: pd.Series, sectors: pd.Series) -> pd.DataFrame:
    members = pd.get_dummies(sectors[returns.columns], dtype=float)
    return _least_squares(returns @ (members / members.sum()), market[returns.index])[1]


def fit_stocks(
    returns: pd.DataFrame, market: pd.Series, factors: pd.DataFrame, sectors: pd.Series
) -> pd.DataFrame:
    fit, own = np.empty((returns.shape[1], 3)), sectors[returns.columns].to_numpy()
    market, factors = market[returns.index], factors.loc[returns.index]
    for sector in set(own):
        chosen = own == sector
        slopes, left = _least_squares(returns.to_numpy()[:, chosen], market, factors[sector])
        fit[chosen] = np.column_stack([*slopes, left.var(axis=0, ddof=3)])
    return pd.DataFrame(fit, returns.columns, ["market", "sector", "specific"])


def model_covariance(
    fit: pd.DataFrame, factor_cov: pd.DataFrame, sectors: pd.Series
) -> pd.DataFrame:
    """Entry by entry, with no matrix of loadings."""
    own, beta, gamma = sectors[fit.index].to_list(), fit["market"], fit["sector"]
    cross = np.outer(beta, gamma.to_numpy() * factor_cov.loc["market", own].to_numpy())
    daily = (
        np.outer(beta, beta) * factor_cov.loc["market", "market"]
        + np.outer(gamma, gamma) * factor_cov.loc[own, own].to_numpy()
        + cross
        + cross.T
        + np.diag(fit["specific"])
    )
    return pd.DataFrame(252 * daily, fit.index, fit.index)


def _sd(covariance: pd.DataFrame, weights: pd.Series) -> float:
    held = weights.to_numpy()
    return float(np.sqrt(held @ covariance.loc[weights.index, weights.index].to_numpy() @ held))


def split_tracking_error(
    covariance: pd.DataFrame, weights: pd.Series, benchmark: pd.Series, sectors: pd.Series
) -> pd.Series:
    """By way of the fund that has the real one's sector weights and picks no stocks."""
    passive = benchmark.copy()
    for sector in set(sectors[benchmark.index]):
        members = benchmark.index[sectors[benchmark.index] == sector]
        passive[members] *= weights[weights.index.isin(members)].sum() / benchmark[members].sum()
    total = _sd(covariance, weights.sub(benchmark, fill_value=0))
    lead = _sd(covariance, passive - benchmark) ** 2
    lead -= _sd(covariance, weights.sub(passive, fill_value=0)) ** 2
    return pd.Series({"allocation": total + lead / total, "selection": total - lead / total}) / 2


def bias_statistic(returns: pd.Series, forecasts: pd.Series) -> tuple[float, float]:
    squares = []
    for made, until in zip(forecasts.index, [*forecasts.index[1:], returns.index[-1]], strict=True):
        period = returns[(returns.index > made) & (returns.index <= until)]
        if len(period):
            squares.append(252 * np.mean(period**2) / forecasts[made] ** 2)
    bias = np.sqrt(np.mean(squares))
    return bias, np.std(squares, ddof=1) / np.sqrt(len(squares)) / (2 * bias)


def trade_to_limit(
    covariance: pd.DataFrame, active: pd.Series, trade: pd.Series, limit: float
) -> float:
    """By search, and not by the quadratic's formula."""
    both = pd.concat([active, trade], axis=1).fillna(0)
    held = both.to_numpy()
    moments = held.T @ covariance.loc[both.index, both.index].to_numpy() @ held

    def excess(x: float) -> float:
        return float(np.sqrt(np.array([1, x]) @ moments @ [1, x]) - limit)

    if excess(0) <= 0:
        return 0.0
    best = minimize_scalar(excess, bounds=(0, 100), method="bounded").x
    return float(brentq(excess, 0, best)) if excess(best) <= 0 else np.nan


@cache
def _market() -> tuple[pd.DataFrame, pd.Series, pd.Series]:
    """Other stocks and years than any student's."""
    groups = {"Oil": "XOM CVX RRC", "Banks": "JPM BAC", "Drugs": "PFE MRK LLY JNJ"}
    sectors = pd.Series({t: name for name, members in groups.items() for t in members.split()})
    prices = cl.load("us_stocks_daily").loc["2019-10":"2020-06", sectors.index]
    index = cl.load("sp500_daily").loc[prices.index, "SP500"]
    return 100 * cl.returns(prices), 100 * cl.returns(index), sectors


def _factor_trials() -> Trials:
    returns, market, sectors = _market()
    return {
        "three sectors": (returns, market, sectors),
        "returns with a large mean": (returns + 1, market - 0.5, sectors),
        "sectors in another order, with stocks to spare": (
            returns.iloc[:, 3:8],
            market,
            sectors[::-1],
        ),
        "a market with more dates": (returns.iloc[30:90], market, sectors),
    }


def _fit_trials() -> Trials:
    returns, market, sectors = _market()
    factors, raw = sector_factors(returns, market, sectors), returns.T.groupby(sectors).mean().T
    return {
        "factors that are free of the market": (returns, market, factors, sectors),
        "factors that move with the market": (returns, market, raw, sectors),
        "sectors in another order, with stocks to spare": (
            returns.iloc[:, 2:6],
            market,
            factors,
            sectors[::-1],
        ),
        "a short sample, and factors with more dates": (
            returns.iloc[50:62],
            market,
            factors,
            sectors,
        ),
    }


def _covariance_trials() -> Trials:
    returns, market, sectors = _market()
    factors = sector_factors(returns, market, sectors)
    fit, omega = fit_stocks(returns, market, factors, sectors), factors.assign(market=market).cov()
    raw = returns.T.groupby(sectors).mean().T.assign(market=market).cov()
    return {
        "uncorrelated factors": (fit, omega * np.eye(4), sectors),
        "sectors that move together": (fit, omega, sectors),
        "sectors that move with the market": (fit, raw, sectors),
        "labels in another order, with some to spare": (
            fit.iloc[[7, 0, 5]],
            omega.iloc[::-1, ::-1],
            sectors,
        ),
    }


def _portfolios() -> tuple[pd.DataFrame, pd.Series, pd.Series]:
    returns = _market()[0]
    weights = pd.Series([5, 1, 2, 9, 4, 1, 3, 1, 2], returns.columns) / 28
    return 252 * returns.cov(), weights, pd.Series(1 / 9, returns.columns)


def _split_trials() -> Trials:
    (covariance, weights, equal), sectors = _portfolios(), _market()[2]
    sized = pd.Series([9, 6, 1, 8, 5, 4, 3, 2, 7], equal.index) / 45
    few = pd.Series({"MRK": 0.5, "RRC": 0.2, "XOM": 0.3})
    return {
        "a benchmark of equal weights": (covariance, weights, equal, sectors),
        "a benchmark of unequal weights": (covariance, weights, sized, sectors),
        "a fund that shuns a sector": (covariance, few, equal, sectors),
        "labels in another order": (covariance, weights[::-1], equal.sort_index(), sectors[::-1]),
    }


def _bias_trials() -> Trials:
    returns = _market()[0]["JPM"] - _market()[1]

    def made_on(dates: pd.Index) -> pd.Series:
        return pd.Series(np.random.default_rng(5).uniform(10, 40, len(dates)), dates)

    sundays = made_on(pd.date_range("2019-09-29", periods=9, freq="4W"))
    return {
        "forecasts made at weekends": (returns, sundays),
        "a forecast made at a close serves from the next day": (
            returns[1:],
            made_on(returns.index[:-5:20]),
        ),
        "days before the first forecast": (returns, sundays[4:]),
        "forecasts with no day to judge them by": (returns[:70], sundays),
    }


def _trade_trials() -> Trials:
    covariance, weights, equal = _portfolios()
    active = weights - equal
    now, swap = _sd(covariance, active), pd.Series({"JNJ": 0.1, "JPM": -0.1})
    return {
        "the smaller of two sizes": (
            covariance,
            active,
            swap.reindex(active.index, fill_value=0),
            0.8 * now,
        ),
        "labels in another order, and stocks left out": (
            covariance,
            active[:1:-1],
            swap,
            0.9 * _sd(covariance, active[:1:-1]),
        ),
        "already within the limit": (covariance, active, swap, 1.1 * now),
        "a trade that only adds risk": (covariance, active, -swap, 0.8 * now),
    }


def _models(fund: Fund, end: int) -> dict[str, pd.DataFrame]:
    """The three yearly covariance matrices, from the 250 days before row `end`."""
    past = fund.returns.iloc[end - 250 : end]
    market = past @ fund.benchmark
    factors = sector_factors(past, market, fund.sectors)
    fit = fit_stocks(past, market, factors, fund.sectors)
    beta, left = _least_squares(past.to_numpy(), market)
    one = market.var() * beta.T @ beta + np.diag(left.var(axis=0, ddof=2))
    return {
        "market": pd.DataFrame(252 * one, past.columns, past.columns),
        "sector": model_covariance(fit, factors.assign(market=market).cov(), fund.sectors),
        "sample": 252 * past.cov(),
    }


def key(student: str, seed: str) -> Key:
    fund = draw_fund(student, seed)
    active = fund.weights.sub(fund.benchmark, fill_value=0)
    errors = {}
    for end in range(250, 751, 50):
        models = _models(fund, end)
        errors[fund.returns.index[end - 1]] = {m: _sd(models[m], active) for m in models}
    forecasts = pd.DataFrame(errors).T
    today = forecasts.iloc[-1]
    biases = {name: bias_statistic(fund.returns @ active, forecasts[name]) for name in forecasts}
    evidence = pd.DataFrame(biases, ["bias", "se"]).T.assign(today=today)

    split = split_tracking_error(models["sector"], fund.weights, fund.benchmark, fund.sectors)
    sold = fund.weights[fund.sectors[fund.weights.index].isin(fund.favourites)]
    trade = fund.benchmark.sub(sold / sold.sum(), fill_value=0)
    size = trade_to_limit(models["sector"], active, trade, 0.85 * today["sector"])
    results = {
        "te_market": today["market"],
        "te_sector": today["sector"],
        "te_allocation": split["allocation"],
        "bias_sector": evidence.loc["sector", "bias"],
        "sale": size * fund.value,
    }
    facts = {
        "Selection, % a year": split["selection"],
        "Held in the two favourite sectors, USD million": sold.sum() * fund.value,
        "The limit, % a year": 0.85 * today["sector"],
        "Tracking error after the sale by the sample, % a year": _sd(
            models["sample"], active + size * trade
        ),
    }
    return Key(results, evidence, facts, _guidance(evidence, split, results["sale"]))


def _guidance(evidence: pd.DataFrame, split: pd.Series, sale: float) -> list[str]:
    lines = []
    for name, row in evidence.iterrows():
        verdict = "is within two standard errors of 1, so no bias is shown"
        if abs(row["bias"] - 1) > 2 * row["se"]:
            verdict = f"shows that it {'understated' if row['bias'] > 1 else 'overstated'} the risk"
        lines.append(f"Record, {name}: the bias statistic of {row['bias']:.2f} {verdict}.")
    gap = evidence.loc["market", "today"] / evidence.loc["sector", "today"] - 1
    lines.append(
        f"Cause: today the market model is {abs(gap):.0%} {'below' if gap < 0 else 'above'} the "
        "sector model. It takes what the stocks of a sector share to be specific, and so "
        f"diversifies it away. Allocation is {split['allocation'] / split.sum():.0%} of the "
        f"tracking error, so {split.idxmax()} is the larger part."
    )
    lines.append(
        f"Recommendation: the sale is USD {sale:.1f} million. The sector model and the sample can "
        "each earn full marks, with any bias owned. The market model can do so only if no bias is "
        "shown for it and the answer admits that it cannot see a sector bet."
    )
    return lines


SCHEME = MarkScheme(
    {
        "sector_factors": Question(sector_factors, _factor_trials),
        "fit_stocks": Question(fit_stocks, _fit_trials),
        "model_covariance": Question(model_covariance, _covariance_trials),
        "split_tracking_error": Question(split_tracking_error, _split_trials),
        "bias_statistic": Question(bias_statistic, _bias_trials),
        "trade_to_limit": Question(trade_to_limit, _trade_trials),
    },
    key,
)
