"""The tests run on the installed package. See .ci/packages."""

import numpy as np
import pytest

import epabc

PRIOR = {"mean": "normal(0, 2)", "sd": "lognormal(0, 1)"}
DATA = np.random.default_rng(1).normal(1, 0.5, 30).round(3)
QUICK = {"epsilon": 0.3, "accuracy": 0.4, "progress": False}
ACCURACY = 0.1


def assert_matches(summary, name, values, log_density):
    """The mean is held to four times its Monte Carlo error."""
    weights = np.exp(log_density - log_density.max())
    mean = np.average(values, weights=weights)
    sd = np.sqrt(np.average((values - mean) ** 2, weights=weights))
    assert summary["mean"][name] == pytest.approx(mean, abs=4 * ACCURACY * sd)
    assert summary["sd"][name] == pytest.approx(sd, rel=0.2)


@pytest.fixture(scope="session")
def kept(tmp_path_factory):
    """A fit of the normal model, with its folder."""
    out = tmp_path_factory.mktemp("kept")
    return epabc.fit(lambda theta, n, rng: rng.normal(theta["mean"], theta["sd"], n), DATA, PRIOR, out=out, **QUICK)
