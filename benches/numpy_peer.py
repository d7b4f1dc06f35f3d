"""Nanoseconds a sample for the same work in NumPy with colour-science, on one thread.

Usage: numpy_peer.py SPECTRA.json, a list of reflectance spectra with the paper first.
The work is single-constant Kubelka-Munk or halftones, then CIECAM02 Jab, and then also
16 x 16 segment maxima.
"""

import json
import os
import sys
import timeit
from collections.abc import Callable
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import colour
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SEGMENTS = 16
# Of a ramp.
PIECES = 20
# Saunderson's k2.
INTERNAL = 0.6


def tristimulus_weights() -> Array:
    grid = colour.SpectralShape(380, 730, 10)
    bands = [colour.SpectralDistribution(band, grid) for band in np.eye(36)]
    return np.array([colour.sd_to_XYZ(b, illuminant=colour.SDS_ILLUMINANTS["D50"]) for b in bands])


def premixed(amounts: Array, ratios: Array) -> Array:
    ratio = np.maximum(ratios[0] + amounts @ (ratios[1:] - ratios[0]), 0)
    return np.asarray(1 + ratio - np.sqrt(ratio * (ratio + 2)))


def ramps_of(spectra: Array) -> Array:
    """Each ink's density in the film at each knot, as dots by Yule and Nielsen with n = 2.

    Each ink has its share of the paper's density, so that their sum is the whole.
    """
    area = np.linspace(0, 1, PIECES + 1)[:, None]
    tints = ((1 - area) * np.sqrt(spectra[0]) + area * np.sqrt(spectra[1:, None])) ** 2
    densities = np.log((1 - INTERNAL) / tints + INTERNAL)
    return np.asarray(densities - densities[0, 0] * (1 - 1 / len(tints)))


def halftones(amounts: Array, ramps: Array) -> Array:
    """The film model with no trapping. All ramps are interpolated by one product of matrices."""
    piece = np.minimum((amounts * PIECES).astype(int), PIECES - 1)
    along = amounts * PIECES - piece
    knots = piece + np.arange(len(ramps)) * (PIECES + 1)
    shares = np.zeros((len(amounts), len(ramps) * (PIECES + 1)))
    np.put_along_axis(shares, knots, 1 - along, axis=1)
    np.put_along_axis(shares, knots + 1, along, axis=1)
    density = shares @ ramps.reshape(-1, ramps.shape[2])
    return np.asarray((1 - INTERNAL) / (np.exp(density) - INTERNAL))


def appearance(reflectance: Array, weights: Array) -> tuple[Array, Array, Array]:
    """Lightness, chroma and hue in degrees."""
    xyz = reflectance @ weights
    cam = colour.XYZ_to_CIECAM02(xyz, weights.sum(axis=0), 31.83, 20, compute_H=False)
    return np.asarray(cam.J), np.asarray(cam.C), np.asarray(cam.h)


def jab(reflectance: Array, weights: Array) -> Array:
    lightness, chroma, hue = appearance(reflectance, weights)
    angle = np.radians(hue)
    return np.stack([lightness, chroma * np.cos(angle), chroma * np.sin(angle)], axis=-1)


def bin_block(reflectance: Array, weights: Array, maxima: Array) -> None:
    lightness, chroma, hue = appearance(reflectance, weights)
    above = lightness - 50
    row = np.minimum((np.arctan2(chroma, above) * (SEGMENTS / np.pi)).astype(int), SEGMENTS - 1)
    column = (hue * (SEGMENTS / 360)).astype(int) % SEGMENTS
    np.maximum.at(maxima, row * SEGMENTS + column, above**2 + chroma**2)


def least_seconds(work: Callable[[], object], runs: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=runs))


def in_best_blocks(work: Callable[[Array], object], amounts: Array) -> float:
    """Nanoseconds a sample, in the size of block that suits NumPy best."""

    def seconds(block: int) -> float:
        starts = range(0, len(amounts), block)
        return least_seconds(lambda: [work(amounts[first : first + block]) for first in starts], 3)

    return min(map(seconds, (1024, 2048, 4096, 8192, 16384, 65536))) / len(amounts) * 1e9


def nanoseconds(spectra: Array) -> dict[str, float]:
    ratios, weights = (1 - spectra) ** 2 / (2 * spectra), tristimulus_weights()
    amounts = np.random.default_rng(0).random((1 << 18, len(spectra) - 1)) ** 3
    maxima, ramps = np.zeros(SEGMENTS**2), ramps_of(spectra)
    return {
        "colours": in_best_blocks(lambda own: jab(premixed(own, ratios), weights), amounts),
        "halftones": in_best_blocks(lambda own: jab(halftones(own, ramps), weights), amounts),
        "binned": in_best_blocks(
            lambda own: bin_block(premixed(own, ratios), weights, maxima), amounts
        ),
    }


def main() -> None:
    spectra = np.array(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    print(json.dumps(nanoseconds(spectra)))


if __name__ == "__main__":
    main()
