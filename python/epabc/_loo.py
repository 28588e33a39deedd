"""A run's leave-one-out terms and its pointwise log likelihood."""

from __future__ import annotations

import csv
import math
from pathlib import Path
from typing import Any

import numpy as np


class Terms:
    """Attributes:
    columns: Those of loo.csv, with the rows counted from 0.
    log_likelihood: An array of shape (draws, chunks).
    """

    def __init__(self, folder: Path) -> None:
        with (folder / "loo.csv").open(encoding="utf-8", newline="") as lines:
            self.columns = {name: _column(name, cells) for name, *cells in zip(*csv.reader(lines))}
        self.log_likelihood = np.load(folder / "log-likelihood.npy")


def _column(name: str, cells: list[str]) -> Any:
    if name == "label":
        return cells
    if name == "reliable":
        return np.array(cells) == "TRUE"
    if name == "row":
        return np.array([int(cell) - 1 if cell else math.nan for cell in cells])
    return np.array([float(cell or math.nan) for cell in cells])
