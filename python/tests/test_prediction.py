"""Prediction for the same and for new rows, against the laws that the posterior's draws imply."""

import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from conftest import DATA, PRIOR

import epabc

KNOWN = {"likelihood": "known", "progress": False}
LEARNED = {"vectorised": True, "accuracy": 0.3, "progress": False}
DRAWS = 2000


def assert_predicts(row, means, variances):
    """A mixture of laws with these moments. The mean is held to four times its Monte Carlo error."""
    sd = np.sqrt(np.var(means) + np.mean(variances))
    assert row["mean"] == pytest.approx(np.mean(means), abs=4 * sd / np.sqrt(DRAWS))
    assert row["sd"] == pytest.approx(sd, rel=0.1)


@pytest.fixture(scope="module")
def doses():
    def simulate(theta, n, rng, covariates):
        mean = theta["slope"] * covariates["dose"] + 5 * (covariates["arm"] == "2")
        return {"pain": rng.normal(mean, 0.5), "sleep": rng.normal(-mean, 1)}

    rng = np.random.default_rng(1)
    data = pd.DataFrame({"dose": rng.normal(size=30), "arm": pd.Categorical(["1", "2"] * 15)})
    data = data.assign(**simulate({"slope": 2}, 30, rng, data))
    settings = {"covariates": ["dose", "arm"], "columns": ["pain", "sleep"], **LEARNED}
    return epabc.fit(simulate, data, {"slope": "normal(0, 3)"}, **settings)


def test_new_rows_need_no_values_and_no_folder(doses):
    fit = pickle.loads(pickle.dumps(doses))

    table = fit.predict({"arm": ["2", "1"], "dose": [3, -1], "weight": [70, 80]}, draws=DRAWS)

    assert list(zip(table["column"], table["row"])) == [("pain", 0), ("pain", 1), ("sleep", 0), ("sleep", 1)]
    slope = fit.draws["slope"]
    assert_predicts(table.iloc[0], 3 * slope + 5, 0.25)
    assert_predicts(table.iloc[3], slope, 1)


def test_a_seed_settles_the_draws(doses):
    first, again, other = (doses.simulate(draws=3, seed=seed)["pain"] for seed in (5, 5, 6))

    assert first.shape == (3, 30)
    assert (first == again).all()
    assert (first != other).all()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ({"arm": ["1"]}, "^new data has no column 'dose'"),
        ({"arm": ["1", "3"], "dose": [1, 1]}, "^new data, row 2, column 'arm': '3' is not a label"),
        ({"arm": ["1", "2"], "dose": [1, None]}, "^new data, row 2 cannot be predicted: it lacks a covariate"),
    ],
)
def test_new_rows_that_do_not_suit_are_refused(doses, rows, message):
    with pytest.raises(epabc.InputError, match=message):
        doses.predict(rows)


@pytest.mark.filterwarnings("ignore:.*missing")
def test_a_row_that_was_not_fitted_has_no_prediction():
    data = {"x": [0, 1, None, 2, 3, 4], "y": [0.1, 1.2, 7, None, 2.8, 4.1]}
    fit = epabc.fit("regression", data, {"intercept": "fixed(0)", "x": "normal(0, 2)", "sd": "fixed(1)"}, **KNOWN)

    assert list(fit.predict(draws=10)["mean"].isna()) == [False, False, True, True, False, False]


@pytest.mark.parametrize("model", ["normal", lambda theta, n, rng: rng.normal(theta["mean"], theta["sd"], n)])
def test_a_known_group_has_its_own_value_and_a_new_one_the_population(model):
    rng = np.random.default_rng(3)
    data = {"unit": list("abcdefgh") * 5, "y": rng.normal(np.tile(rng.normal(0, 2, 8), 5), 0.5)}
    prior = {"mean": {"mean": "normal(0, 3)", "sd": "halfnormal(2)"}, "sd": "fixed(0.5)"}
    learned = {"parameters": {"mean": "real"}, **LEARNED}
    fit = epabc.fit(model, data, prior, group="unit", **(learned if callable(model) else KNOWN))

    assert_predicts(fit.predict(draws=DRAWS).iloc[13], fit.group_draws["mean[f]"], 0.25)
    assert_predicts(fit.predict({"unit": ["c"]}, draws=DRAWS).iloc[0], fit.group_draws["mean[c]"], 0.25)
    new = fit.predict({"unit": ["c", "new"]}, draws=DRAWS).iloc[1]
    assert_predicts(new, fit.draws["mean.mean"], fit.draws["mean.sd"] ** 2 + 0.25)


@pytest.mark.filterwarnings("ignore:The model may not fit")
def test_a_series_goes_on_from_its_last_value():
    def simulate(theta, n, rng, previous):
        return rng.normal(theta["slope"] * previous[:, 0], 0.5)

    fit = epabc.fit(simulate, DATA, {"slope": "normal(0, 1)"}, lags=1, **LEARNED)

    table = fit.predict([10, None, None], draws=DRAWS)
    slope = fit.draws["slope"]
    assert np.isnan(table["mean"][0])
    assert_predicts(table.iloc[2], 10 * slope**2, 0.25 * (1 + slope**2))
    with pytest.raises(epabc.InputError, match=r"row 1 cannot be predicted.*starts a series"):
        fit.predict([None, None])
    with pytest.raises(epabc.InputError, match=r"row 3 cannot be predicted.*drawn anew"):
        fit.predict([9, 10, None])


def test_a_run_predicts_after_its_folder_has_moved(tmp_path):
    fit = epabc.fit("normal", DATA, PRIOR, out=tmp_path / "first", **KNOWN)
    shutil.move(tmp_path / "first", tmp_path / "second")

    assert epabc.load(tmp_path / "second").predict(draws=5).equals(fit.predict(draws=5))


def test_data_that_changed_since_the_fit_are_refused(tmp_path):
    file = tmp_path / "mine.csv"
    file.write_text("y\n1.5\n0.2\n0.7\n")
    fit = epabc.fit("normal", file, PRIOR, **KNOWN)
    file.write_text("y\n9.5\n0.2\n0.7\n")

    with pytest.raises(epabc.InputError, match=r"mine\.csv has changed since the fit"):
        fit.predict()


def test_a_formula_predicts_a_single_row():
    rng = np.random.default_rng(4)
    data = pd.DataFrame({"x": rng.normal(size=30), "cyl": [4, 6, 8] * 10})
    data["y"] = rng.normal(data.x + data.cyl)
    mean = {"formula": "x + factor(cyl)", "intercept": "normal(0, 9)", "slopes": "normal(0, 9)"}
    fit = epabc.fit("normal", data, {"mean": mean, "sd": "fixed(1)"}, **KNOWN)

    intercept, slope, _, eight = fit.draws.to_numpy().T
    assert_predicts(fit.predict({"cyl": [8], "x": [2]}, draws=DRAWS).iloc[0], intercept + 2 * slope + eight, 1)


def test_whole_series_are_predicted_and_forecast():
    def simulate(theta, n, rng, length):
        return rng.normal(theta["drift"][:, None], 0.5, (n, length)).cumsum(1)

    fit = epabc.fit(simulate, DATA.cumsum(), {"drift": "normal(1, 0.5)"}, factor="series", forecast=3, **LEARNED)

    assert fit.summary()["mean"]["drift"] == pytest.approx(DATA.mean(), abs=0.1)
    assert_predicts(fit.predict(draws=DRAWS).iloc[9], 10 * fit.draws["drift"], 10 * 0.25)
    assert list(fit.forecast["mean"]) == pytest.approx(DATA.sum() + DATA.mean() * fit.forecast["step"], abs=0.4)
    with pytest.raises(epabc.InputError, match=r"row 3 cannot be predicted.*'forecast'"):
        fit.predict([1, 2, None])


def test_a_composite_function_warns_and_still_predicts():
    def simulate(theta, n, rng):
        return rng.normal(theta["mean"], 0.5, n)

    with pytest.warns(epabc.EpabcWarning, match=r"composite likelihood.*too narrow.*adjust=.sites"):
        fit = epabc.fit(simulate, DATA, {"mean": "normal(0, 2)"}, composite=True, **LEARNED)

    assert fit.result["composite"]
    assert_predicts(fit.predict(draws=DRAWS).iloc[0], fit.draws["mean"], 0.25)


def test_draws_that_fail_are_counted_once_and_left_out():
    def simulate(theta, n, rng):
        return np.where(rng.random(n) < 0.1, np.nan, rng.normal(theta["mean"], 0.5, n))

    with pytest.warns(epabc.EpabcWarning):
        fit = epabc.fit(simulate, DATA, {"mean": "normal(0, 2)"}, **LEARNED)
    with pytest.warns(epabc.EpabcWarning, match="left empty") as caught:
        table = fit.predict(draws=DRAWS)

    assert len(caught) == 1
    assert_predicts(table.iloc[0], fit.draws["mean"], 0.25)
