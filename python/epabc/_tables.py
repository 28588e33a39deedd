"""Writes arrays and data frames as CSV."""

from __future__ import annotations

import csv
import datetime
import io
import numbers
import re
import sys
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ._errors import InputError

Columns = list[tuple[str, Any]]
_FORMULA = re.compile(r"(?![+-](\d*\.?\d*(e[+-]?\d+)?|-|inf|nan)$)[=+@-].", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_SINGLE = re.compile(r"float(32)?(\[pyarrow])?$", re.IGNORECASE)


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and not isinstance(value, type)


def read(data: Any) -> tuple[Columns, list[str] | None]:
    """The columns, and the names of those to fit where the form of the data leaves no choice."""
    columns = _named(data)
    if columns is not None:
        names = [name for name, _ in columns]
        # An Arrow table of numbers is fitted whole, as an array is.
        whole = _is_arrow(data) and all(np.asarray(values).dtype.kind in "fiub" for _, values in columns)
        return [*_index(data, names), *columns], names if whole or len(names) == 1 else None
    values = _array(data)
    if values.ndim not in (1, 2) or any(
        isinstance(cell, (list, tuple, np.ndarray)) for cell in np.asarray(values[:1]).flat
    ):
        raise InputError(
            "data must be a data frame, a dict of columns, a file, or an array of shape (n,) or (n, k)"
            f" with rows of equal length, not a {type(data).__name__} of shape {values.shape}."
        )
    rows = values[:, None] if values.ndim == 1 else values
    names = ["y"] if rows.shape[1] == 1 else _coordinates(data) or [f"y{j + 1}" for j in range(rows.shape[1])]
    return [*_index(data, names), *zip(names, rows.T)], names


def levels(columns: Columns, numbers_in: Collection[str]) -> dict[str, list[str]]:
    """The declared levels of each categorical column. Those in `numbers_in` stay numbers, if that is what they hold."""
    declared = {}
    for name, values in columns:
        categories = _categories(values)
        if categories and not (name in numbers_in and all(isinstance(level, numbers.Real) for level in categories)):
            declared[name] = [level if isinstance(level, str) else _cell(level) for level in categories]
    return declared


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
        return [(column.name, column) for column in data.get_columns()]
    if _is_arrow(data):
        return [(name, data[name]) for name in data.column_names]
    if getattr(getattr(data, "dtype", None), "names", None):
        return [(name, data[name]) for name in data.dtype.names]
    if hasattr(data, "to_frame"):  # a series
        return [(data.name if isinstance(data.name, str) and data.name else "y", data)]
    if isinstance(data, (list, tuple)) and data and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        return [(str(name), [row.get(name) for row in data]) for name in names]
    return None


def _index(data: Any, taken: list[str]) -> Columns:
    """The levels of an index that show a series' order, its gaps, or where the next one starts."""
    index = data.indexes.get(next(iter(data.dims), None)) if _is_xarray(data) else getattr(data, "index", None)
    if index is None or not hasattr(index, "get_level_values"):
        return []
    columns: dict[str, Any] = {}
    for j in range(index.nlevels):
        level = index.get_level_values(j)
        if level.name:
            columns.setdefault(str(level.name), level)
        elif hasattr(level, "dayofyear") or (len(level) and all(map(_is_date, level))):
            columns.setdefault("date", level)
        elif j < index.nlevels - 1:  # the keys of pandas.concat
            columns[f"series_{j + 1}" if "series" in columns else "series"] = level.astype("category")
    return [(name, level) for name, level in columns.items() if name not in taken]


def _is_arrow(data: Any) -> bool:
    return hasattr(type(data), "column_names")


def _is_xarray(data: Any) -> bool:
    return hasattr(type(data), "indexes")


def _is_date(value: Any) -> bool:
    return isinstance(value, datetime.date) or (isinstance(value, str) and bool(_DATE.match(value)))


def _coordinates(data: Any) -> list[str] | None:
    """The names that an array of xarray gives to its columns."""
    names = list(data.indexes.get(data.dims[-1], ())) if _is_xarray(data) else []
    return names if names and all(isinstance(name, str) for name in names) else None


def _categories(values: Any) -> list[Any]:
    dtype = getattr(values, "dtype", None)
    if hasattr(getattr(values, "type", None), "index_type"):  # Arrow's dictionary
        chunks = getattr(values, "chunks", [values])
        return list(dict.fromkeys(level for chunk in chunks for level in chunk.dictionary.to_pylist()))
    if type(dtype).__name__ == "Categorical":  # That of polars declares no order.
        return list(dict.fromkeys(values.drop_nulls()))
    return list(getattr(dtype, "categories", ()))


def _array(values: Any) -> Any:
    if isinstance(values, np.ndarray):
        return values if isinstance(values, np.ma.MaskedArray) else np.asarray(values)
    # As a double, the float32 -99.9 would be -99.90000152587891.
    if _SINGLE.match(str(getattr(values, "dtype", getattr(values, "type", "")))):
        return np.asarray(values.to_numpy(np.float32, na_value=np.nan) if hasattr(values, "isna") else values)
    if hasattr(values, "to_pylist"):  # Arrow
        values = values.to_pylist()
    elif hasattr(values, "to_list"):
        values = values.to_list()
    elif _is_xarray(values):  # Its times would become integers
        return np.asarray(values)
    # As objects, so that a NaN among labels does not become a label.
    return np.asarray(values, dtype=object)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, (float, np.floating)):
        shortest = float(str(value)) if isinstance(value, (np.float32, np.float16)) else float(value)
        return "NA" if value != value else repr(shortest).removesuffix(".0")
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
