"""A fit in the form of ArviZ, of either major version."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from ._prediction import Prediction

_SAMPLE_DIMS = ("chain", "draw")
_Variables = dict[str, tuple[tuple[str, ...], Any]]


def convert(draws: Mapping[str, Any], prediction: Prediction | None) -> Any:
    import arviz
    import xarray

    groups = {"posterior": _posterior(draws)}
    if prediction is not None:
        names = _allowed(prediction.observed, [*_SAMPLE_DIMS, "row"])
        groups["posterior_predictive"] = {
            names[name]: ((*_SAMPLE_DIMS, "row"), values[None]) for name, values in prediction.predicted.items()
        }
        groups["observed_data"] = {names[name]: (("row",), values) for name, values in prediction.observed.items()}
    datasets = {}
    for group, variables in groups.items():
        dataset = xarray.Dataset(variables)
        counted = {dim: np.arange(size) for dim, size in dataset.sizes.items() if dim not in dataset.coords}
        sampled = {"sample_dims": list(_SAMPLE_DIMS)} if "draw" in counted else {}
        datasets[group] = dataset.assign_coords(counted).assign_attrs(inference_library="epabc", **sampled)
    return (
        arviz.InferenceData(**datasets) if arviz.__version__.startswith("0.") else xarray.DataTree.from_dict(datasets)
    )


def _posterior(draws: Mapping[str, Any]) -> _Variables:
    """Of the draws that all columns have. `drift[easy][s1]` is the label `s1` of the variable `drift[easy]`."""
    joint = min(map(len, draws.values()))
    parts: dict[str, dict[str | None, Any]] = {}
    for name, values in draws.items():
        whole, label = _split(name)
        if whole in draws:
            whole, label = name, None
        parts.setdefault(whole, {})[label] = values[None, :joint]
    names = _allowed(parts, _SAMPLE_DIMS)
    variables: _Variables = {}
    for whole, each in parts.items():
        if None in each:
            variables[names[whole]] = (_SAMPLE_DIMS, each[None])
        else:
            dim = _unused(f"{names[whole]}_dim", [*names.values(), *variables])
            variables[names[whole]] = ((*_SAMPLE_DIMS, dim), np.stack(list(each.values()), -1))
            variables[dim] = ((dim,), list(each))
    return variables


def _split(name: str) -> tuple[str, str | None]:
    """The name without its last bracket, and the label in that. Labels may have brackets of their own."""
    depth = 0
    for at in range(len(name) - 1, 0, -1) if name.endswith("]") else ():
        depth += (name[at] == "]") - (name[at] == "[")
        if depth == 0:
            return name[:at], name[at + 1 : -1]
    return name, None


def _allowed(names: Iterable[str], reserved: Collection[str]) -> dict[str, str]:
    """A variable has no slash in its name, nor the name of a dimension. Underscores take the place of those."""
    spelt = {name: name for name in names}
    for name in [name for name in spelt if "/" in name or name in reserved]:
        spelt[name] = _unused(name.replace("/", "_"), [*reserved, *spelt.values()])
    return spelt


def _unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name
