"""Chooses six of the built-in, modelled inks for a press, and plots them beside CMYK."""

import matplotlib.pyplot as plt
import numpy as np

import inkset

library = inkset.InkSet.open("library", process="coated", ink_limit=300)
found = inkset.optimize(library, size=6, require="Black")
print(found)
best = found.sets[0].set
cmyk = library.select(["Cyan", "Magenta", "Yellow", "Black"])

figure, (spectra, plane) = plt.subplots(1, 2, figsize=(11, 5), layout="constrained")

# One solid in each row.
predictor = inkset.Predictor(best, space="lab")
spectra.plot(
    predictor.wavelengths, predictor.reflectance(100 * np.eye(len(best))).T, label=best.inks
)
spectra.set(xlabel="Wavelength (nm)", ylabel="Reflectance", title="The six solids")
spectra.legend()

for name, inks in [("The best six", best), ("CMYK", cmyk)]:
    gamut = inkset.gamut(inks, space="lab")
    points = gamut.boundary.points
    near = points[np.abs(points[:, 0] - 50) < 1]
    plane.plot(near[:, 1], near[:, 2], ".", markersize=3, label=f"{name}: {gamut.volume:,.0f}")
plane.set(xlabel="a*", ylabel="b*", title="The boundary at L* 50", aspect="equal")
plane.legend()

figure.savefig("slices.png")
