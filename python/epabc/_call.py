"""Turns one call into the files and flags of `epabc run`, `epabc train` or `epabc calibrate`."""

from __future__ import annotations

import contextlib
import datetime
import hashlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _engine, _functions, _priors, _tables
from ._errors import EpabcError, InputError
from ._findings import Calibration
from ._result import Fit, load


def fit(
    simulate: Callable[..., Any] | str | Mapping[str, Any] | None,
    data: Any,
    prior: Mapping[str, Any],
    *,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool = True,
    **settings: Any,
) -> Fit:
    """Fits a model to data, and gives the posterior.

    Args:
        simulate: A function `simulate(theta, n, rng)` that draws n rows of data at the parameter values in the dict
            `theta`, from the numpy generator `rng`. With `lags` it also gets `previous`, and with `covariates` it gets
            those. Or the name of a bundled or plugin model. Or None, where `trained` is given: nothing is simulated.
        data: An array, a data frame, a dict of columns, or the path of a table. NaN and None are gaps.
        prior: For each parameter, a text such as "normal(0, 1)" or a frozen law of scipy.stats. A list makes a vector,
            `{"by": COLUMN, "each": PRIOR}` a value for each level, `{"mean": PRIOR, "sd": PRIOR}` one for each group,
            and `{"formula": "1 + x + (1 | subject)", "intercept": PRIOR, "slopes": PRIOR, "sd": PRIOR}` a formula.
        out: A folder to keep the run in. The same call then resumes it.
        force: Discard the run that `out` holds.
        threads: How many simulators run at once; by default one for each core.
        progress: Whether to show progress.
        **settings: Any key of a run file and any option of the model, with `_` for `-`, such as `seed`, `accuracy`,
            `max_time`, `group`, `derived`, `outliers`, `gaps`, `columns`, `covariates` and `vectorised`. `trained` is
            the path of a likelihood to start from. `parameters` gives ranges, which only a parameter with groups or a
            formula needs. `summary` may be a function of an array of rows.

    Raises:
        InputError: An argument or the data cannot be used.
        SimulatorError: The simulator failed.
        JavaError: Java is missing or too old.
    """
    call = _Call(simulate, data, {"prior": prior, **settings})
    with _output(out, force, threads) as (folder, flags):
        logged = call.run("run", folder, flags, progress).logged
        result = load(folder)
    if out is None:
        result.folder = None
    short = [result.verdict] if result.status != "converged" else []
    _engine.warn([*logged, *(result.warnings or short)])
    return result


def train(
    simulate: Callable[..., Any] | str | Mapping[str, Any],
    data: Any,
    prior: Mapping[str, Any],
    *,
    out: str | os.PathLike[str],
    rows: int | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool = True,
    **settings: Any,
) -> Path:
    """Learns a model's likelihood wherever the prior has its mass, and gives the path of its file.

    `fit(..., trained=path)` then uses it for other data, priors and formulas. A likelihood that falls short of
    `accuracy` is written too, with a warning. The other arguments and the errors are those of `fit`.

    Args:
        data: They only show the columns and the conditions.
        out: The file to write.
        rows: The size of the data sets that the likelihood is to serve; by default that of `data`.
        force: Replace the likelihood that `out` holds.
        **settings: The file keeps the ranges in `parameters`, so give those that later groups and formulas will need.
    """
    call = _Call(simulate, data, {"prior": prior, **settings})
    file = Path(out).expanduser().resolve()
    flags = [f"--out={file}", *(["--force"] if force else [])]
    flags += [f"--{name}={value}" for name, value in (("rows", rows), ("threads", threads)) if value is not None]
    with tempfile.TemporaryDirectory(prefix="epabc-") as scratch:
        said = call.run("train", Path(scratch), flags, progress)
    if not said.wrote:
        raise EpabcError(" ".join(["No likelihood was trained.", *said.warnings]))
    _engine.warn([*said.logged, *said.warnings])
    return file


def calibrate(
    simulate: Callable[..., Any] | str | Mapping[str, Any],
    data: Any,
    prior: Mapping[str, Any],
    *,
    datasets: int = 100,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool = True,
    **settings: Any,
) -> Calibration:
    """Fits data sets that are simulated from the prior, and tells how often the intervals hold the truth.

    Any verdict but "calibrated" is also a warning. The other arguments and the errors are those of `fit`.

    Args:
        data: They only show the size, the covariates, the starting values and the gaps.
        datasets: How many to simulate and fit.
    """
    call = _Call(simulate, data, {"prior": prior, **settings})
    with _output(out, force, threads) as (folder, flags):
        said = call.run("calibrate", folder, [*flags, f"--datasets={datasets}"], progress)
        found = Calibration(folder, said)
    short = [found.result["message"]] if found.verdict != "calibrated" else []
    _engine.warn([*said.logged, *said.warnings, *short])
    return found


@contextlib.contextmanager
def _output(out: str | os.PathLike[str] | None, force: bool, threads: int | None) -> Iterator[tuple[Path, list[str]]]:
    """The folder of a run, which lasts only if it is `out`, and the flags that go with it."""
    flags = ["--force" if force else "--resume"] if out is not None else []
    flags += [] if threads is None else [f"--threads={threads}"]
    with tempfile.TemporaryDirectory(prefix="epabc-") as scratch:
        folder = Path(scratch if out is None else out).expanduser().resolve()
        yield folder, [f"--out={folder}", *flags]


class _Input(os.PathLike[str]):
    """A file of the call, whose folder is known only once all files are."""

    def __init__(self, call: _Call, name: str) -> None:
        self._call, self._name = call, name

    def __fspath__(self) -> str:
        return str(self._call.folder / self._name)


class _Call:
    def __init__(self, simulate: Any, data: Any, settings: dict[str, Any]) -> None:
        self.folder = Path()
        self._files: dict[str, bytes] = {}
        self._levels: dict[str, dict[str, list[str]]] = {}
        if "model" in settings:
            raise InputError("model: it is the first argument. Give its options as arguments of their own.")
        fitted = None
        if not isinstance(data, (str, os.PathLike)):
            columns, fitted = _tables.read(data)
            # A function gets a covariate as the session has it, so categories that are numbers stay numbers.
            given = settings.get("covariates") if callable(simulate) else None
            data = self._add("data.csv", columns, () if given is None else np.atleast_1d(given).tolist())
        if callable(simulate):
            simulate = self._script(simulate, settings)
            if not any(settings.get(key) is not None for key in ("column", "columns", "covariates")):
                settings["columns"] = fitted
        elif simulate is None and settings.get("trained") is None:
            raise InputError("simulate must be a function or a model's name. It may be None only beside `trained`.")
        elif simulate is not None and not isinstance(simulate, (str, Mapping)):
            raise InputError(f"simulate must be a function or a model's name, not a {type(simulate).__name__}.")
        self._arguments = self._plain({"model": simulate, "data": data, **settings}, "")
        self._arguments["written-tables"] = [name for name in self._files if name.endswith(".csv")]
        self._arguments["written-levels"] = {name: levels for name, levels in self._levels.items() if levels}

    def run(self, command: str, out: Path, flags: list[str], progress: bool) -> _engine.Said:
        """Other inputs go to another folder, so that a refused call spoils nothing of the run that `out` holds."""
        lasting = b"".join(content for name, content in self._files.items() if name != _functions.PICKLE)
        self.folder = out / f"inputs-{hashlib.sha256(lasting).hexdigest()[:12]}"
        new = not self.folder.exists()
        self._files["call.json"] = json.dumps(self._arguments, default=os.fspath).encode()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            for name, content in self._files.items():
                draft = self.folder / f"{name}.{os.getpid()}"
                draft.write_bytes(content)
                draft.replace(self.folder / name)
        except OSError as error:
            raise InputError(f"out: cannot write to {out} ({error.strerror}). Choose another folder.") from None
        try:
            return _engine.run([command, str(self.folder / "call.json"), "--call", *flags], [self.folder], progress)
        except InputError as error:
            if new:
                shutil.rmtree(self.folder, ignore_errors=True)
            raise error.with_traceback(None) from None

    def _script(self, simulate: Callable[..., Any], settings: dict[str, Any]) -> dict[str, Any]:
        if settings.get("title") is None:
            name = str(getattr(simulate, "__name__", ""))
            settings["title"] = name if name.isidentifier() else "simulate"
        functions = {"simulate": simulate}
        if callable(settings.get("summary")):
            functions["summary"] = settings.pop("summary")
        self._files |= _functions.files(functions)
        return {"name": "external", "script": _Input(self, _functions.SCRIPT), "interpreter": [sys.executable]}

    def _add(self, name: str, columns: _tables.Columns, numbers_in: Collection[str] = ()) -> _Input:
        self._files[name] = _tables.as_csv(columns)
        self._levels[name] = _tables.levels(columns, numbers_in)
        return _Input(self, name)

    def _plain(self, value: Any, key: str) -> Any:
        """The value in JSON's types, but for paths."""
        if isinstance(value, (str, int, float, os.PathLike)):
            return value
        if isinstance(value, np.float32):
            return float(str(value))
        if isinstance(value, (np.ndarray, np.generic)):
            return self._plain(value.tolist(), key)
        if isinstance(value, datetime.timedelta):
            return f"{value.total_seconds()}s"
        if _priors.is_law(value):
            return _priors.twin(value, key)
        if _tables.is_frame(value):
            return self._add(f"{key.rpartition('.')[2]}.csv", _tables.read(value)[0])
        if isinstance(value, Mapping):
            given = {str(name): item for name, item in value.items() if item is not None}
            return {name: self._plain(item, f"{key}.{name}" if key else name) for name, item in given.items()}
        if isinstance(value, Iterable) and not isinstance(value, (set, frozenset)):  # A set has no order.
            return [self._plain(item, key) for item in value]
        hint = "a text such as 'normal(0, 1)' or a frozen law such as scipy.stats.norm(0, 1)"
        wanted = hint if key.startswith("prior.") else "a text, a number, a list or a dict"
        raise InputError(f"{key}: a {type(value).__name__} cannot be used here. Give {wanted}.")
