"""The tables that users get: data frames, or dicts where pandas is not installed."""

from __future__ import annotations

import importlib.util
import math
from collections.abc import Mapping, Sequence
from typing import Any


def frame(columns: Mapping[str, Any]) -> Any:
    if importlib.util.find_spec("pandas") is None:
        return {name: column.copy() for name, column in columns.items()}
    import pandas

    return pandas.DataFrame(columns)


def from_records(rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """A column for each field, with NaN where a row has none."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [math.nan if row.get(name) is None else row[name] for row in rows] for name in names}


def statistics(marginal: Mapping[str, Any]) -> dict[str, float]:
    """The mean, sd and quantiles in an entry of result.json, by their headings."""
    quantiles = {f"{level}%": value for level, value in marginal["quantiles"].items()}
    values = {"mean": marginal["mean"], "sd": marginal["sd"], **quantiles}
    return {heading: math.nan if value is None else value for heading, value in values.items()}
