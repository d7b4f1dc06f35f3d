"""One function for each command."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._calls import call
from ._results import Boundary, Result
from ._sets import InkSet

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _options as o

# What a job may make beside its JSON. Any other product is the bytes of a file.
WRAPPERS: dict[str, Callable[[Any], Any]] = {
    "set": InkSet,
    "boundary": lambda arrays: Boundary(*arrays),
    "html": bytes.decode,
}


def result_of(job: str, sources: Iterable[Any], options: Mapping[str, Any]) -> Result:
    made = call(job, sources, options)
    result = Result(made.pop("json"), made.pop("page"))
    for key, product in made.items():
        if key == "sets":
            for ranked, own in zip(result.sets, product, strict=True):
                ranked.set = InkSet(own)
        else:
            setattr(result, key, WRAPPERS.get(key, bytes)(product))
    return result


def compare(*gamuts: o.Sources, **options: Unpack[o.CompareOptions]) -> Result:
    """Compares two to eight gamuts: sets, measurements, profiles, pictures or built-in ones."""
    return result_of("compare", gamuts, options)


def design(*sources: o.Sources, **options: Unpack[o.DesignOptions]) -> Result:
    """Proposes the ink, or the strengths, that would add most. The result has the new `set`."""
    return result_of("design", sources, options)


def fit(*charts: o.Sources, **options: Unpack[o.FitOptions]) -> Result:
    """Fits the model to a measured chart. The result has the fitted `set`."""
    return result_of("fit", charts, options)


def gamut(*sources: o.Sources, **options: Unpack[o.GamutOptions]) -> Result:
    """Finds the volume of a gamut. The result has its `boundary` as arrays."""
    return result_of("gamut", sources, options)


def inspect(*sources: o.Sources, **options: Unpack[o.Options]) -> Result:
    """Tells what a file holds, and how it was read."""
    return result_of("inspect", sources, options)


def match(*sources: o.Sources, **options: Unpack[o.MatchOptions]) -> Result:
    """Finds recipes for the `targets`: a file, a picture, a built-in, or rows of L*, a* and b*."""
    return result_of("match", sources, options)


def measured(source: o.Source, **options: Unpack[o.MeasuredOptions]) -> Result:
    """Finds the gamut of measured patches, an ICC profile or a picture."""
    return result_of("measured", [source], options)


def optimize(*sources: o.Sources, **options: Unpack[o.OptimizeOptions]) -> Result:
    """Finds the best sets of a library. Each of the result's `sets` has its `set`."""
    return result_of("optimize", sources, options)


def order(*sources: o.Sources, **options: Unpack[o.OrderOptions]) -> Result:
    """Shows how much PSS depends on the order of the inks."""
    return result_of("order", sources, options)


def patches(*sources: o.Sources, **options: Unpack[o.PatchesOptions]) -> Result:
    """Makes a list of patches to print and measure, and writes it to any `output`."""
    return result_of("patches", sources, options)


def predict(*sources: o.Sources, **options: Unpack[o.PredictOptions]) -> Result:
    """Predicts the colours and spectra of `amounts`, or of a file of `patches`."""
    return result_of("predict", sources, options)


def profile(*sources: o.Sources, **options: Unpack[o.ProfileOptions]) -> Result:
    """Makes an ICC profile. The result has its bytes as `icc`."""
    return result_of("profile", sources, options)


def proof(source: o.Sources, picture: o.Path, **options: Unpack[o.ProofOptions]) -> Result:
    """Shows a picture as a set would print it. The result has the bytes of that as `png`."""
    return result_of("proof", [source, picture], options)


def report(*sources: o.Sources, **options: Unpack[o.ReportOptions]) -> Result:
    """Makes one page to hand on. The result has its text as `html`."""
    return result_of("report", sources, options)


def save(*sources: o.Sources, **options: Unpack[o.SaveOptions]) -> Result:
    """Writes the inks of the sources to `output`, as an ink-set file."""
    return result_of("save", sources, options)


def verify(*sources: o.Sources, **options: Unpack[o.VerifyOptions]) -> Result:
    """Checks the boundary against exhaustive sampling. See the result's `passed`."""
    return result_of("verify", sources, options)
