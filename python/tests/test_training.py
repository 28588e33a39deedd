"""One training serves many fits of a normal mean, whose posterior has a closed form."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import epabc

ACCURACY = 0.2
QUICK = {"accuracy": ACCURACY, "progress": False}
PRIOR = {"mean": "normal(0, 2)"}
SCRIPT = {"parameters": {"mean": "real"}, "vectorised": True}
Y = np.random.default_rng(1).normal(1, 1, 16).round(3)


def simulate(theta, n, rng):
    return rng.normal(theta["mean"], 1)


def assert_normal(fit, name, total, precision):
    """The mean and the sd are held to three times the accuracy."""
    sd = precision**-0.5
    assert fit.status == "converged"
    assert fit.summary()["mean"][name] == pytest.approx(total / precision, abs=3 * ACCURACY * sd)
    assert np.log(fit.summary()["sd"][name] / sd) == pytest.approx(0, abs=3 * ACCURACY / np.sqrt(2))


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    out = tmp_path_factory.mktemp("trained") / "normal.epabc"
    assert epabc.train(simulate, [0.1, -0.4, 1.2], PRIOR, out=out, rows=40, **SCRIPT, **QUICK) == out
    return out


def test_the_file_serves_other_data_and_another_prior_without_the_simulator(trained):
    fit = epabc.fit(None, Y, {"mean": stats.norm(0, 1)}, trained=trained, **QUICK)

    assert fit.result["simulations"] == 0
    assert_normal(fit, "mean", Y.sum(), len(Y) + 1)


def test_the_same_function_may_test_the_file_and_another_may_not(trained):
    fit = epabc.fit(simulate, Y, PRIOR, trained=trained, **SCRIPT, **QUICK)

    assert fit.result["simulations"] > 0
    assert_normal(fit, "mean", Y.sum(), len(Y) + 0.25)
    with pytest.raises(epabc.InputError, match="Use the model that it was trained for"):
        epabc.fit(lambda theta, n, rng: rng.normal(theta["mean"], 2), Y, PRIOR, trained=trained, **SCRIPT, **QUICK)


def test_the_file_serves_a_formula(trained):
    """The doses sum to 0, so the intercept and the slope are independent."""
    data = pd.DataFrame({"dose": [1, -1] * 8, "y": Y})
    prior = {"mean": {"formula": "1 + dose", "intercept": "normal(0, 1)", "slopes": stats.norm(0, 0.5)}}

    fit = epabc.fit(None, data, prior, trained=trained, **QUICK)

    assert_normal(fit, "mean.intercept", Y.sum(), len(Y) + 1)
    assert_normal(fit, "mean.dose", data["dose"] @ Y, len(Y) + 4)


def test_a_fit_keeps_the_likelihood_that_it_learned(tmp_path):
    """At 30 sds, the last row is an outlier at any mean that the others allow."""
    first = epabc.fit(simulate, [*Y, 31], PRIOR, outliers=0.02, **SCRIPT, **QUICK)
    file = pickle.loads(pickle.dumps(first)).save_likelihood(tmp_path / "kept.epabc")

    second = epabc.fit(None, Y, {"mean": "normal(0, 1)"}, trained=file, **QUICK)

    assert_normal(first, "mean", Y.sum(), len(Y) + 0.25)
    assert_normal(second, "mean", Y.sum(), len(Y) + 1)


def test_a_counted_fit_has_no_likelihood_to_keep(kept, tmp_path):
    with pytest.raises(epabc.InputError, match="learned no likelihood"):
        kept.save_likelihood(tmp_path / "none.epabc")


def test_a_gap_is_a_draw_that_failed():
    """Five rows are empty and two are not, so the chance of a failure has the posterior Beta(6, 3)."""
    fit = epabc.fit(
        lambda theta, n, rng: np.where(rng.random(n) < theta["chance"], np.nan, rng.normal(size=n)),
        [0.3, *[np.nan] * 5, -0.5],
        {"chance": "uniform(0, 1)"},
        gaps="censored",
        vectorised=True,
        **QUICK,
    )

    assert fit.summary()["mean"]["chance"] == pytest.approx(6 / 9, abs=3 * ACCURACY * stats.beta(6, 3).std())


def test_a_training_that_falls_short_warns_and_one_without_a_result_fails(tmp_path):
    out = tmp_path / "short.epabc"
    call = ("normal", Y, {**PRIOR, "sd": "fixed(1)"})

    with pytest.raises(epabc.EpabcError, match=r"No likelihood was trained.*ran out"):
        epabc.train(*call, out=out, max_simulations=100, **QUICK)
    assert not out.exists()
    with pytest.warns(epabc.EpabcWarning, match="ran out"):
        epabc.train(*call, out=out, rows=100_000, max_simulations=20_000, **QUICK)
    with pytest.raises(epabc.InputError, match="force=True"):
        epabc.train(*call, out=out, **QUICK)
    short = out.read_bytes()
    assert epabc.train(*call, out=out, force=True, **QUICK).read_bytes() != short


def test_no_simulator_needs_a_trained_likelihood():
    with pytest.raises(epabc.InputError, match="only beside `trained`"):
        epabc.fit(None, Y, PRIOR)
