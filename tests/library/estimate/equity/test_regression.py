import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA

import course_lib as cl


@pytest.fixture
def industries():
    return cl.load("french_industries_monthly").loc["1990":]


@pytest.fixture
def factors():
    return cl.load("french_factors_monthly").drop(columns="RF")


def test_each_statistic_agrees_with_statsmodels(industries, factors):
    fit = cl.regress(industries, factors)
    for name, returns in industries.items():
        peer = sm.OLS(returns, sm.add_constant(factors.loc[returns.index])).fit()
        assert_allclose([fit.alpha[name], *fit.betas.loc[name]], peer.params)
        assert_allclose(fit.standard_errors.loc[name], peer.bse)
        assert_allclose(
            [fit.r_squared[name], fit.specific_sd[name] ** 2], [peer.rsquared, peer.scale]
        )
        assert_allclose(fit.residuals[name], peer.resid, atol=1e-10)


def test_factors_in_very_different_units_give_the_same_fit(industries, factors):
    units = np.array([1e-9, 1, 1e6, 1])
    assert_allclose(
        cl.regress(industries, factors * units).betas * units, cl.regress(industries, factors).betas
    )


def test_the_full_model_is_the_sample_covariance_but_for_the_divisor(industries, factors):
    fit = cl.regress(industries, factors)
    full, diagonal = fit.model("full"), fit.model()
    shrunk = full.specific_cov * fit.dof / (len(industries) - 1)
    assert_allclose(full.covariance(specific=False) + shrunk, industries.cov())
    assert_allclose(diagonal.specific_cov, np.diag(np.diag(full.specific_cov)))
    assert_allclose(full.mean, industries.mean())


def test_orthogonal_regression_is_least_squares_on_the_scores(industries, factors):
    fit, peer_pca = cl.orthogonal_regression(industries, factors, 2), PCA(2)
    scores = peer_pca.fit_transform(factors.loc[industries.index])
    peer = sm.OLS(industries["Money"].to_numpy(), sm.add_constant(scores)).fit()
    a = peer_pca.components_.T
    assert_allclose(fit.betas.loc["Money"], a @ peer.params[1:])
    errors = np.sqrt(np.diag(a @ peer.cov_params()[1:, 1:] @ a.T))
    assert_allclose(fit.standard_errors.loc["Money"].iloc[1:], errors)
    assert fit.r_squared["Money"] == pytest.approx(peer.rsquared)


@pytest.mark.parametrize("standardize", [False, True])
def test_with_every_component_it_is_the_plain_regression(industries, factors, standardize):
    fit = cl.orthogonal_regression(industries, factors, 4, standardize=standardize)
    assert_allclose(fit.summary(), cl.regress(industries, factors).summary())


def test_collinear_factors_are_named_and_the_remedy_works(industries, factors):
    factors["sum"] = factors["SMB"] + factors["HML"]
    with pytest.raises(ValueError, match=r"one of 'SMB', 'HML', 'sum'.*orthogonal_regression"):
        cl.regress(industries, factors)
    plain = cl.regress(industries, factors.drop(columns="sum"))
    assert_allclose(cl.orthogonal_regression(industries, factors, 4).r_squared, plain.r_squared)
    with pytest.raises(ValueError, match="from 1 to 4"):
        cl.orthogonal_regression(industries, factors, 5)


def test_dates_must_match(industries, factors):
    with pytest.raises(ValueError, match=r"1990-01-31 to 2017-03-31.*do not overlap"):
        cl.regress(industries, factors.loc[:"1980"])
    with pytest.raises(ValueError, match="do not overlap"):
        cl.regress(industries, factors.to_period())
    with pytest.raises(ValueError, match="do not overlap"):
        cl.regress(industries, factors.set_axis(factors.index.strftime("%Y-%m-%d")))
    seconds = factors.set_axis(factors.index.as_unit("s"))
    assert cl.regress(industries, seconds).residuals.equals(
        cl.regress(industries, factors).residuals
    )
    with pytest.raises(ValueError, match="no row for 2017-03-31"):
        cl.regress(industries, factors.iloc[:-1])
    with pytest.raises(ValueError, match="5 dates cannot identify 4 factors"):
        cl.regress(industries.head(5), factors)


def test_factors_are_matched_by_date_and_may_have_gaps_elsewhere(industries, factors):
    expected = cl.regress(industries, factors).betas
    factors.iloc[0] = np.nan
    assert_allclose(cl.regress(industries, factors.iloc[::-1]).betas, expected)


def test_surprises_recover_planted_shocks_and_lags():
    shocks = np.random.default_rng(1).normal(size=(3000, 2))
    series = shocks.copy()
    for t in range(2, len(series)):
        series[t] += 1 + [[0.4, 0.1], [0, 0.2]] @ series[t - 1] + 0.3 * series[t - 2]
    found = cl.surprises(pd.DataFrame(series).iloc[50:])
    assert found.lags == 2
    assert (found.values - shocks[52:]).std().max() < 0.1  # 5 coefficients from 3,000 dates: 0.04
    assert cl.surprises(pd.DataFrame(shocks)).lags == 0
    with pytest.raises(ValueError, match="30 dates cannot identify 12 lags"):
        cl.surprises(pd.DataFrame(series[:30]))
