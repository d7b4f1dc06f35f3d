"""Colours and spectra for arrays of recipes."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._calls import numbers
from ._errors import InputError
from ._sets import InkSet

Array = NDArray[np.float64]


def for_each_recipe(method: Callable[[Array], Array], amounts: ArrayLike) -> Array:
    recipes = numbers("the amounts", amounts)
    if recipes.ndim == 0 or recipes.shape[-1] == 0:
        raise InputError("a recipe is the percent of each ink, along the last axis")
    *others, inks = recipes.shape
    rows = method(np.require(recipes.reshape(math.prod(others), inks), requirements=["C", "A"]))
    return rows.reshape(*others, rows.shape[1])


class Predictor:
    """Predicts recipes of one set. The set's limits do not apply.

    Amounts are in percent. Their last axis runs over the inks, and any other axes are kept.
    """

    def __init__(self, set: InkSet, space: str = "jab") -> None:
        if not isinstance(set, InkSet):
            raise TypeError("a Predictor needs an InkSet; make one with InkSet.open")
        self.set = set
        self.space = space
        self._predictor = _native.Predictor(set._set, space)

    @property
    def wavelengths(self) -> Array:
        """In nm: those of `reflectance`."""
        return self.set.wavelengths

    def colours(self, amounts: ArrayLike) -> Array:
        """Lightness, a and b in the predictor's space: jab, lab or ucs."""
        return for_each_recipe(self._predictor.colours, amounts)

    def reflectance(self, amounts: ArrayLike) -> Array:
        """From 0 to 1, at each of the `wavelengths`."""
        return for_each_recipe(self._predictor.reflectance, amounts)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.set, self.space)

    def __repr__(self) -> str:
        return f"Predictor({self.set!r}, space={self.space!r})"
