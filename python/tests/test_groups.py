"""A hierarchical model against its answer on a grid."""

import numpy as np
import pandas as pd
from conftest import ACCURACY, assert_matches
from scipy import stats

import epabc


def test_a_grouped_model():
    rng = np.random.default_rng(2)
    names = ["#1", "=a", "b, c", "é", *"defghijk"]
    y = rng.normal(rng.normal(1, 1.5, len(names)), 1, (5, len(names)))
    data = pd.DataFrame({"unit": names * 5, "y": y.ravel()})

    fit = epabc.fit(
        lambda theta, n, rng: rng.normal(theta["effect"], 1),
        data,
        {"effect": {"mean": "normal(0, 3)", "sd": "lognormal(0, 0.5)"}},
        group="unit",
        parameters={"effect": "real"},
        vectorised=True,
        accuracy=ACCURACY,
    )

    mean, log_sd = np.meshgrid(np.linspace(-3, 5, 200), np.linspace(-2, 2, 200))
    variance = np.exp(2 * log_sd)
    log_density = stats.norm.logpdf(y.mean(0)[:, None, None], mean, np.sqrt(variance + 1 / 5)).sum(0)
    log_density -= mean**2 / 18 + log_sd**2 / 0.5
    assert_matches(fit.summary(), "effect.mean", mean, log_density)
    assert_matches(fit.summary(), "effect.sd", np.exp(log_sd), log_density)
    precision = 5 + 1 / variance
    own = (y[:, 1].sum() + mean / variance) / precision
    # Two points, one sd to either side, have the mean and the variance of the group's conditional law.
    both = np.stack([own - precision**-0.5, own + precision**-0.5])
    assert_matches(fit.summary(groups=True), "effect[=a]", both, np.stack([log_density] * 2))
    assert list(fit.to_arviz()["posterior"]["effect"]["effect_dim"].values) == names
