"""Print as JSON two spectra's metamerism and the second's inconstancy, by colour-science."""

import json
import sys

import colour

OBSERVER = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"]


def xyz(values, light):
    spectrum = colour.SpectralDistribution(values, colour.SpectralShape(380, 730, 10))
    return colour.sd_to_XYZ(spectrum, OBSERVER, colour.SDS_ILLUMINANTS[light]) / 100


def white(light):
    return xyz([1.0] * 36, light)


def lab(tristimulus, light):
    return colour.XYZ_to_Lab(tristimulus, colour.XYZ_to_xy(white(light)))


def seen(values, light):
    return lab(xyz(values, light), light)


target, sample = (json.loads(text) for text in sys.argv[1:])
corrected = seen(sample, "A") + seen(target, "D50") - seen(sample, "D50")
adapted = colour.adaptation.chromatic_adaptation_VonKries(
    xyz(sample, "A"), white("A"), white("D50"), "CAT02"
)
pairs = [(seen(target, "A"), corrected), (seen(sample, "D50"), lab(adapted, "D50"))]
print(json.dumps([float(colour.delta_E(*pair, method="CIE 2000")) for pair in pairs]))
