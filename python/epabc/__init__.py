"""Bayesian inference for models that you can simulate. Start with `fit`."""

from ._call import calibrate, fit, train
from ._compare import compare
from ._errors import EpabcError, EpabcWarning, InputError, JavaError, SimulatorError
from ._findings import Calibration, Comparison
from ._report import Report
from ._result import Fit, load

__all__ = [
    "Calibration",
    "Comparison",
    "EpabcError",
    "EpabcWarning",
    "Fit",
    "InputError",
    "JavaError",
    "Report",
    "SimulatorError",
    "calibrate",
    "compare",
    "fit",
    "load",
    "train",
]


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module 'epabc' has no attribute {name!r}")
    from importlib.metadata import version  # Slow to import, and seldom wanted.

    return version("epabc")
