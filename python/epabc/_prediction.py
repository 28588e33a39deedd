"""Draws from a fit's posterior predictive law, with `epabc simulate --from`."""

from __future__ import annotations

import json
import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import _engine, _tables
from ._errors import InputError
from ._saved import Saved

DRAWS = 1000
_MOST_DRAWS = 10_000
_LEVELS = (2.5, 25, 50, 75, 97.5)


@dataclass(frozen=True)
class Prediction:
    """For each column that the model draws: its values, and an array of shape (draws, rows)."""

    observed: dict[str, Any]
    predicted: dict[str, Any]


def draw(run: Saved, data: Any, draws: int, seed: int | None, in_order: bool = False) -> Prediction:
    """With `in_order`, the data sets come from the posterior's first draws, one by one."""
    if not isinstance(draws, (int, np.integer)) or not 1 <= draws <= _MOST_DRAWS:
        raise InputError(f"draws must be a whole number from 1 to {_MOST_DRAWS}, not {draws!r}.")
    with tempfile.TemporaryDirectory(prefix="epabc-") as scratch:
        folder = Path(scratch).resolve() / "run"
        hidden = run.restore(folder)
        flags = [f"--from={folder}", f"--datasets={draws}", f"--out={folder / 'drawn'}"]
        flags += [] if data is None else [f"--like={_write_rows(data, run, folder)}"]
        flags += [] if seed is None else [f"--seed={seed}"]
        said = _engine.run(["simulate", "--call", *flags, *(["--in-order"] if in_order else [])], hidden, False)
        shape = json.loads(said.printed)
        values = np.fromfile(folder / "drawn", "<f8").reshape(1 + draws, len(shape["columns"]), shape["rows"])
    _engine.warn([*said.logged, *said.warnings])
    columns = dict(zip(shape["columns"], values.transpose(1, 0, 2)))
    return Prediction(
        {name: each[0] for name, each in columns.items()}, {name: each[1:] for name, each in columns.items()}
    )


def summary(predicted: dict[str, Any]) -> dict[str, Any]:
    """A row for each column and row, of the draws that did not fail."""
    draws = np.hstack(list(predicted.values()))
    rows = draws.shape[1] // len(predicted)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # A row without a prediction is all NaN.
        return {
            "column": np.repeat(list(predicted), rows),
            "row": np.tile(np.arange(rows), len(predicted)),
            "mean": np.nanmean(draws, 0),
            "sd": np.nanstd(draws, 0, ddof=1),
            **{f"{level}%": each for level, each in zip(_LEVELS, np.nanpercentile(draws, _LEVELS, 0))},
        }


def _write_rows(data: Any, run: Saved, folder: Path) -> Path:
    """Gives the file of a call that names the rows."""
    arguments: dict[str, Any] = {"data": data, "tables": run.tables}
    if not isinstance(data, (str, os.PathLike)):
        table = folder / "new data.csv"
        table.write_bytes(_tables.as_csv(_tables.read(data)[0]))
        arguments |= {"data": table, "written-tables": [table.name]}
    call = folder / "call.json"
    call.write_text(json.dumps(arguments, default=os.fspath), "utf-8")
    return call
