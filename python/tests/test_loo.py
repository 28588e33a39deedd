"""Leave-one-out terms and derived quantities, against exact answers and ArviZ."""

import arviz
import numpy as np
import pytest
from conftest import DATA
from scipy import stats

import epabc

Y = np.r_[DATA[:4], np.nan, DATA[4:]]


@pytest.fixture(scope="module")
def fit():
    def simulate(theta, n, rng):
        return rng.normal(theta["mean"], 0.5)

    derived = {"twice_the_mean": "2 * mean"}
    with pytest.warns(epabc.EpabcWarning, match="1 missing"):
        return epabc.fit(simulate, Y, {"mean": "normal(0, 2)"}, derived=derived, vectorised=True, progress=False)


def test_each_term_is_the_exact_one(fit):
    loo = fit.loo()

    precision = 1 / 4 + (len(DATA) - 1) / 0.25
    exact = stats.norm.logpdf(DATA, (DATA.sum() - DATA) / 0.25 / precision, np.sqrt(0.25 + 1 / precision))
    assert list(loo["pointwise"]["row"]) == list(np.flatnonzero(np.isfinite(Y)))
    assert list(loo["pointwise"]["elpd"]) == pytest.approx(exact, rel=0.05, abs=0.05)
    assert loo["elpd"] == pytest.approx(exact.sum(), abs=0.5)
    assert loo["pointwise"]["reliable"].all()
    assert f"elpd {loo['elpd']:.1f}" in repr(fit)


def test_arviz_agrees_with_our_terms(fit):
    converted = fit.to_arviz()
    theirs, ours = arviz.loo(converted, pointwise=True), fit.loo()

    old = arviz.__version__.startswith("0.")
    elpd, terms = (theirs.elpd_loo, theirs.loo_i) if old else (theirs.elpd, theirs.elpd_i)
    assert elpd == pytest.approx(ours["elpd"], abs=0.05 * ours["se"])
    assert theirs.se == pytest.approx(ours["se"], rel=0.05)
    assert list(terms.values) == pytest.approx(list(ours["pointwise"]["elpd"]), abs=0.03)
    assert converted["log_likelihood"]["y"].coords.equals(converted["posterior_predictive"]["y"].coords)


def test_the_log_likelihood_belongs_to_the_first_draws(fit):
    converted = fit.to_arviz(predictive=False)

    values = converted["log_likelihood"]["data"].values[0]
    exact = stats.norm.logpdf(DATA, converted["posterior"]["mean"].values[0, : len(values), None], 0.5)
    assert np.corrcoef(values[:, 0], exact[:, 0])[0, 1] > 0.99


def test_a_derived_quantity_stands_beside_the_parameters(fit):
    assert list(fit.summary().index) == list(fit.draws) == ["mean", "twice_the_mean"]
    assert list(fit.draws["twice_the_mean"]) == pytest.approx(list(2 * fit.draws["mean"]))
    assert "twice_the_mean" in repr(fit)
    assert "twice_the_mean" in fit.to_arviz(predictive=False)["posterior"]


def test_a_counted_fit_says_why_it_has_no_terms(kept):
    with pytest.raises(epabc.InputError, match="no leave-one-out terms"):
        kept.loo()
