"""A call means in the engine what it means in the session."""

import functools

import numpy as np
import pandas as pd
import pytest

import epabc

ARMS = pd.DataFrame({"arm": pd.Categorical(["2", "1"] * 8, ["1", "2"]), "y": [3.1, 0.1, 2.9, -0.1] * 4})
QUICK = {"epsilon": 0.5, "accuracy": 0.4, "progress": False}


@pytest.mark.parametrize("treated", ["2", 2])
def test_a_function_gets_the_categories_that_the_frame_has(treated):
    def simulate(theta, n, rng, covariates):
        return rng.normal(theta["effect"] * (covariates["arm"] == treated), 1, n)

    data = ARMS.assign(arm=ARMS["arm"].cat.rename_categories(type(treated)))
    fit = epabc.fit(simulate, data, {"effect": "normal(0, 5)"}, covariates=["arm"], **QUICK)

    assert fit.summary()["mean"]["effect"] == pytest.approx(3, abs=0.6)


def test_a_list_of_priors_warns_where_the_declared_order_is_another():
    prior = {"mean": {"by": "arm", "each": ["normal(3, 0.1)", "normal(0, 0.1)"]}, "sd": "fixed(1)"}

    with pytest.warns(epabc.EpabcWarning, match=r"first appearance, \[2, 1\].*declared order, \[1, 2\]"):
        fit = epabc.fit("normal", ARMS, prior, **QUICK)
    assert fit.summary()["mean"]["mean[2]"] == pytest.approx(3, abs=0.2)


def test_a_cached_helper_goes_along():
    @functools.cache
    def total(k):
        return k and k + total(k - 1)

    def simulate(theta, n, rng):
        return rng.normal(theta["level"] + total(4), 1, n)

    fit = epabc.fit(simulate, 10 + np.linspace(-1.5, 1.5, 16), {"level": "normal(0, 5)"}, **QUICK)

    assert fit.summary()["mean"]["level"] == pytest.approx(0, abs=0.5)
