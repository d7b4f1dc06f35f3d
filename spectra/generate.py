"""Write the tables and the modelled spectra in this folder.

Run `python spectra/generate.py [FOLDER]` with the packages of `.ci/requirements.txt`.
"""

import csv
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import colour
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]

GRID = colour.SpectralShape(380, 730, 10)
NM: Array = np.arange(380.0, 731.0, 10.0)
OBSERVERS = ("CIE 1931 2 Degree Standard Observer", "CIE 1964 10 Degree Standard Observer")
ILLUMINANTS = ("D50", "D55", "D65", "D75", "A", "C", "E", "FL2", "FL7", "FL11", "LED-B3")
# What the surface of a print reflects, however much ink lies under it.
SURFACE = 0.006


class Band(NamedTuple):
    """An absorption band: optical density at its peak, and its two half-widths in nm."""

    density: float
    centre: float
    below: float
    above: float


class Ink(NamedTuple):
    """An ink as a grey residual density plus bands, the unwanted ones included."""

    name: str
    residual: float
    bands: Sequence[Band]
    target_lab: tuple[float, float, float] | None = None


def ink(
    name: str,
    residual: float,
    *bands: tuple[float, float, float, float],
    lab: tuple[float, float, float] | None = None,
) -> Ink:
    return Ink(name, residual, [Band(*band) for band in bands], lab)


# The first seven are fitted to the CIELAB values that Fogra publishes for the FOGRA55 solids.
INKS = [
    ink("Cyan", 0.04, (1.6, 630, 68, 130), (0.5, 360, 50, 45), lab=(56.12, -34.9, -52.52)),
    ink("Magenta", 0.02, (1.5, 555, 70, 36), (0.6, 410, 80, 65), lab=(48.06, 75.29, -5.18)),
    ink("Yellow", 0.02, (1.5, 435, 100, 56), lab=(88.94, -4.04, 92.37)),
    ink("Black", 1.7, (0.1, 450, 80, 80), (0.1, 600, 80, 80), lab=(16.0, 0.07, -0.33)),
    ink("Orange", 0.01, (1.7, 500, 70, 54), (1.5, 410, 80, 55), lab=(65.0, 58.0, 88.0)),
    ink("Green", 0.06, (1.7, 650, 78, 110), (1.0, 390, 60, 68), lab=(60.0, -75.0, 0.0)),
    ink("Violet", 0.15, (2.0, 565, 80, 100), (0.6, 370, 50, 50), lab=(22.0, 47.0, -56.0)),
    ink("Light Cyan", 0.015, (0.5, 630, 68, 130), (0.14, 360, 50, 45)),
    ink("Light Magenta", 0.01, (0.46, 555, 70, 36), (0.17, 410, 80, 65)),
    ink("Grey", 0.62, (0.04, 440, 80, 80)),
    ink("Warm Black", 1.45, (0.55, 430, 100, 170)),
    ink("Lemon Yellow", 0.015, (1.4, 425, 90, 52)),
    ink("Golden Yellow", 0.02, (1.7, 450, 110, 62)),
    ink("Amber", 0.02, (1.6, 470, 120, 62), (0.3, 400, 50, 50)),
    ink("Warm Red", 0.02, (1.7, 525, 75, 50), (1.15, 420, 80, 65)),
    ink("Scarlet", 0.025, (1.8, 540, 75, 46), (1.15, 430, 90, 70)),
    ink("Carmine", 0.04, (1.9, 550, 80, 48), (0.95, 420, 80, 70)),
    ink("Rubine", 0.03, (1.9, 552, 66, 42), (0.72, 420, 80, 65)),
    ink("Rhodamine", 0.02, (1.6, 548, 48, 40), (0.42, 400, 70, 60)),
    ink("Pink", 0.01, (0.85, 542, 46, 36), (0.16, 400, 70, 55)),
    ink("Purple", 0.06, (1.7, 560, 62, 58), (0.42, 380, 60, 55)),
    ink("Blue Violet", 0.12, (1.9, 580, 76, 100), (0.45, 360, 50, 50)),
    ink("Reflex Blue", 0.2, (2.0, 595, 90, 120), (0.55, 360, 50, 55)),
    ink("Ultramarine", 0.1, (1.45, 598, 80, 90), (0.25, 350, 50, 45)),
    ink("Process Blue", 0.1, (2.0, 630, 84, 135), (0.65, 360, 50, 50)),
    ink("Turquoise", 0.05, (1.5, 648, 70, 110), (0.6, 375, 55, 55)),
    ink("Emerald", 0.1, (1.8, 650, 80, 110), (1.5, 405, 70, 70)),
    ink("Leaf Green", 0.08, (1.2, 655, 68, 100), (1.5, 425, 90, 62)),
    ink("Lime", 0.04, (0.55, 660, 62, 90), (1.45, 430, 90, 56)),
    ink("Ochre", 0.2, (1.0, 420, 100, 95)),
    ink("Red Oxide", 0.45, (1.1, 490, 160, 92)),
    ink("Sepia", 0.8, (0.85, 420, 100, 190)),
]


def reflectance(spec: Ink, paper: Array) -> Array:
    """Beer-Lambert absorption under a reflecting surface."""
    density = np.full_like(NM, spec.residual)
    for band in spec.bands:
        offset = np.abs(NM - band.centre) / np.where(band.centre > NM, band.below, band.above)
        # A flat-topped core gives a pigment's steep edge; the Lorentzian tail dulls it.
        density += band.density * (0.96 * 0.5 ** (offset**3) + 0.04 / (1 + offset**2))
    return np.asarray(SURFACE + (paper - SURFACE) * 10.0**-density, dtype=np.float64)


def to_lab(spectrum: Array) -> Array:
    def xyz(values: Array) -> Array:
        distribution = colour.SpectralDistribution(values, GRID)
        return np.asarray(colour.sd_to_XYZ(distribution, illuminant=colour.SDS_ILLUMINANTS["D50"]))

    white = colour.XYZ_to_xy(xyz(np.ones_like(NM)))
    return np.asarray(colour.XYZ_to_Lab(xyz(spectrum) / 100, white), dtype=np.float64)


def fitted(spec: Ink, paper: Array) -> Ink:
    """Move the bands as little as possible to reach the target colour."""
    if spec.target_lab is None:
        return spec
    target = np.array(spec.target_lab)

    def moved(step: Array) -> Ink:
        bands = [
            Band(
                b.density * np.exp(s[0]),
                b.centre + 60 * s[1],
                b.below * np.exp(s[2]),
                b.above * np.exp(s[3]),
            )
            for b, s in zip(spec.bands, step[1:].reshape(-1, 4), strict=True)
        ]
        return Ink(spec.name, spec.residual * np.exp(step[0]), bands)

    def misfit(step: Array) -> Array:
        return np.concatenate([to_lab(reflectance(moved(step), paper)) - target, 4 * step])

    return moved(least_squares(misfit, np.zeros(1 + 4 * len(spec.bands))).x)


def substrate(level: float, edge_nm: float, brightener: float, yellowing: float) -> Array:
    """A level reflectance that falls off in the violet, plus a brightener's emission."""
    edge = 0.3 + 0.7 / (1 + np.exp((edge_nm - NM) / 8))
    emission = brightener * np.exp(-(((NM - 436) / np.where(NM < 436, 18, 52)) ** 2))
    tint = 1 - yellowing * np.exp((380 - NM) / 90)
    return np.asarray(level * edge * tint + emission, dtype=np.float64)


# S of a solid at 550 nm. Yellow and orange pigments are the coarser ones.
SCATTERING = {"White": 9.0, "Yellow": 0.9, "Orange": 0.7, "Black": 0.02}
CLEAR_SCATTERING = 0.08
# Saunderson's k2.
INTERNAL = 0.6


def layer(absorption: Array, scattering: Array, ground: Array) -> Array:
    """Kubelka's hyperbolic solution, under a surface that reflects only on its inside."""
    inside = ground / (1 - INTERNAL + INTERNAL * ground)
    a = 1 + absorption / scattering
    b = np.sqrt(a**2 - 1)
    b_coth = b / np.tanh(b * scattering)
    body = (1 - inside * (a - b_coth)) / (a - inside + b_coth)
    return np.asarray((1 - INTERNAL) * body / (1 - INTERNAL * body), dtype=np.float64)


def write_drawdowns(path: Path, solids: dict[str, Array], paper: Array) -> None:
    """A white, and inks about as dense as `solids` are on `paper`, on a contrast card."""
    grounds = {"white": substrate(0.86, 380, 0.0, 0.05), "black": np.full_like(NM, 0.012)}
    # Titanium dioxide absorbs below 410 nm.
    absorptions = {"White": 0.012 + 2.5 / (1 + np.exp((NM - 392) / 5))}
    for name, solid in solids.items():
        on_paper, bare = (r / (1 - INTERNAL + INTERNAL * r) for r in (solid, paper))
        absorptions[name] = 0.002 + np.log(bare / on_paper) * (0.5 + SCATTERING.get(name, 0.0))
    rows = [
        ["Substrate", under, *(f"{r:.5f}" for r in ground)] for under, ground in grounds.items()
    ]
    for name, absorption in absorptions.items():
        scattering = SCATTERING.get(name, CLEAR_SCATTERING) * (550 / NM) ** 0.7
        for under, ground in grounds.items():
            rows.append([name, under, *(f"{r:.5f}" for r in layer(absorption, scattering, ground))])
    header = ["name", "background", *(f"{nm:.0f}" for nm in NM), "origin"]
    write(path, header, ([*row, "modelled"] for row in rows))


def write(path: Path, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_spectra(path: Path, spectra: dict[str, Array], origin: str = "modelled") -> None:
    rows = ([name, *(f"{r:.4f}" for r in values), origin] for name, values in spectra.items())
    write(path, ["name", *(f"{nm:.0f}" for nm in NM), "origin"], rows)


def write_cie_tables(folder: Path) -> None:
    cmfs = [colour.MSDS_CMFS[name] for name in OBSERVERS]
    write(
        folder / "observers.csv",
        ["nm", "x2", "y2", "z2", "x10", "y10", "z10"],
        ([nm, *(f"{v:.7g}" for cmf in cmfs for v in cmf[nm])] for nm in range(360, 781)),
    )
    steps = np.arange(360, 781, 5)
    lights = [colour.SDS_ILLUMINANTS[name] for name in ILLUMINANTS]
    columns = [np.interp(steps, light.wavelengths, light.values) for light in lights]
    write(
        folder / "illuminants.csv",
        ["nm", *(name.replace("FL", "F") for name in ILLUMINANTS)],
        ([nm, *(f"{column[i]:.6g}" for column in columns)] for i, nm in enumerate(steps)),
    )


def write_targets(folder: Path) -> None:
    pointer = colour.models.DATA_POINTER_GAMUT_VOLUME
    write(folder / "pointer.csv", ["L", "C", "h"], ([f"{v:g}" for v in row] for row in pointer))
    chart = colour.SDS_COLOURCHECKERS["BabelColor Average"]
    write_spectra(
        folder / "colorchecker.csv",
        {name.split(" (")[0]: np.asarray(patch[NM]) for name, patch in chart.items()},
        "measured",
    )


def write_example(path: Path, spectra: dict[str, Array]) -> None:
    """Some of the spectra, the way a European spreadsheet saves them: in columns, in percent."""
    chosen = dict(list(spectra.items())[:8] + list(spectra.items())[13::2])
    rows = [
        ["Example drawdowns: modelled spectra, reflectance in percent"],
        ["Wavelength", *chosen],
        ["Origin", *["modelled"] * len(chosen)],
        *(
            [f"{nm:.0f}", *(f"{100 * s[band]:.2f}".replace(".", ",") for s in chosen.values())]
            for band, nm in enumerate(NM)
        ),
    ]
    path.write_text("".join(";".join(row) + "\n" for row in rows), encoding="utf-8")


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    write_cie_tables(folder)
    write_targets(folder)
    papers = {
        "Coated": substrate(0.875, 403, 0.115, 0.0),
        "Uncoated": substrate(0.87, 400, 0.07, 0.0),
        "Newsprint": substrate(0.66, 402, 0.0, 0.3),
        "Kraft": 0.09 + 0.33 / (1 + np.exp((575 - NM) / 62)),
        "Black": np.full_like(NM, 0.04),
    }
    write_spectra(folder / "substrates.csv", papers)
    coated = papers["Coated"]
    inks = {spec.name: reflectance(fitted(spec, coated), coated) for spec in INKS}
    write_spectra(folder / "inks.csv", inks)
    write_drawdowns(folder / "opaque.csv", dict(list(inks.items())[:7]), coated)
    write_example(folder / "drawdowns.csv", {"Paper": coated} | inks)


if __name__ == "__main__":
    main()
