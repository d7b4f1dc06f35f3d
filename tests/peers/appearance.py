"""Print as JSON the colour of a file's first spectrum, as colour-science computes it."""

import json
import sys
from pathlib import Path

import colour
import numpy as np

path, light, degrees, la, yb, surround = sys.argv[1:]
observer = "CIE 1931 2 Degree" if degrees == "2" else "CIE 1964 10 Degree"


def to_xyz(values):
    return colour.sd_to_XYZ(
        colour.SpectralDistribution(values, colour.SpectralShape(380, 730, 10)),
        colour.MSDS_CMFS[f"{observer} Standard Observer"],
        colour.SDS_ILLUMINANTS[light.replace("F", "FL")],
    )


cells = Path(path).read_text(encoding="utf-8").splitlines()[1].split(",")
xyz, white = to_xyz(np.array(cells[1:37], dtype=float)), to_xyz(np.ones(36))
conditions = colour.VIEWING_CONDITIONS_CIECAM02[surround]
cam = colour.XYZ_to_CIECAM02(xyz, white, float(la), float(yb), conditions)
found = {
    "xyz": xyz,
    "lab": colour.XYZ_to_Lab(xyz / 100, colour.XYZ_to_xy(white)),
    "jab": [cam.J, cam.C * np.cos(np.radians(cam.h)), cam.C * np.sin(np.radians(cam.h))],
    "ucs": colour.JMh_CIECAM02_to_CAM02UCS([cam.J, cam.M, cam.h]),
}
print(json.dumps({space: [float(v) for v in values] for space, values in found.items()}))
