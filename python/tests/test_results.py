"""What a finished fit gives."""

import json
import pickle
import sys

import arviz
import numpy as np
import pytest
from conftest import DATA, QUICK

import epabc


def test_printing_shows_the_verdict_and_the_table(kept):
    lines = repr(kept).splitlines()

    assert lines[0].startswith("Converged")
    assert lines[2].split() == ["parameter", "mean", "sd", "2.5%", "25%", "50%", "75%", "97.5%"]
    assert float(lines[3].split()[1]) == pytest.approx(kept.summary()["mean"]["mean"], abs=1e-3)


def test_arviz_gets_every_draw(kept):
    posterior = kept.to_arviz()["posterior"]

    assert dict(posterior["sd"].sizes) == {"chain": 1, "draw": len(kept.draws)}
    assert list(posterior["sd"].values[0]) == list(kept.draws["sd"])


def test_pandas_is_optional(kept, monkeypatch):
    summary, draws = kept.summary(), kept.draws
    monkeypatch.setitem(sys.modules, "pandas", None)

    assert kept.summary() == summary.to_dict()
    assert list(kept.draws["sd"]) == list(draws["sd"])


def test_a_fit_pickles_with_its_report(kept, tmp_path):
    report = pickle.loads(pickle.dumps(kept)).report(tmp_path / "copy.html")

    assert report.path.read_bytes() == (kept.folder / "report.html").read_bytes()
    assert "<script" not in report._repr_html_()


def test_load_refuses_a_folder_without_a_run(tmp_path):
    with pytest.raises(epabc.InputError, match="no finished run"):
        epabc.load(tmp_path)


def renamed(kept, folder, names, **fields):
    """The run, as if it had these parameters. Each draw of the first is 0, of the second 1, and so on."""
    parameters = [{**kept.result["parameters"][0], "name": name} for name in names]
    (folder / "result.json").write_text(json.dumps({**kept.result, "parameters": parameters, **fields}))
    (folder / "draws.csv").write_text("\n".join([",".join(map(str, range(len(names))))] * 5))
    return epabc.load(folder)


def test_arviz_keeps_awkward_names(kept, tmp_path):
    names = ["draw", "chain", "draw_", "d[mg/kg]", "drift[easy][s1]", "drift[easy][s[2]]", "m[10]", "m[5]", "m_dim"]
    fit = renamed(kept, tmp_path, [*names, "v[a/b].sd", "v[low].sd[subject]"])

    means = arviz.summary(fit.to_arviz(predictive=False), kind="stats")["mean"].astype(float)

    expected = ["draw__", "chain_", *names[2:], "v[a_b].sd", "v[low].sd[subject]"]
    assert means.to_dict() == {name: j for j, name in enumerate(expected)}
    assert list(fit.to_arviz(predictive=False)["posterior"]["drift[easy]"].sizes.values()) == [1, 4, 2]


def test_arviz_gets_the_data_and_a_prediction_from_each_of_the_first_draws():
    def simulate(theta, n, rng):
        return rng.normal(theta["mean"], 0.5, n)

    fit = epabc.fit(simulate, {"draw": DATA}, {"mean": "normal(0, 2)"}, **QUICK)
    converted = fit.to_arviz()

    assert list(converted["observed_data"]["draw_"].values) == list(DATA)
    means = converted["posterior_predictive"]["draw_"].mean("row").values[0]
    # The posterior's variance is about that of a data set's mean.
    assert np.corrcoef(means, fit.draws["mean"][: len(means)])[0, 1] == pytest.approx(np.sqrt(0.5), abs=0.1)
    assert (arviz.plot_ppc if arviz.__version__.startswith("0.") else arviz.plot_ppc_dist)(converted) is not None


def test_a_forecast_is_a_table(kept, tmp_path):
    law = {"mean": 1.5, "sd": None, "quantiles": {"2.5": 1, "97.5": 2}}
    rows = [{"column": "y", "step": step, "group": "007", **law} for step in (1, 2)]

    table = renamed(kept, tmp_path, ["a"], forecast=rows).forecast

    assert list(table) == ["group", "column", "step", "mean", "sd", "2.5%", "97.5%"]
    assert table.fillna(0).values.tolist() == [["007", "y", step, 1.5, 0, 1, 2] for step in (1, 2)]
    assert kept.forecast is None
