"""The mark scheme of pension_hedge. Its methods are not those of the notebook's solutions."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import make_interp_spline
from scipy.optimize import newton

import course_lib as cl
from assignments.books.pension import draw_scheme
from assignments.marking.scheme import Key, MarkScheme, Question

Trials = dict[str, tuple[Any, ...]]


def expected_payments(
    members: pd.DataFrame, deaths: pd.Series, retirement: int, increase: float
) -> pd.Series:
    """By following each group through the years."""
    due = dict.fromkeys(range(1, deaths.index.max() - members["age"].min() + 1), 0.0)
    dying = deaths.to_dict()
    for age, pension in zip(members["age"], members["pension"], strict=True):
        for year in due:
            pension *= (1 - dying.get(age + year - 1, 1)) * (1 + increase)
            due[year] += pension * (age + year >= retirement)
    return pd.Series(due)


def _node_weights(nodes: pd.Index, years: Any) -> Any:
    """How much each node counts in the rate for each of `years`."""
    line = make_interp_spline(nodes.to_numpy(float), np.eye(len(nodes)), k=1)
    return line(np.clip(years, nodes[0], nodes[-1]))


def _discount(curve: pd.Series, years: Any) -> Any:
    return np.exp(-(_node_weights(curve.index, years) @ curve.to_numpy()) * years)


def value_path(flows: pd.Series, zeros: pd.DataFrame) -> pd.Series:
    passed = (zeros.index - zeros.index[0]) / pd.Timedelta(days=365)
    left = flows.index.to_numpy(float) - passed.to_numpy()[:, None]
    rates = np.einsum("dpn,dn->dp", _node_weights(zeros.columns, left), zeros)
    return pd.Series((np.exp(-rates * left) * (left > 0)) @ flows.to_numpy(), zeros.index)


def swap_notionals(flows: pd.Series, curve: pd.Series, pillars: list[int]) -> pd.Series:
    """By solving each payment's conditions as equations."""
    notionals = dict.fromkeys(pillars, 0.0)
    for years, value in (flows * _discount(curve, flows.index.to_numpy(float))).items():
        used = [p for p in pillars if p <= years][-1:] + [p for p in pillars if p > years][:1]
        conditions = np.array([used, [1] * len(used)])[: len(used)]
        sizes = np.linalg.solve(conditions, [value * years, value][: len(used)])
        for pillar, size in zip(used, sizes, strict=True):
            notionals[pillar] += size
    return pd.Series(notionals)


def headroom(notionals: pd.Series, cash: float) -> float:
    if cash >= notionals.sum():
        return np.inf
    sizes, years = notionals.to_numpy(), notionals.index.to_numpy(float)
    rise = newton(
        lambda x: sizes @ np.exp(-x * years) - sizes.sum() + cash,
        0.0,
        lambda x: -(sizes * years) @ np.exp(-x * years),
        tol=1e-12,
    )
    return float(10_000 * rise)


def largest_call(values: pd.Series, days: int) -> float:
    path = values.to_numpy()
    falls = [np.max(path[:-lag] - path[lag:]) for lag in range(1, min(days, len(path) - 1) + 1)]
    return float(max(0, *falls))


def steadiest_ratio(assets: pd.Series, swaps: pd.Series, liability: pd.Series) -> float:
    """From the parabola through three trial ratios."""
    low, middle, high = (
        np.sum(np.diff((assets + ratio * swaps) / liability) ** 2) for ratio in (-1, 0, 1)
    )
    return float(np.clip((low - high) / (2 * (low + high - 2 * middle)), 0, 1))


@cache
def _zeros() -> pd.DataFrame:
    """Weekly curves from years that are no student's."""
    par = cl.load("us_treasury").loc["2003":"2005", ["1Y", "2Y", "5Y", "10Y", "20Y"]].iloc[::5]
    return cl.bootstrap_zero_rates(par / 100).set_axis([1.0, 2.0, 5.0, 10.0, 20.0], axis=1)


def _payment_trials() -> Trials:
    deaths = pd.Series(np.linspace(0.1, 1, 41) ** 3, index=range(55, 96))
    retired = pd.DataFrame({"age": [70, 83], "pension": [4.0, 1.5]})
    mixed = pd.DataFrame({"age": [72, 57, 61, 57], "pension": [4.0, 2.5, 3.0, 1.0]})
    return {
        "pensioners, with no increases": (retired, deaths, 65, 0.0),
        "pensions that rise": (retired, deaths, 65, 0.03),
        "members who have yet to retire": (mixed.iloc[:3], deaths, 62, 0.0),
        "two groups of one age": (mixed, deaths, 67, 0.01),
    }


def _value_trials() -> Trials:
    zeros = _zeros()
    flat = zeros.iloc[:30] * 0 + 0.06
    return {
        "payments draw nearer on a flat curve": (pd.Series({4: 30.0, 9: 50.0}), flat),
        "curves that move, between their nodes": (
            pd.Series({3.5: 9.0, 7: -4.0, 16: 40.0}),
            zeros.iloc[:40],
        ),
        "before the first node and beyond the last": (
            pd.Series({0.9: 20.0, 45: 90.0}),
            zeros.iloc[:40],
        ),
        "payments that have been made": (pd.Series({0.7: 5.0, 1.6: 5.0, 8: 60.0}), zeros),
    }


def _notional_trials() -> Trials:
    curve = _zeros().iloc[60]
    return {
        "payments on the pillars": (pd.Series({5: 20.0, 10: 35.0}), curve, [5, 10]),
        "payments between pillars, and a pillar not needed": (
            pd.Series({4: 8.0, 6: 9.0, 8.5: 7.0}),
            curve,
            [3, 7, 15, 25],
        ),
        "payments outside the pillars": (pd.Series({1: 12.0, 40: 50.0}), curve, [3, 25]),
        "a whole annuity": (pd.Series(3.0, index=range(1, 51)), curve, [2, 7, 15, 30]),
    }


def _headroom_trials() -> Trials:
    ladder = pd.Series({3: 40.0, 12: 110.0, 25: 260.0})
    return {
        "one swap": (pd.Series({15: 300.0}), 45.0),
        "several swaps": (ladder, 35.0),
        "a rise of more than ten points": (ladder, 370.0),
        "more cash than the swaps can lose": (ladder, 420.0),
    }


def _call_trials() -> Trials:
    path = 900 * np.exp(-20 * _zeros()[20.0]) - 330
    days = path.index[:9]
    return {
        "from one day to the next": (path, 1),
        "a fall that is partly undone within the days": (
            pd.Series([0, 4, 9, 1, -6, 3, 8, 7, 30.0], days),
            4,
        ),
        "a long slide": (pd.Series([5, 3, 0, -1, -5, -6, -11, -12, -14.0], days), 3),
        "values that only rise": (path.abs().cumsum(), 10),
    }


def _ratio_trials() -> Trials:
    zeros = _zeros().iloc[:50]
    owed, bond = 900 * np.exp(-18 * zeros[20.0]), 600 * np.exp(-10 * zeros[10.0])
    swaps, cash = 2 * (bond - bond.iloc[0]), pd.Series(250.0, zeros.index)
    return {
        "assets in cash": (cash, swaps, owed),
        "assets that already hedge a part, and grow": (
            0.4 * bond + 100 + np.arange(50),
            swaps,
            owed,
        ),
        "too few swaps": (cash, 0.3 * swaps, owed),
        "assets that already hedge too much": (owed**2 / 400, swaps, owed),
    }


def key(student: str, seed: str) -> Key:
    scheme = draw_scheme(student, seed)
    flows = expected_payments(scheme.members, scheme.deaths, 65, scheme.increase)
    curve, owed = scheme.zeros.iloc[0], value_path(flows, scheme.zeros)
    notionals = swap_notionals(flows, curve, [2, 5, 10, 20, 30])
    receipts = notionals / _discount(curve, notionals.index.to_numpy(float))
    swaps = value_path(receipts, scheme.zeros) - notionals.sum() * scheme.growth
    assets = scheme.funding * owed.iloc[0] * scheme.growth
    cash, steadiest = scheme.cash_share * assets.iloc[0], steadiest_ratio(assets, swaps, owed)

    rows = {}
    for name, ratio in {"none": 0.0, "steadiest": steadiest, "full": 1.0}.items():
        total = assets + ratio * swaps
        rows[name] = {
            "ratio": ratio,
            "funding sd": 100 * (total / owed).diff().std(),
            "surplus sd": (total - owed).diff().std(),
            "final funding": 100 * total.iloc[-1] / owed.iloc[-1],
            "headroom": headroom(ratio * notionals, cash),
            "ten-day call": largest_call(ratio * swaps, 10),
            "most paid": ratio * max(0, -swaps.min()),
        }
    evidence = pd.DataFrame(rows).T
    results = {
        "liability_today": owed.iloc[0],
        "notional_30": notionals[30],
        "headroom_full": evidence.loc["full", "headroom"],
        "call_full": evidence.loc["full", "ten-day call"],
        "surplus_steadiest": (assets + steadiest * swaps - owed).iloc[-1],
    }
    facts = {
        "Funding at the start, %": 100 * scheme.funding,
        "Cash, USD million": cash,
        "Move of the 30-year zero rate, bp": 10_000 * (scheme.zeros[30].iloc[-1] - curve[30]),
    }
    return Key(results, evidence, facts, _guidance(evidence, scheme.funding, cash))


def _guidance(evidence: pd.DataFrame, funding: float, cash: float) -> list[str]:
    lines = [
        f"Two aims: a hedge of {evidence.loc['steadiest', 'ratio']:.2f} steadies the funding "
        f"ratio, which starts at {funding:.2f}. The full hedge steadies the surplus. The ratio "
        "stands still when assets and liability move by the same percentage, and the surplus when "
        "they move by the same amount."
    ]
    for name, row in evidence.drop("none").iterrows():
        call = "more" if row["ten-day call"] > cash else "less"
        paid = (
            "passed it, so assets had to be sold" if row["most paid"] > cash else "stayed within it"
        )
        lines.append(
            f"Cash, {name}: USD {cash:.1f} million covers a rise of {row['headroom']:.0f} bp. The "
            f"largest ten-day call was {call} than that cash, and the net margin paid {paid}."
        )
    lead = evidence.loc["none", "final funding"] - evidence.loc["full", "final funding"]
    lines.append(
        f"Hindsight: with no hedge the funding ratio ended {abs(lead):.1f} points "
        f"{'above' if lead > 0 else 'below'} that with the full hedge. That is one year's luck, "
        "and earns nothing as a reason for or against hedging."
    )
    lines.append(
        "Recommendation: any ratio from the steadiest to 1 can earn full marks if it suits the aim "
        "that is stated, and so can a lower one that is justified by the cash. The cash must be "
        "judged against a stated rise in rates, and not by this year alone."
    )
    return lines


SCHEME = MarkScheme(
    {
        "expected_payments": Question(expected_payments, _payment_trials),
        "value_path": Question(value_path, _value_trials),
        "swap_notionals": Question(swap_notionals, _notional_trials),
        "headroom": Question(headroom, _headroom_trials),
        "largest_call": Question(largest_call, _call_trials),
        "steadiest_ratio": Question(steadiest_ratio, _ratio_trials),
    },
    key,
)
