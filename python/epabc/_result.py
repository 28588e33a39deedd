"""A finished run, read from its folder."""

from __future__ import annotations

import csv
import io
import json
import math
import os
from pathlib import Path
from typing import Any

import numpy as np

from . import _arviz, _prediction
from ._engine import warn
from ._errors import EpabcError, InputError
from ._frames import frame, from_records, statistics
from ._loo import Terms
from ._report import Report, show
from ._saved import Saved
from ._wording import in_python, without_files

_FORMAT = 1
_SHORT = {"budget-spent": "Stopped early: the budget ran out", "not-converged": "Not converged"}


def load(folder: str | os.PathLike[str]) -> Fit:
    """Opens the output folder of any finished run, of the command line too. It needs no Java."""
    path = Path(folder).expanduser().resolve()
    path = path.parent if path.name == "result.json" else path
    try:
        result = json.loads((path / "result.json").read_text("utf-8"))
        if result["format"] > _FORMAT:
            raise InputError(f"{path} was written by a newer epabc. Upgrade this package.")
        return Fit(path, result)
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path} holds no finished run ({error}). Name the output folder of one.") from None


class Fit:
    """The posterior of a run. All of it is in memory.

    Attributes:
        result: The contents of result.json.
        status: "converged", "budget-spent" or "not-converged".
        warnings: The run's warnings.
        folder: Where the run is kept, or None.
    """

    __module__ = "epabc"
    # A fit that an earlier release pickled lacks these.
    _likelihood: bytes | None = None
    _saved: Saved | None = None
    _terms: Terms | None = None

    def __init__(self, folder: Path, result: dict[str, Any]) -> None:
        self.result = result
        self.status: str = result["status"]
        self._saved = Saved(folder, result)
        self.warnings: list[str] = result["warnings"]
        if self._saved.inputs is not None:
            self.warnings = [in_python(without_files(text, [self._saved.inputs])) for text in self.warnings]
        self.folder: Path | None = folder
        self._draws = _read_draws(folder / "draws.csv", result["parameters"] + result.get("derived", []))
        self._group_draws = _read_draws(folder / "groups.csv", result["groups"]) if result.get("groups") else {}
        self._terms = Terms(folder) if result.get("loo") else None
        report = folder / "report.html"
        self._report = report.read_text("utf-8") if report.exists() else None
        likelihood = folder / "likelihood.epabc"
        self._likelihood = likelihood.read_bytes() if likelihood.exists() else None

    @property
    def draws(self) -> Any:
        """A column for each parameter and derived quantity: a data frame, or without pandas a dict of arrays."""
        return frame(self._draws)

    @property
    def group_draws(self) -> Any:
        """As `draws`, for each group's own values. There are fewer, which belong to the first rows of `draws`."""
        return frame(self._group_draws)

    @property
    def forecast(self) -> Any:
        """The mean, sd and quantiles of each `step` ahead, by `column` and any `group`; None without `forecast`."""
        if not self.result.get("forecast"):
            return None
        keys = ("group", "column", "step")
        rows = [{**{key: row[key] for key in keys if key in row}, **statistics(row)} for row in self.result["forecast"]]
        return frame(from_records(rows))

    @property
    def verdict(self) -> str:
        """Whether to believe the run, in one line."""
        if self.status != "converged":
            return f"{_SHORT.get(self.status, self.status)}. These numbers are not a finished answer."
        count = len(self.warnings)
        return f"Converged, with {count} warning{'s' * (count > 1)}." if count else "Converged."

    def summary(self, groups: bool = False) -> Any:
        """The mean, sd and quantiles of each parameter and derived quantity, or of each group's own values.

        They are adjusted if the run was. It is a data frame, or a dict of dicts if pandas is not installed:
        `summary()["sd"]["slope"]` reads either.
        """
        return frame(self._summary(groups))

    def simulate(self, data: Any = None, *, draws: int = _prediction.DRAWS, seed: int | None = None) -> dict[str, Any]:
        """Draws from the posterior predictive law: for each column that was fitted, an array of shape (draws, rows).

        Args:
            data: New rows, in any form that `fit` takes, with the covariates, levels and groups. They need no values,
                but for the first of a Markov series. A new group is drawn from the population. By default the rows
                are those of the fit, and their gaps are NaN.
            draws: How many data sets, each from another draw of the posterior.
            seed: By default that of the fit.
        """
        return _prediction.draw(self._kept(), data, draws, seed).predicted

    def predict(self, data: Any = None, *, draws: int = _prediction.DRAWS, seed: int | None = None) -> Any:
        """The mean, sd and quantiles of what `simulate` draws, for each `column` and `row` (from 0)."""
        return frame(_prediction.summary(self.simulate(data, draws=draws, seed=seed)))

    def loo(self) -> dict[str, Any]:
        """Leave-one-out cross-validation: `elpd`, `se` and the other fields of `loo` in result.json.

        `pointwise` is a table of each chunk's `row` (from 0), term, Pareto k and residuals.
        """
        if self._terms is None:
            raise InputError(
                "This fit has no leave-one-out terms. They need a finished fit whose likelihood is not composite, with"
                " likelihood='learned' or 'known'."
            )
        return {**self.result["loo"], "pointwise": frame(self._terms.columns)}

    def to_arviz(self, predictive: bool = True) -> Any:
        """The draws as one chain, with any pointwise log likelihood. The last bracket of a name becomes a dimension.

        Args:
            predictive: Whether to run the simulator, for the groups `posterior_predictive` and `observed_data`.
        """
        prediction = None
        if predictive:
            try:
                draws = _prediction.DRAWS if self._terms is None else len(self._terms.log_likelihood)
                prediction = _prediction.draw(self._kept(), None, draws, None, in_order=True)
            except EpabcError as error:
                warn([f"ArviZ gets no posterior predictive draws and no observed data: {error}"])
        return _arviz.convert({**self._draws, **self._group_draws}, prediction, self._terms)

    def report(self, path: str | os.PathLike[str] | None = None) -> Report:
        """Saves the report to `path`. Without one, a notebook shows the report, and elsewhere a browser opens it."""
        if self._report is None:
            raise InputError(f"{self.folder} has no report.html. Repeat the run to write one.")
        return show(self._report, path, self.folder and self.folder / "report.html")

    def save_likelihood(self, path: str | os.PathLike[str]) -> Path:
        """Writes the likelihood that the run learned, which serves near its posterior, for `fit(..., trained=path)`."""
        if self._likelihood is None:
            raise InputError("This run learned no likelihood. Fit with likelihood='learned', or use epabc.train.")
        file = Path(path).expanduser().resolve()
        file.write_bytes(self._likelihood)
        return file

    def __repr__(self) -> str:
        table = self._summary(False)
        rows = [["parameter", *table]]
        for name, sd in table["sd"].items():
            spread = min(sd, table["75%"][name] - table["25%"][name])
            rows.append([name, *(_digits(column[name], spread) for column in table.values())])
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
        facts = f"{self.result['simulations']:,} simulations"
        if self.result["logEvidence"] is not None:
            facts += f", log evidence {self.result['logEvidence']:.2f}"
        loo = self.result.get("loo", {})
        if loo.get("elpd") is not None and loo.get("se") is not None:
            facts += f", {loo['kind']} elpd {loo['elpd']:.1f} (se {loo['se']:.1f})"
        if "adjusted" in self.result:
            facts += ". The table is sandwich-adjusted, and the draws are not"
        if self._group_draws:
            facts += ". summary(groups=True) has each group's own values"
        return "\n".join([self.verdict, "", *lines, "", f"{facts}.", *(f"Warning: {text}" for text in self.warnings)])

    def _summary(self, groups: bool) -> dict[str, dict[str, float]]:
        shown = self.result.get("adjusted", self.result)
        marginals = self.result.get("groups", []) if groups else shown["parameters"] + shown.get("derived", [])
        table: dict[str, dict[str, float]] = {}
        for marginal in marginals:
            for heading, value in statistics(marginal).items():
                table.setdefault(heading, {})[marginal["name"]] = value
        return table

    def _kept(self) -> Saved:
        if self._saved is None:
            raise InputError("This fit was pickled by an earlier release, which kept too little of it. Fit again.")
        return self._saved


def _read_draws(file: Path, marginals: list[dict[str, Any]]) -> dict[str, Any]:
    """The names come from the result, since the file guards some against spreadsheets."""
    with file.open(encoding="utf-8", newline="") as lines:
        next(csv.reader(lines), None)
        draws = np.loadtxt(io.StringIO(lines.read()), delimiter=",", ndmin=2)
    return {marginal["name"]: draws[:, j] for j, marginal in enumerate(marginals)}


def _digits(value: float, spread: float) -> str:
    """The value, to the third digit of its spread."""
    if not (0 < spread < math.inf and math.isfinite(value)):
        return f"{value:.4g}"
    decimals = 2 - math.floor(math.log10(spread))
    if decimals <= 8 and abs(value) < 1e9:
        return f"{value:.{max(decimals, 0)}f}"
    return f"{value:.{min(16, max(3, decimals + 1 + math.floor(math.log10(abs(value) or spread))))}g}"
