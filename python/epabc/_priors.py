"""Writes the laws of scipy.stats as the priors that they equal."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ._errors import InputError

# From scipy's shapes, loc and scale. None where that loc or scale takes the law out of our family.
_TWINS: dict[str, Callable[..., tuple[Any, ...] | None]] = {
    "norm": lambda loc, scale: ("normal", loc, scale),
    "uniform": lambda loc, scale: ("uniform", loc, loc + scale),
    "t": lambda df, loc, scale: ("student", df, loc, scale),
    "cauchy": lambda loc, scale: ("cauchy", loc, scale),
    "truncnorm": lambda a, b, loc, scale: ("truncnormal", loc, scale, loc + a * scale, loc + b * scale),
    "lognorm": lambda s, loc, scale: None if loc else ("lognormal", math.log(scale), s),
    "loguniform": lambda a, b, loc, scale: None if loc else ("loguniform", a * scale, b * scale),
    "gamma": lambda a, loc, scale: None if loc else ("gamma", a, 1 / scale),
    "chi2": lambda df, loc, scale: None if loc else ("gamma", df / 2, 0.5 / scale),
    "invgamma": lambda a, loc, scale: None if loc else ("inversegamma", a, scale),
    "expon": lambda loc, scale: None if loc else ("exponential", 1 / scale),
    "halfnorm": lambda loc, scale: ("truncnormal", loc, scale, loc, math.inf) if loc else ("halfnormal", scale),
    "halfcauchy": lambda loc, scale: None if loc else ("halfcauchy", scale),
    "beta": lambda a, b, loc, scale: None if loc or scale != 1 else ("beta", a, b),
}
_TWINS["reciprocal"] = _TWINS["loguniform"]


def is_law(value: object) -> bool:
    return hasattr(value, "dist") and hasattr(value, "kwds")


def twin(law: Any, key: str) -> str | list[str]:
    """The prior that equals a frozen law, or one for each element if its arguments are vectors."""
    name = law.dist.name
    if name not in _TWINS:
        raise InputError(f"{key}: scipy's {name} has no twin among epabc's priors. These have: {', '.join(_TWINS)}.")
    names = [*(law.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(names, law.args)), **law.kwds}
    elements = np.broadcast(*(given[argument] for argument in names))
    priors = [_written(name, [float(number) for number in numbers], key) for numbers in elements]
    return priors if elements.ndim else priors[0]


def _written(name: str, numbers: list[float], key: str) -> str:
    prior = _TWINS[name](*numbers) if numbers[-1] > 0 else None
    if prior is None:
        raise InputError(
            f"{key}: scipy's {name} with loc={numbers[-2]} and scale={numbers[-1]} has no twin among epabc's priors."
            " Give it a positive scale and no loc (a beta neither), and shift or scale the parameter in the simulator."
        )
    return f"{prior[0]}({', '.join(map(repr, prior[1:]))})"
