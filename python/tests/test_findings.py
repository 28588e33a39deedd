"""Comparison and calibration."""

import numpy as np
import pytest
from conftest import DATA
from scipy import stats

import epabc

KNOWN = {"likelihood": "known", "progress": False}


def fit(centre, data=DATA):
    return epabc.fit("normal", data, {"mean": f"normal({centre}, 0.5)", "sd": "fixed(0.5)"}, **KNOWN)


def test_the_bayes_factor_is_the_exact_one(tmp_path):
    fits = {"near, é": fit(1), "-far": fit(-1)}
    found = epabc.compare(fits)

    near, far = (stats.norm.logpdf(DATA.mean(), centre, 0.5 * np.sqrt(1 + 1 / len(DATA))) for centre in (1, -1))
    assert found.summary()["logBayesFactor"]["-far"] == pytest.approx(far - near, abs=0.1)
    assert found.verdict == "favoured"
    lead = fits["near, é"].loo()["elpd"] - fits["-far"].loo()["elpd"]
    assert found.summary()["elpdDifference"].diff().iloc[1] == pytest.approx(-lead)
    assert "'near, é' leads '-far'" in repr(found)
    assert "-far" in found.report(tmp_path / "both.html").path.read_text("utf-8")


def test_fits_of_other_data_get_a_reason_and_no_factor():
    with pytest.warns(epabc.EpabcWarning, match="'all' and 'half' were fitted to different data"):
        found = epabc.compare({"all": fit(1), "half": fit(1, DATA[:15])})

    assert found.summary()["logBayesFactor"].isna().all()


def test_a_function_goes_by_its_name_and_a_counted_fit_has_no_elpd(kept):
    def shifted(theta, n, rng):
        return rng.normal(theta["mean"], 0.5)

    learned = epabc.fit(shifted, DATA, {"mean": "normal(0, 2)"}, vectorised=True, accuracy=0.3, progress=False)
    with pytest.warns(epabc.EpabcWarning, match=r"as in epsilon=0\.3"):
        found = epabc.compare({"a": learned, "b": kept})

    assert list(found.summary()["model"]) == ["shifted", "simulate"]
    assert 'Run it with likelihood="learned"' in repr(found)


def test_compare_needs_named_fits(kept):
    with pytest.raises(epabc.InputError, match="a dict of two or more fits"):
        epabc.compare([kept, kept])
    with pytest.raises(epabc.InputError, match="'a/b' cannot name a fit"):
        epabc.compare({"a/b": kept, "c": kept})


def test_a_function_is_calibrated():
    def simulate(theta, n, rng):
        return rng.normal(theta["mean"], 1)

    found = epabc.calibrate(
        simulate, DATA[:10], {"mean": "normal(0, 1)"}, datasets=50, vectorised=True, accuracy=0.3, progress=False
    )

    assert (found.verdict, found.result["fitted"]) == ("calibrated", 50)
    assert found.summary()["90%"]["mean"] == pytest.approx(0.9, abs=0.15)
    assert "90% interval" in repr(found)


def test_a_calibration_that_does_not_pass_warns():
    with pytest.warns(epabc.EpabcWarning, match="Only 3 data sets"):
        epabc.calibrate("normal", DATA, {"mean": "normal(0, 1)", "sd": "fixed(1)"}, datasets=3, **KNOWN)
