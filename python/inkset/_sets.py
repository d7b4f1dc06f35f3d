"""A set of inks on a substrate."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._calls import call, keywords_of, numbers
from ._errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options, OptionsBesideSubstrate, Source

# Its name, its wavelengths, its values, and whether it is the substrate.
Curve = tuple[str, list[float], list[float], bool]


class SpectralDistribution(Protocol):
    """What is needed of colour-science's class of that name."""

    @property
    def name(self) -> str: ...
    @property
    def wavelengths(self) -> Any: ...
    @property
    def values(self) -> Any: ...


def curve(name: str, wavelengths: object, values: object, is_substrate: bool = False) -> Curve:
    nm, own = numbers("the wavelengths", wavelengths), numbers(f'the spectrum of "{name}"', values)
    if nm.ndim != 1 or own.ndim != 1:
        raise InputError(f'"{name}" needs one row of wavelengths and one of values')
    return str(name), nm.tolist(), own.tolist(), is_substrate


class InkSet:
    """Inks on a substrate, with how they are printed and seen. It never changes.

    A library is a set of many inks. `InkSet.open(other, ...)` gives one with other options.
    """

    def __init__(self, native: _native.Set) -> None:
        if not isinstance(native, _native.Set):
            raise TypeError(
                "make a set with InkSet.open, from_arrays or from_spectral_distributions"
            )
        self._set = native

    @classmethod
    def open(cls, *sources: Source, **options: Unpack[Options]) -> InkSet:
        """From set files, measurements, folders, built-in sets or other sets, as one library."""
        return cls(call("save", sources, options)["set"])

    @classmethod
    def from_arrays(
        cls,
        wavelengths: ArrayLike,
        spectra: ArrayLike | Mapping[str, ArrayLike],
        names: Sequence[str] | None = None,
        *,
        substrate: ArrayLike | os.PathLike[str] | None = None,
        name: str = "Inks",
        **options: Unpack[OptionsBesideSubstrate],
    ) -> InkSet:
        """From wavelengths in nm and a row of reflectance for each ink, or a dict of such rows.

        `substrate` is a spectrum, or a name as for `open`; by default it is the row called Paper.
        A row called "Cyan 50%" is a tint of "Cyan".
        """
        if isinstance(spectra, Mapping):
            names, rows = list(spectra), list(spectra.values())
        else:
            rows = list(np.atleast_2d(numbers("`spectra`", spectra)))
            names = [f"Ink {row + 1}" for row in range(len(rows))] if names is None else names
        if len(names) != len(rows):
            raise InputError(f"{len(names)} names for {len(rows)} spectra; give each ink a row")
        curves = [curve(own, wavelengths, row) for own, row in zip(names, rows, strict=True)]
        if substrate is None or isinstance(substrate, str | os.PathLike):
            return cls._of_curves(name, curves, substrate, options)
        return cls._of_curves(
            name, [curve("Paper", wavelengths, substrate, True), *curves], None, options
        )

    @classmethod
    def from_spectral_distributions(
        cls,
        inks: Iterable[SpectralDistribution] | Mapping[str, SpectralDistribution] | Any,
        *,
        substrate: SpectralDistribution | str | os.PathLike[str] | None = None,
        name: str = "Inks",
        **options: Unpack[OptionsBesideSubstrate],
    ) -> InkSet:
        """From those of colour-science: a list, a dict, or a MultiSpectralDistributions."""
        if hasattr(inks, "to_sds"):
            inks = dict(zip(inks.labels, inks.to_sds(), strict=True))  # type: ignore[union-attr]
        named = inks.items() if isinstance(inks, Mapping) else ((own.name, own) for own in inks)
        curves = [curve(label, own.wavelengths, own.values) for label, own in named]
        if substrate is None or isinstance(substrate, str | os.PathLike):
            return cls._of_curves(name, curves, substrate, options)
        paper = curve(substrate.name, substrate.wavelengths, substrate.values, True)
        return cls._of_curves(name, [paper, *curves], None, options)

    @classmethod
    def _of_curves(
        cls, name: str, curves: list[Curve], substrate: object, options: Mapping[str, Any]
    ) -> InkSet:
        reading = {key: value for key, value in options.items() if key != "progress"}
        words = [
            (key, own)
            for key, own in keywords_of({**reading, "substrate": substrate})
            if isinstance(own, str)
        ]
        return cls(call("save", [cls(_native.Set.of_curves(name, curves, words))], options)["set"])

    @property
    def name(self) -> str:
        return self._set.name()

    @property
    def inks(self) -> list[str]:
        """Their names, in the order of all amounts."""
        return self._set.inks()

    @property
    def wavelengths(self) -> NDArray[np.float64]:
        """In nm: those of every spectrum that inkset gives."""
        return _native.Set.wavelengths()

    @property
    def solids(self) -> NDArray[np.float64]:
        """A row for each ink: its solid as it was measured."""
        return self._set.solids()

    @property
    def substrate(self) -> NDArray[np.float64]:
        return self._set.substrate()

    def select(self, inks: Iterable[str]) -> InkSet:
        """The set of these of its inks, in this order."""
        return self.open(self, ink=inks)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes an ink-set file, which must end in .toml."""
        call("save", [self], {"output": path, "force": force})

    def __len__(self) -> int:
        return len(self.inks)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_bytes, (self._set.to_bytes(),)

    def __repr__(self) -> str:
        return f"<InkSet {self.name!r}: {', '.join(self.inks)}>"

    def _repr_html_(self) -> str:
        facts = [("Inks", ", ".join(self.inks)), *self._set.facts()]
        cell = '<td style="text-align:left">'
        rows = "".join(
            f"<tr><th>{label}</th>{cell}{html.escape(text)}</td></tr>" for label, text in facts
        )
        return f"<table><caption>{html.escape(self.name)}</caption>{rows}</table>"


def from_bytes(data: bytes) -> InkSet:
    """Pickles name this function, and hold an ink-set file, so they open in every later version."""
    return InkSet(_native.Set.from_bytes(data))
