"""A fit in the form of ArviZ, of either major version."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from ._loo import Terms
from ._prediction import Prediction

_SAMPLE_DIMS = ("chain", "draw")
_Variables = dict[str, tuple[tuple[str, ...], Any]]


def convert(draws: Mapping[str, Any], prediction: Prediction | None, terms: Terms | None) -> Any:
    import arviz
    import xarray

    groups = {"posterior": _posterior(draws)}
    names = _allowed(prediction.observed if prediction else (), [*_SAMPLE_DIMS, "row", "chunk"])
    if prediction is not None:
        groups |= _predictive(prediction, names)
    if terms is not None:
        # ArviZ pairs a column with its log likelihood by name.
        groups["log_likelihood"] = _log_likelihood(terms, next(iter(names.values())) if len(names) == 1 else "data")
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


def _predictive(prediction: Prediction, names: Mapping[str, str]) -> dict[str, _Variables]:
    """Of the rows that the model explains, as in the log likelihood."""
    rows = np.flatnonzero(np.any([np.isfinite(values).any(0) for values in prediction.predicted.values()], 0))
    observed: _Variables = {"row": (("row",), rows)}
    predicted = observed.copy()
    for column, name in names.items():
        observed[name] = (("row",), prediction.observed[column][rows])
        predicted[name] = ((*_SAMPLE_DIMS, "row"), prediction.predicted[column][:, rows][None])
    return {"observed_data": observed, "posterior_predictive": predicted}


def _log_likelihood(terms: Terms, name: str) -> _Variables:
    rows = terms.columns["row"]
    dim, labels = ("row", rows) if np.isfinite(rows).all() else ("chunk", terms.columns["label"])
    return {dim: ((dim,), labels), name: ((*_SAMPLE_DIMS, dim), terms.log_likelihood[None].astype(float))}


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
