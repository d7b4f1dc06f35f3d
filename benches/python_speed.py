"""A million halftone recipes from Python on one core, beside NumPy with colour-science.

NumPy is timed twice: on the same halftone model, and on the simpler single-constant one.
"""

import os

os.environ["RAYON_NUM_THREADS"] = "1"

import numpy_peer  # It limits NumPy's threads, so it comes first.

# isort: split
import numpy as np

import inkset

RECIPES = 1_000_000

eight = inkset.InkSet.open("eight", process="halftone")
predictor = inkset.Predictor(eight)
amounts = 100 * np.random.default_rng(0).random((RECIPES, len(eight))) ** 3
ours = numpy_peer.least_seconds(lambda: predictor.colours(amounts), runs=10) * 1e9 / RECIPES
theirs = numpy_peer.nanoseconds(np.vstack([eight.substrate, eight.solids]))
print(
    f"| A million halftone recipes from Python | {ours:.1f} ns | "
    f"{theirs['halftones'] / ours:.1f} × NumPy's speed on halftones, "
    f"{theirs['colours'] / ours:.1f} × its speed on premixed inks |"
)
