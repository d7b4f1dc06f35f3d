"""Nanoseconds a sample for the same work in NumPy with colour-science, on one thread.

Usage: numpy_peer.py SPECTRA.json, a list of reflectance spectra with the paper first.
The work is single-constant Kubelka-Munk, then CIECAM02 Jab, and then also 16 x 16 segment maxima.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import colour
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SEGMENTS = 16


def tristimulus_weights() -> Array:
    grid = colour.SpectralShape(380, 730, 10)
    bands = [colour.SpectralDistribution(band, grid) for band in np.eye(36)]
    return np.array([colour.sd_to_XYZ(b, illuminant=colour.SDS_ILLUMINANTS["D50"]) for b in bands])


def appearance(amounts: Array, ratios: Array, weights: Array) -> tuple[Array, Array, Array]:
    """Lightness, chroma and hue in degrees."""
    ratio = np.maximum(ratios[0] + amounts @ (ratios[1:] - ratios[0]), 0)
    xyz = (1 + ratio - np.sqrt(ratio * (ratio + 2))) @ weights
    cam = colour.XYZ_to_CIECAM02(xyz, weights.sum(axis=0), 31.83, 20, compute_H=False)
    return np.asarray(cam.J), np.asarray(cam.C), np.asarray(cam.h)


def jab(amounts: Array, ratios: Array, weights: Array) -> Array:
    lightness, chroma, hue = appearance(amounts, ratios, weights)
    angle = np.radians(hue)
    return np.stack([lightness, chroma * np.cos(angle), chroma * np.sin(angle)], axis=-1)


def bin_block(amounts: Array, ratios: Array, weights: Array, maxima: Array) -> None:
    lightness, chroma, hue = appearance(amounts, ratios, weights)
    above = lightness - 50
    row = np.minimum((np.arctan2(chroma, above) * (SEGMENTS / np.pi)).astype(int), SEGMENTS - 1)
    column = (hue * (SEGMENTS / 360)).astype(int) % SEGMENTS
    np.maximum.at(maxima, row * SEGMENTS + column, above**2 + chroma**2)


def nanoseconds(work: Callable[[Array], object], amounts: Array) -> float:
    """In the size of block that suits NumPy best."""
    timings = []
    for block in (1024, 2048, 4096, 8192, 16384, 65536) * 3:
        started = time.perf_counter()
        for first in range(0, len(amounts), block):
            work(amounts[first : first + block])
        timings.append((time.perf_counter() - started) / len(amounts) * 1e9)
    return min(timings)


def main() -> None:
    spectra = np.array(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    ratios, weights = (1 - spectra) ** 2 / (2 * spectra), tristimulus_weights()
    amounts = np.random.default_rng(0).random((1 << 18, len(spectra) - 1)) ** 3
    maxima = np.zeros(SEGMENTS**2)
    colours = nanoseconds(lambda block: jab(block, ratios, weights), amounts)
    binned = nanoseconds(lambda block: bin_block(block, ratios, weights, maxima), amounts)
    print(json.dumps({"colours": colours, "binned": binned}))


if __name__ == "__main__":
    main()
