"""What a comparison and a calibration found."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from ._engine import Said
from ._frames import frame, from_records
from ._report import Report, show
from ._wording import in_python

# The fields of `loo` in comparison.json, under names that set them apart from those of the evidence.
_ELPD = {
    "elpd": "elpd",
    "se": "elpdError",
    "reference": "elpdReference",
    "difference": "elpdDifference",
    "differenceError": "elpdDifferenceError",
    "learningError": "elpdLearningError",
    "unreliable": "elpdUnreliable",
}


class _Findings:
    def __init__(self, file: Path, said: Said) -> None:
        self.result: dict[str, Any] = json.loads(file.read_text("utf-8"))
        self.verdict: str = self.result["verdict"]
        self.warnings = said.warnings
        self._printed = in_python(said.printed)
        self._report = file.with_name("report.html").read_text("utf-8")

    def report(self, path: str | os.PathLike[str] | None = None) -> Report:
        """Saves the report to `path`. Without one, a notebook shows the report, and elsewhere a browser opens it."""
        return show(self._report, path)

    def __repr__(self) -> str:
        return "\n".join([self._printed.rstrip(), *(f"Warning: {text}" for text in self.warnings)])


class Comparison(_Findings):
    """Fits side by side.

    Attributes:
        result: The contents of comparison.json.
        verdict: Its verdict on the evidences, such as "favoured" or "undecided".
        warnings: Why some fits cannot be compared, or need care.
    """

    __module__ = "epabc"

    def __init__(self, folder: Path, said: Said) -> None:
        super().__init__(folder / "comparison.json", said)

    def summary(self) -> Any:
        """A row for each fit, by its name, with the fields of comparison.json. Those of `loo` start with elpd."""
        ranked = {row["name"]: row for row in self.result["ranking"]}
        elpd = {row["name"]: {new: row.get(old) for old, new in _ELPD.items()} for row in self.result["loo"]}
        table = from_records([run | elpd[run["name"]] | ranked.get(run["name"], {}) for run in self.result["runs"]])
        names = table.pop("name")
        return frame({heading: dict(zip(names, column)) for heading, column in table.items()})


class Calibration(_Findings):
    """How often a model's intervals held the truth.

    Attributes:
        result: The contents of calibration.json.
        verdict: "calibrated", "miscalibrated" or "inconclusive".
        warnings: The calibration's warnings.
    """

    __module__ = "epabc"

    def __init__(self, folder: Path, said: Said) -> None:
        super().__init__(folder / "calibration.json", said)

    def summary(self) -> Any:
        """For each parameter: its verdict, finding and p-value, and the share that each central interval covered."""
        table: dict[str, dict[str, Any]] = {}
        for answer in self.result["answers"][-1:]:
            for each in answer["parameters"]:
                covered = {f"{interval['level']:.0%}": interval["covered"] for interval in each["coverage"]}
                row = {key: each[key] for key in ("verdict", "finding", "pValue")} | covered
                for heading, value in row.items():
                    table.setdefault(heading, {})[each["name"]] = float("nan") if value is None else value
        return frame(table)
