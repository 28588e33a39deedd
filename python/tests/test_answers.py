"""Fits against answers that are known in closed form or on a grid."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import ACCURACY, DATA, PRIOR, QUICK, assert_matches
from scipy import stats

import epabc


def test_a_normal_model():
    def simulate(theta, n, rng):
        return rng.normal(theta["mean"], theta["sd"], n)

    fit = epabc.fit(simulate, DATA, {"mean": stats.norm(0, 2), "sd": stats.lognorm(1)}, accuracy=ACCURACY)

    mean, log_sd = np.meshgrid(np.linspace(0, 2, 200), np.linspace(-2, 1, 200))
    log_density = stats.norm.logpdf(DATA[:, None, None], mean, np.exp(log_sd)).sum(0) - mean**2 / 8 - log_sd**2 / 2
    assert fit.status == "converged"
    assert_matches(fit.summary(), "mean", mean, log_density)
    assert_matches(fit.summary(), "sd", np.exp(log_sd), log_density)


def test_the_command_line_gives_the_same_bits(kept, tmp_path):
    (tmp_path / "model.py").write_text('def simulate(theta, n, rng): return rng.normal(theta["mean"], theta["sd"], n)')
    np.savetxt(tmp_path / "data.csv", DATA, "%.3f", header="value", comments="")
    model = {"name": "external", "script": "model.py", "parameters": {"mean": "real", "sd": "positive"}}
    run = {"model": {**model, "interpreter": sys.executable}, "data": "data.csv", "prior": PRIOR}
    (tmp_path / "run.yaml").write_text(repr({**run, "epsilon": QUICK["epsilon"], "accuracy": QUICK["accuracy"]}))

    subprocess.run([sys.executable, "-m", "epabc", "run", tmp_path / "run.yaml", "--threads=1"], check=True)

    assert epabc.load(tmp_path / "run").draws.equals(kept.draws)


def test_labels_gaps_and_vectors_reach_a_closure():
    rng = np.random.default_rng(3)
    arm = np.array(["none", "Total"] * 15)
    y = rng.normal(np.where(arm == "none", -1, 2), 0.5)
    y[4] = np.nan
    noise = stats.norm(0, 0.5)

    def simulate(theta, n, rng, covariates):
        return theta["level"][int(covariates["arm"] == "Total")] + noise.rvs(n)

    with pytest.warns(epabc.EpabcWarning, match="missing") as caught:
        data = pd.DataFrame({"arm": pd.Categorical(arm), "y": y})
        fit = epabc.fit(simulate, data, {"level": stats.norm([0, 0], 3)}, covariates="arm", **QUICK)

    assert not any("repeated" in str(warning.message) for warning in caught)
    assert fit.draws.mean().to_numpy() == pytest.approx([np.nanmean(y[::2]), y[1::2].mean()], abs=4 * 0.4 * 0.14)
    assert fit.to_arviz()["posterior"]["level"].shape == (1, len(fit.draws), 2)


def test_a_bundled_model_takes_its_options_as_arguments():
    counts = np.array([2, 0, 3, 1, 4, 2, 2, 1])
    data = {"deaths": counts, "births": counts + 5}

    fit = epabc.fit("poisson", data, {"rate": stats.gamma(2, scale=0.5)}, column="deaths", epsilon=0, family="gamma")

    rate = np.linspace(0.01, 6, 600)
    assert_matches(fit.summary(), "rate", rate, stats.gamma.logpdf(rate, 2 + counts.sum(), scale=1 / 10))
