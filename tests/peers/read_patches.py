"""Print as JSON the amounts that Little CMS finds in a CGATS file, or colour-cxf in a CxF file."""

import ctypes
import json
import sys
from pathlib import Path

import colour_cxf


def read_cgats(path):
    lcms = ctypes.CDLL("liblcms2.so.2")
    lcms.cmsIT8LoadFromFile.restype = ctypes.c_void_p
    lcms.cmsIT8GetPropertyDbl.restype = lcms.cmsIT8GetDataRowColDbl.restype = ctypes.c_double
    table = ctypes.c_void_p(lcms.cmsIT8LoadFromFile(None, path.encode()))
    if not table:
        sys.exit("Little CMS refuses the file")
    rows = int(lcms.cmsIT8GetPropertyDbl(table, b"NUMBER_OF_SETS"))
    names = ctypes.POINTER(ctypes.c_char_p)()
    count = lcms.cmsIT8EnumDataFormat(table, ctypes.byref(names))
    columns = [column for column in range(count) if b"CLR_" in names[column]]
    amounts = [[lcms.cmsIT8GetDataRowColDbl(table, row, c) for c in columns] for row in range(rows)]
    return {"amounts": amounts}


def read_cxf(path):
    objects = colour_cxf.read_cxf(Path(path).read_bytes()).resources.object_collection.object_value
    spots = [patch.device_color_values.choice[0].spot_color for patch in objects]
    amounts = [[spot.percentage for spot in patch] for patch in spots]
    return {"amounts": amounts, "inks": [spot.name for spot in spots[0]]}


print(json.dumps((read_cxf if sys.argv[1].endswith(".cxf") else read_cgats)(sys.argv[1])))
