"""What is written for the engine."""

import csv
import datetime
import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import epabc
from epabc import _priors, _tables


def cells(data):
    return [row[1:] for row in csv.reader(io.StringIO(_tables.as_csv(_tables.read(data)[0]).decode()))]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ([0.1 + 0.2, None, 3], [["y"], ["0.30000000000000004"], ["NA"], ["3"]]),
        (np.ma.masked_equal([[1, 9], [2, 3]], 9), [["y1", "y2"], ["1", "NA"], ["2", "3"]]),
        (np.array([True, False]), [["y"], ["TRUE"], ["FALSE"]]),
        ({"a": ["=x", math.nan, "-1"]}, [["a"], ["'=x"], ["NA"], ["-1"]]),
        ([{"a": 1}, {"a": 2, "b": "c"}], [["a", "b"], ["1", "NA"], ["2", "c"]]),
        (np.rec.fromarrays([[2**60], [b"u"]], names="a,b"), [["a", "b"], [str(2**60), "u"]]),
        (pd.DataFrame({"a": pd.array([1, None], "Int64")}, index=[5, 9]), [["a"], ["1"], ["NA"]]),
        (pd.Series([4.0], pd.Index([1990], name="year"), name="rain"), [["year", "rain"], ["1990", "4"]]),
        (pd.Series([4.5], pd.to_datetime(["2020-01-02"])), [["date", "y"], ["2020-01-02", "4.5"]]),
        (pd.DataFrame({"t": pd.to_datetime(["2020-01-02 03:04", None])}), [["t"], ["2020-01-02T03:04:00"], ["NA"]]),
        (np.float32([-99.9]), [["y"], ["-99.9"]]),
        (pd.DataFrame({"a": pd.array([-99.9, None], "Float32")}), [["a"], ["-99.9"], ["NA"]]),
        (pd.Series([-99.9], dtype="float32"), [["y"], ["-99.9"]]),
        (pd.Series([4.5], [datetime.date(2020, 1, 2)]), [["date", "y"], ["2020-01-02", "4.5"]]),
        (pd.concat({"u": pd.Series([1]), "v": pd.Series([2])}), [["series", "y"], ["u", "1"], ["v", "2"]]),
    ],
)
def test_tables(data, expected):
    assert cells(data) == expected


def test_a_categorical_declares_its_levels():
    frame = pd.DataFrame({"arm": pd.Categorical(["1", "2"], ["2", "1"]), "dose": pd.Categorical([5, 10]), "y": [0, 1]})
    columns = _tables.read(frame)[0]

    assert _tables.levels(columns, ()) == {"arm": ["2", "1"], "dose": ["5", "10"]}
    assert _tables.levels(columns, ["arm", "dose"]) == {"arm": ["2", "1"]}


def test_arrow_and_polars_keep_names_levels_and_short_floats():
    pa, pl = pytest.importorskip("pyarrow"), pytest.importorskip("polars")
    arm = pa.DictionaryArray.from_arrays([1, None], ["b", "a"])
    arrow = pa.table({"arm": arm, "y": pa.array([-99.9, None], pa.float32())})
    polars = pl.DataFrame({"arm": ["a", None], "y": [-99.9, None]}, {"arm": pl.Enum(["b", "a"]), "y": pl.Float32})

    for table in (arrow, arrow.to_batches()[0], polars):
        assert cells(table) == [["arm", "y"], ["a", "-99.9"], ["NA", "NA"]]
        assert _tables.levels(_tables.read(table)[0], ()) == {"arm": ["b", "a"]}
    assert _tables.read(pa.table({"u": [1], "v": [2.5]}))[1] == ["u", "v"]


def test_xarray_keeps_its_times_and_names():
    xr = pytest.importorskip("xarray")
    array = xr.DataArray([[1.5, 2]], {"time": pd.to_datetime(["2020-01-02"]), "site": ["u", "v"]})

    assert cells(array) == cells(array.to_dataset("site")) == [["time", "u", "v"], ["2020-01-02", "1.5", "2"]]
    assert cells(array[:, 0]) == [["time", "y"], ["2020-01-02", "1.5"]]


@pytest.mark.parametrize(
    "data", [3.0, None, [], np.zeros((2, 2, 2)), [[1, 2], [3]], {"a": [1], "b": [1, 2]}, pd.to_timedelta([1], "s")]
)
def test_what_is_no_table_is_refused(data):
    with pytest.raises(epabc.InputError):
        cells(data)


@pytest.mark.parametrize(
    ("law", "prior"),
    [
        (stats.norm(scale=2), "normal(0.0, 2.0)"),
        (stats.uniform(1, 2), "uniform(1.0, 3.0)"),
        (stats.t(4, 1, scale=2), "student(4.0, 1.0, 2.0)"),
        (stats.truncnorm(-1, np.inf, 5, 2), "truncnormal(5.0, 2.0, 3.0, inf)"),
        (stats.lognorm(0.5, scale=math.e), "lognormal(1.0, 0.5)"),
        (stats.loguniform(1, 10, scale=2), "loguniform(2.0, 20.0)"),
        (stats.gamma(a=3, scale=4), "gamma(3.0, 0.25)"),
        (stats.chi2(3), "gamma(1.5, 0.5)"),
        (stats.invgamma(3, scale=4), "inversegamma(3.0, 4.0)"),
        (stats.expon(scale=4), "exponential(0.25)"),
        (stats.halfnorm(scale=2), "halfnormal(2.0)"),
        (stats.halfnorm(1, 2), "truncnormal(1.0, 2.0, 1.0, inf)"),
        (stats.beta(2, 3), "beta(2.0, 3.0)"),
        (stats.cauchy([0, 1]), ["cauchy(0.0, 1.0)", "cauchy(1.0, 1.0)"]),
    ],
)
def test_twins(law, prior):
    assert _priors.twin(law, "prior.a") == prior


@pytest.mark.parametrize("law", [stats.gamma(2, 3), stats.beta(2, 3, scale=2), stats.poisson(1), stats.expon(scale=0)])
def test_a_law_without_a_twin_is_refused(law):
    with pytest.raises(epabc.InputError, match="no twin"):
        _priors.twin(law, "prior.a")
