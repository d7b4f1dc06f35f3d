"""Predict ink mixtures, find gamuts, and choose the best set of inks.

    import inkset

    library = inkset.InkSet.open("library", process="coated", ink_limit=300)
    best = inkset.optimize(library, size=8, require="Black").sets[0]
    print(best.inks, inkset.gamut(best.set).volume)

Each job is a command of the `inkset` program. Its keywords are that command's options, with
underscores for dashes, and the attributes of its result are the command's JSON keys.
"""

from ._calls import Progress
from ._errors import Error, FileError, InksetWarning, InputError, NoVolumeError
from ._jobs import (
    compare,
    design,
    fit,
    gamut,
    inspect,
    match,
    measured,
    optimize,
    order,
    patches,
    predict,
    profile,
    proof,
    report,
    save,
    verify,
)
from ._native import __version__
from ._predictor import Predictor
from ._results import Boundary, Result
from ._sets import InkSet

__all__ = [
    "Boundary",
    "Error",
    "FileError",
    "InkSet",
    "InksetWarning",
    "InputError",
    "NoVolumeError",
    "Predictor",
    "Progress",
    "Result",
    "__version__",
    "compare",
    "design",
    "fit",
    "gamut",
    "inspect",
    "match",
    "measured",
    "optimize",
    "order",
    "patches",
    "predict",
    "profile",
    "proof",
    "report",
    "save",
    "verify",
]
