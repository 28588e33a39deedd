"""What a finished fit gives."""

import pickle
import sys

import pytest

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
