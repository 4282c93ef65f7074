"""Any id must give a problem that can be solved, and whose model answer is true.

COURSE_CLASS_SIZE sets the number of ids.
"""

import os
from functools import cache

import numpy as np
import pandas as pd
import pytest

from assignments.books.common import StudentDice, valid_student_id
from assignments.books.equity import draw_fund
from assignments.marking import equity
from assignments.marking.score import SCHEMES
from tests.assignments.working import NAMES, work

SIZE = int(os.environ.get("COURSE_CLASS_SIZE", "4"))
IDS = [f"{2026000 + number}" for number in range(SIZE)]


@cache
def keys(name):
    return [SCHEMES[name].key(student, "a seed") for student in IDS]


@pytest.mark.parametrize("name", NAMES)
def test_every_result_is_a_number_and_no_classmate_has_the_same_ones(name):
    results = pd.DataFrame([key.results for key in keys(name)]).to_numpy()
    assert np.isfinite(results).all()
    assert (abs(results) > 1e-3).all()
    shared = np.isclose(results[:, None], results[None, :], rtol=1e-4, atol=1e-9).sum(axis=2)
    np.fill_diagonal(shared, 0)
    print(f"{name}: {(shared > 0).mean():.2%} of pairs share a result, at most {shared.max()}")
    assert shared.max() <= 2
    assert (shared > 0).mean() < 0.01


@pytest.mark.parametrize("name", NAMES)
def test_the_solutions_hold_for_other_students(name):
    for student in IDS[::10]:
        marks, _, errors = work(name, student, skip=["_hidden", "_example", "figure"])
        assert (marks, errors) == ({"own_results": 20}, {}), student


@pytest.mark.parametrize("name", NAMES)
def test_a_new_seed_gives_a_new_book(name):
    old, new = keys(name)[0].results, SCHEMES[name].key(IDS[0], "another seed").results
    assert not np.isclose(list(old.values()), list(new.values()), rtol=1e-4).any()


def test_an_id_draws_the_same_on_every_machine_and_in_any_case():
    assert StudentDice("desk_var", "Student-A", "a seed").below(10**9) == 450224604


@pytest.mark.parametrize(
    "bad", ["", " a", "a b", "../a", "a/b", "=1+1", "-a", "a.", "é", "a\n", "a" * 65, "*"]
)
def test_a_bad_id_is_refused(bad):
    with pytest.raises(ValueError, match="is not a student id"):
        valid_student_id(bad)


def test_a_number_is_told_to_be_text():
    with pytest.raises(ValueError, match='in quotes, as "123"'):
        valid_student_id(123)


def test_the_desks_guidance_follows_each_students_evidence():
    for key in keys("desk_var"):
        for name, row in key.evidence.iterrows():
            tests = next(line for line in key.guidance if line.startswith(f"Tests, {name}"))
            # Kupiec's region at 5% for 750 days, worked out from the likelihood ratio.
            assert ("is not rejected" in tests) == (3 <= row["exceptions"] <= 13)
            assert ("are bunched" in tests) == (row["bunch p"] < 0.05)
            clear = f"{name} is clearly better" in " ".join(key.guidance)
            assert clear == (row["gap"] < -2 * row["gap se"])


def test_no_desks_data_speak_clearly_against_the_vars_that_may_always_be_recommended():
    for key in keys("desk_var"):
        assert (key.evidence["gap"] <= 2 * key.evidence["gap se"]).all()


def test_the_market_model_gives_every_fund_the_lower_figure_and_the_sale_can_be_made():
    for key in keys("equity_model"):
        assert key.results["te_market"] < key.results["te_sector"]
        assert 0 < key.results["sale"] < key.facts["Held in the two favourite sectors, USD million"]
        for name, row in key.evidence.iterrows():
            line = next(line for line in key.guidance if line.startswith(f"Record, {name}"))
            assert ("understated" in line) == (row["bias"] > 1 + 2 * row["se"])
            assert ("overstated" in line) == (row["bias"] < 1 - 2 * row["se"])


def test_the_market_model_gives_the_higher_figure_when_there_is_no_bet_on_sectors():
    for student in IDS:
        fund = draw_fund(student, "a seed")
        held = fund.sectors.groupby(fund.sectors).head(3).index
        active = pd.Series(1 / len(held), held).sub(fund.benchmark, fill_value=0)
        models = equity._models(fund, 750)
        assert active @ models["market"] @ active > active @ models["sector"] @ active


def test_a_sectors_residuals_cancel_so_the_sector_model_overstates_a_bet_on_it():
    fund = draw_fund(IDS[0], "a seed")
    models = equity._models(fund, 750)
    for sector in fund.favourites:
        bet = (fund.sectors == sector) / 20
        past = fund.returns.tail(250)
        market = past @ fund.benchmark
        factors = equity.sector_factors(past, market, fund.sectors)
        specific = equity.fit_stocks(past, market, factors, fund.sectors)["specific"]
        excess = bet @ models["sector"] @ bet - 252 * (past @ bet).var()
        assert excess == pytest.approx(252 * bet**2 @ specific)


def test_every_scheme_has_two_aims_that_no_one_hedge_meets():
    for key in keys("pension_hedge"):
        table = key.evidence
        assert table["funding sd"].idxmin() == "steadiest"
        assert table["surplus sd"].idxmin() == "full"
        funding = key.facts["Funding at the start, %"] / 100
        assert table.loc["steadiest", "ratio"] == pytest.approx(funding, abs=0.1)
        assert table.loc["steadiest", "headroom"] > table.loc["full", "headroom"]
        line = next(line for line in key.guidance if line.startswith("Cash, full"))
        enough = table.loc["full", "most paid"] <= key.facts["Cash, USD million"]
        assert ("stayed within it" in line) == enough
