"""Writes arrays and data frames as CSV."""

from __future__ import annotations

import csv
import datetime
import io
import numbers
import re
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError

Columns = list[tuple[str, Any]]
_FORMULA = re.compile(r"(?![+-](\d*\.?\d*(e[+-]?\d+)?|-|inf|nan)$)[=+@-].", re.IGNORECASE)


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and not isinstance(value, type)


def read(data: Any) -> tuple[Columns, list[str] | None]:
    """The columns, and the names of those to fit where the form of the data leaves no choice."""
    columns = _named(data)
    if columns is not None:
        return [*_index(data), *columns], [columns[0][0]] if len(columns) == 1 else None
    values = _array(data)
    if values.ndim not in (1, 2) or any(
        isinstance(cell, (list, tuple, np.ndarray)) for cell in np.asarray(values[:1]).flat
    ):
        raise InputError(
            "data must be a data frame, a dict of columns, a file, or an array of shape (n,) or (n, k)"
            f" with rows of equal length, not a {type(data).__name__} of shape {values.shape}."
        )
    rows = values[:, None] if values.ndim == 1 else values
    names = ["y"] if rows.shape[1] == 1 else [f"y{j + 1}" for j in range(rows.shape[1])]
    return list(zip(names, rows.T)), names


def as_csv(columns: Columns) -> bytes:
    arrays = [_array(values) for _, values in columns]
    if len({values.shape for values in arrays}) != 1 or arrays[0].ndim != 1 or not arrays[0].size:
        shapes = {name: values.shape for (name, _), values in zip(columns, arrays)}
        raise InputError(f"A table needs columns of one length, with at least one row. Here the shapes are {shapes}.")
    text = io.StringIO()
    writer = csv.writer(text)
    # After a column that counts the rows, no label is taken for a comment or a total.
    writer.writerow(["", *(_cell(name) for name, _ in columns)])
    writer.writerows(zip(range(1, len(arrays[0]) + 1), *(map(_cell, values) for values in arrays)))
    return text.getvalue().encode()


def _named(data: Any) -> Columns | None:
    if isinstance(data, Mapping) or (is_frame(data) and hasattr(data, "items")):  # pandas
        return [(str(name), values) for name, values in data.items()]
    if hasattr(data, "get_columns"):  # polars
        return [(column.name, column.to_list()) for column in data.get_columns()]
    if getattr(getattr(data, "dtype", None), "names", None):
        return [(name, data[name]) for name in data.dtype.names]
    if hasattr(data, "to_frame"):  # a series
        return [(data.name if isinstance(data.name, str) and data.name else "y", data.to_list())]
    if isinstance(data, (list, tuple)) and data and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        return [(str(name), [row.get(name) for row in data]) for name in names]
    return None


def _index(data: Any) -> Columns:
    """The levels of a pandas index that have a name or hold dates. They show a series' order and gaps."""
    index = getattr(data, "index", None)
    if index is None or not hasattr(index, "get_level_values"):
        return []
    levels = [index.get_level_values(j) for j in range(index.nlevels)]
    named = [(level.name or ("date" if hasattr(level, "dayofyear") else None), level) for level in levels]
    return [(str(name), level) for name, level in named if name and name not in getattr(data, "columns", ())]


def _array(values: Any) -> Any:
    if isinstance(values, np.ndarray):
        return values if isinstance(values, np.ma.MaskedArray) else np.asarray(values)
    # As objects, so that a NaN among labels does not become a label.
    return np.asarray(values, dtype=object)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, (float, np.floating)):
        return "NA" if value != value else repr(float(value)).removesuffix(".0")
    if isinstance(value, (bool, np.bool_)):
        return "TRUE" if value else "FALSE"
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, "auto"))
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        raise InputError(f"The data hold the duration {value}. Convert its column to numbers, such as seconds.")
    if isinstance(value, numbers.Integral):
        return str(value)
    pandas = sys.modules.get("pandas")
    if value is None or value is np.ma.masked or (pandas and (value is pandas.NA or value is pandas.NaT)):
        return "NA"
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return _cell(value.decode() if isinstance(value, bytes) else str(value))
