"""Convert rows of JSON through an ICC profile with Little CMS, absolute colorimetric.

Usage: PROFILE to-lab|to-inks FILE. Inks are in percent.
"""

import ctypes
import json
import sys
from pathlib import Path

ABSOLUTE_COLORIMETRIC = 3
NO_OPTIMIZATION = 0x0100
# As TYPE_Lab_DBL; and 16 bits a channel, in any colour space.
LAB_DOUBLES = 1 << 22 | 10 << 16 | 3 << 3
FULL = 65535

path, direction, rows_file = sys.argv[1:]
lcms = ctypes.CDLL("liblcms2.so.2")
for function in (lcms.cmsOpenProfileFromFile, lcms.cmsCreateLab4Profile, lcms.cmsCreateTransform):
    function.restype = ctypes.c_void_p
profile = ctypes.c_void_p(lcms.cmsOpenProfileFromFile(path.encode(), b"r"))
if not profile:
    sys.exit("Little CMS refuses the profile")
inks = lcms.cmsChannelsOf(lcms.cmsGetColorSpace(profile))
device = (profile, inks << 3 | 2)
lab = (ctypes.c_void_p(lcms.cmsCreateLab4Profile(None)), LAB_DOUBLES)
ends = (*device, *lab) if direction == "to-lab" else (*lab, *device)
transform = ctypes.c_void_p(lcms.cmsCreateTransform(*ends, ABSOLUTE_COLORIMETRIC, NO_OPTIMIZATION))
if not transform:
    sys.exit("Little CMS makes no transform of it")


def converted(row):
    amounts, colour = (ctypes.c_uint16 * inks)(), (ctypes.c_double * 3)()
    if direction == "to-lab":
        amounts[:] = [round(percent * FULL / 100) for percent in row]
        lcms.cmsDoTransform(transform, amounts, colour, 1)
        return list(colour)
    colour[:] = row
    lcms.cmsDoTransform(transform, colour, amounts, 1)
    return [100 * amount / FULL for amount in amounts]


print(json.dumps([converted(row) for row in json.loads(Path(rows_file).read_text())]))
