"""Compares fits, with `epabc compare`."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

from . import _engine
from ._errors import InputError
from ._findings import Comparison
from ._result import Fit


def compare(fits: Mapping[str, Fit]) -> Comparison:
    """Compares fits of the same data by their Bayes factors and their leave-one-out predictions.

    Args:
        fits: Two or more fits by name, as in `{"same": first, "by condition": second}`.
    """
    if not isinstance(fits, Mapping) or len(fits) < 2 or not all(isinstance(fit, Fit) for fit in fits.values()):
        raise InputError('compare takes a dict of two or more fits, as in {"simple": first, "full": second}.')
    with tempfile.TemporaryDirectory(prefix="epabc-") as scratch:
        runs, out = Path(scratch, "runs"), Path(scratch, "out")
        # The engine calls a run by its folder.
        for name, fit in fits.items():
            unfit = InputError(f"{name!r} cannot name a fit. Choose a name that a folder could have.")
            if not isinstance(name, str) or re.search(rf"[/\0{re.escape(os.sep)}]|^\.*$", name):
                raise unfit
            try:
                fit._kept().restore(runs / name)
            except OSError:
                raise unfit from None
        said = _engine.run(["compare", f"--out={out}", "--", *fits], [], False, runs)
        comparison = Comparison(out, said)
    _engine.warn(said.warnings)
    return comparison
