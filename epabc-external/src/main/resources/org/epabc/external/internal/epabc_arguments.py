"""Turns the numbers of a request into the arguments of a script's simulate()."""

from __future__ import annotations

import functools
import itertools
from typing import Any, ClassVar, Iterable

import numpy as np


class Description:
    """What the numbers of a request mean: the content of the message DESCRIBE."""

    def __init__(self, payload: bytes) -> None:
        self.parameters: dict[str, int | slice] = {}
        self.columns: list[str] = []
        self.covariates: dict[str, list[str]] = {}
        self.lags = 0
        self.vectorised = False
        self.series = False
        words = payload.decode().split("\0")
        name, start = "", 0
        for key, value in zip(words[::2], words[1::2]):
            if key == "parameter":
                name = value
                self.parameters[name] = start
                start += 1
            elif key == "length":
                self.parameters[name] = slice(start - 1, start - 1 + int(value))
                start += int(value) - 1
            elif key == "column":
                self.columns.append(value)
            elif key == "covariate":
                name = value
                self.covariates[name] = []
            elif key == "label":
                self.covariates[name].append(value)
            elif key == "lags":
                self.lags = int(value)
            elif key == "vectorised":
                self.vectorised = True
            elif key == "series":
                self.series = True

    def needs_names(self, source: str) -> bool:
        """Whether the covariates should know their names from the start."""
        quoted = (f"{quote}{name}{quote}" for name in self.covariates for quote in "'\"")
        return self.vectorised or any(self.covariates.values()) or any(name in source for name in quoted)

    def for_each_point(self, thetas: Any) -> list[Iterable[Any]]:
        """For each parameter, its values at one point after another: floats, or arrays for a vector."""
        columns = thetas.T.tolist()
        return [columns[at] if isinstance(at, int) else thetas[:, at].copy() for at in self.parameters.values()]

    def for_all_points(self, thetas: Any) -> dict[str, Any]:
        return {name: thetas[:, at].copy() for name, at in self.parameters.items()}

    def given(self, conditions: Any, previous: int, named: bool) -> list[Any]:
        """Those of `previous` and `covariates` that the model has, each with a row for each condition."""
        arguments = []
        if previous:
            rows = conditions[:, :previous]
            arguments.append(rows.reshape(len(rows), self.lags, -1) if 0 < self.lags < previous else rows)
        if self.covariates:
            rows = self.with_labels(conditions[:, previous:])
            arguments.append(with_names(rows, tuple(self.covariates)) if named else rows)
        return arguments

    def with_labels(self, codes: Any) -> Any:
        if not any(self.covariates.values()):
            return codes
        rows = codes.astype(object)
        for j, labels in enumerate(self.covariates.values()):
            if labels:
                rows[:, j] = np.array(labels, object)[codes[:, j].astype(int)]
        return rows


def each_row(rows: Any) -> Iterable[Any]:
    """The rows one by one, without the detour through Covariates.__getitem__."""
    if isinstance(rows, Covariates):
        return map(np.ndarray.view, rows.view(np.ndarray), itertools.repeat(type(rows)))
    return iter(rows)


class Covariates(np.ndarray):  # type: ignore[type-arg, unused-ignore]
    """An array whose last axis also takes names. What is computed from it is a plain array."""

    places: ClassVar[dict[str, int]]

    def __getitem__(self, key: Any) -> Any:
        plain = self.view(np.ndarray)
        if plain.ndim == 1 and type(key) is int:
            return plain[key]
        if isinstance(key, str):
            place = self.place(key)
            return plain[place] if plain.ndim == 1 else without_objects(plain[:, place])
        if isinstance(key, tuple):
            return without_objects(plain[tuple(map(self.place, key))])
        if isinstance(key, list) and key and isinstance(key[0], str):
            return without_objects(plain[..., self.place(key)])
        # Some rows of a table are still a table.
        return plain[key].view(type(self)) if plain.ndim == 2 else without_objects(plain[key])

    def place(self, key: Any) -> Any:
        if isinstance(key, list):
            return [self.place(item) for item in key]
        if not isinstance(key, str):
            return key
        if key not in self.places:
            raise KeyError(f"there is no covariate {key!r}. The option 'covariates' has {list(self.places)}")
        return self.places[key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = array.view(np.ndarray)
        return plain if plain.ndim else plain[()]

    def __repr__(self) -> str:
        return repr(self.view(np.ndarray))

    def __reduce__(self) -> Any:
        return with_names, (self.view(np.ndarray), tuple(self.places))


def without_objects(part: Any) -> Any:
    """Numbers that stood beside labels, as floats, which numpy's functions need."""
    if isinstance(part, np.ndarray) and part.dtype == object and str not in set(map(type, part.flat)):
        return part.astype(float)
    return part


def with_names(rows: Any, names: tuple[str, ...]) -> Any:
    return rows.view(class_for(names))


@functools.lru_cache(maxsize=None)
def class_for(names: tuple[str, ...]) -> type:
    """The names live in the class, so that making a row runs no Python code."""
    return type("Covariates", (Covariates,), {"places": {name: j for j, name in enumerate(names)}})
