"""Turns what a script's function returns into rows of numbers."""

from __future__ import annotations

import functools
import sys
from typing import Any, Mapping, Sequence

import numpy as np

DOUBLE = np.dtype("<f8")


class ShapeError(Exception):
    """A result that cannot be read without a guess."""


def as_rows(value: Any, function: str, n: int, columns: Sequence[str] | None) -> Any:
    """The value as n rows of numbers. Nothing is broadcast or transposed: a guess could be wrong in silence.

    `columns` are the data's, or None where any number of columns will do.
    """
    width = None if columns is None else len(columns)
    named = None if type(value) is np.ndarray and not value.dtype.names else named_columns(value, n, width)
    if named is None:
        return shaped(value, f"{function}() returned", n, width)
    if not named or width not in (None, len(named)):
        raise ShapeError(
            f"{function}() returned the columns {[name for name, _ in named]}."
            f" It must return {'at least one' if columns is None else list(columns)}."
        )
    if columns is not None and len(columns) > 1:
        named = [named[j] for j in order(tuple(str(name) for name, _ in named), tuple(columns))]
    return np.hstack([shaped(column, f"{function}() returned, as {name!r},", n, 1) for name, column in named])


def as_series(value: Any, n: int, length: int, columns: Sequence[str]) -> Any:
    """The value as n series, each with its rows one after another. Named columns each hold n whole series."""
    shape = (n, length, len(columns))
    named = named_columns(value, length, len(columns)) if len(columns) > 1 or isinstance(value, Mapping) else None
    if named is None:
        return shaped_series(value, "simulate() returned", shape)
    names = tuple(str(name) for name, _ in named)
    if len(names) != len(columns):
        raise ShapeError(f"simulate() returned the columns {list(names)}. It must return {list(columns)}.")
    named = [named[j] for j in order(names, tuple(columns))]
    return np.dstack([shaped_series(own, f"simulate() returned, as {name!r},", (n, length, 1)) for name, own in named])


def shaped_series(value: Any, subject: str, shape: tuple[int, int, int]) -> Any:
    series = numbers(value)
    if series is None:
        refuse_labels(value, subject)
        what = "None" if value is None else f"a {type(value).__name__} that is no array of real numbers"
    elif [size for size in series.shape if size != 1] == [size for size in shape if size != 1]:
        return series.reshape(shape)
    else:
        what = f"shape {series.shape}"
    wanted = shape[:2] if shape[2] == 1 else shape
    raise ShapeError(
        f"{subject} {what}. With n = {shape[0]} and length = {shape[1]} it must return shape {wanted}:"
        f" the series along the first axis, and time along the second."
    )


def named_columns(value: Any, n: int, width: int | None) -> list[tuple[Any, Any]] | None:
    """Each column with its name, or None if the value has no names."""
    if isinstance(value, Mapping) or (hasattr(value, "columns") and hasattr(value, "items")):  # pandas
        return list(value.items())
    if hasattr(value, "get_columns"):  # polars
        return [(column.name, column) for column in value.get_columns()]
    if hasattr(value, "column_names"):  # Arrow
        return list(zip(value.column_names, value.columns))
    if getattr(getattr(value, "dtype", None), "names", None):
        return [(name, value[name]) for name in value.dtype.names]
    if hasattr(value, "_asdict"):
        return list(value._asdict().items())
    if n == 1 and width != 1 and hasattr(value, "items"):  # one row, as a pandas Series
        return list(value.items())
    if isinstance(value, (list, tuple)) and value and (hasattr(value[0], "keys") or hasattr(value[0], "_asdict")):
        rows = [row._asdict() if hasattr(row, "_asdict") else row for row in value]
        if all(hasattr(row, "keys") and list(row.keys()) for row in rows):
            names = list(rows[0].keys())
            if all(isinstance(name, str) for name in names) and all(set(row.keys()) == set(names) for row in rows):
                return [(name, [row[name] for row in rows]) for name in names]
    return None


@functools.lru_cache(maxsize=64)
def order(names: tuple[str, ...], columns: tuple[str, ...]) -> list[int]:
    """For each column of the data, its place among the names. Like epabc, it prefers an exact match."""
    given, wanted = names, columns
    if sorted(given) != sorted(wanted):
        given, wanted = (tuple(name.strip().lower() for name in some) for some in (names, columns))
    if sorted(given) == sorted(wanted) and len(set(given)) == len(given):
        return [given.index(column) for column in wanted]
    if any(name != column and name in wanted for name, column in zip(given, wanted)):
        print(
            f"Warning: simulate() names its columns {list(names)}, and the data's are {list(columns)}."
            " They are matched by position, which may be wrong. Give them the data's names.",
            file=sys.stderr,
        )
    return list(range(len(names)))


def shaped(value: Any, subject: str, n: int, width: int | None) -> Any:
    rows = numbers(value)
    if rows is None:
        refuse_labels(value, subject)
        what = "None" if value is None else f"a {type(value).__name__} that is no array of real numbers"
    else:
        # Samplers drop or add axes of length one, which leaves no doubt about the order of the numbers.
        columns = rows.size // n if width is None else width
        if columns and [size for size in rows.shape if size != 1] == [size for size in (n, columns) if size != 1]:
            return rows.reshape(n, columns)
        what = f"shape {rows.shape}"
    if width is None:
        wanted = f"({n},) or ({n}, k), one row for each chunk"
    else:
        wanted = f"({n},)" if width == 1 else f"({n}, {width}), one column for each column of the data"
    raise ShapeError(f"{subject} {what}. With n = {n} it must return shape {wanted}.")


def refuse_labels(value: Any, subject: str) -> None:
    try:
        label = next((str(cell) for cell in np.asarray(value, object).flat if isinstance(cell, str)), None)
    except ValueError:  # arrays of different shapes
        return
    if label is not None:
        raise ShapeError(
            f"{subject} text or a factor, such as {label!r}. Return the numbers that stand for those labels in the"
            f" data, as np.where(x == {label!r}, 1, 0) does."
        )


def numbers(value: Any) -> Any:
    """The value as an array of doubles with NaN for its gaps, or None if it holds anything else."""
    if hasattr(getattr(value, "dtype", None), "na_value"):  # pandas' nullable types
        return value.to_numpy(DOUBLE, na_value=np.nan) if value.dtype.kind in "fiub" else None
    try:
        rows = np.asarray(value)
    except ValueError:
        return None
    if rows.dtype.kind not in "fiub":
        return None
    return np.asarray(value.astype(float).filled(np.nan) if hasattr(value, "filled") else rows, DOUBLE)
