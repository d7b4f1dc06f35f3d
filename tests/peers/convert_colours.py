"""Convert rows of JSON through an ICC profile with Little CMS.

Usage: PROFILE to-lab|to-inks|srgb-to-inks FILE [INTENT]. Inks are in percent, and sRGB runs to 255.
The intent is absolute, relative or perceptual, and by default the first.
"""

import ctypes
import json
import sys
from pathlib import Path

INTENTS = {"perceptual": 0, "relative": 1, "absolute": 3}
NO_OPTIMIZATION = 0x0100
# As TYPE_Lab_DBL; and 16 bits a channel, in any colour space.
LAB_DOUBLES = 1 << 22 | 10 << 16 | 3 << 3
FULL = 65535

path, direction, rows_file, intent = [*sys.argv[1:], "absolute"][:4]
lcms = ctypes.CDLL("liblcms2.so.2")
for function in (
    lcms.cmsOpenProfileFromFile,
    lcms.cmsCreateLab4Profile,
    lcms.cmsCreate_sRGBProfile,
    lcms.cmsCreateTransform,
):
    function.restype = ctypes.c_void_p
profile = ctypes.c_void_p(lcms.cmsOpenProfileFromFile(path.encode(), b"r"))
if not profile:
    sys.exit("Little CMS refuses the profile")
inks = lcms.cmsChannelsOf(lcms.cmsGetColorSpace(profile))
device = (profile, inks << 3 | 2)
lab = (ctypes.c_void_p(lcms.cmsCreateLab4Profile(None)), LAB_DOUBLES)
srgb = (ctypes.c_void_p(lcms.cmsCreate_sRGBProfile()), 3 << 3 | 2)
ends = {"to-lab": (*device, *lab), "to-inks": (*lab, *device), "srgb-to-inks": (*srgb, *device)}[
    direction
]
transform = ctypes.c_void_p(lcms.cmsCreateTransform(*ends, INTENTS[intent], NO_OPTIMIZATION))
if not transform:
    sys.exit("Little CMS makes no transform of it")


def converted(row):
    amounts, colour = (ctypes.c_uint16 * inks)(), (ctypes.c_double * 3)()
    if direction == "to-lab":
        amounts[:] = [round(percent * FULL / 100) for percent in row]
        lcms.cmsDoTransform(transform, amounts, colour, 1)
        return list(colour)
    if direction == "srgb-to-inks":
        colour = (ctypes.c_uint16 * 3)(*[round(value * FULL / 255) for value in row])
    else:
        colour[:] = row
    lcms.cmsDoTransform(transform, colour, amounts, 1)
    return [100 * amount / FULL for amount in amounts]


print(json.dumps([converted(row) for row in json.loads(Path(rows_file).read_text())]))
