#!/usr/bin/env python3
"""Write the definitions of Esri's codes, and of those that EPSG has withdrawn, from PROJ's database.

Girdle takes EPSG's current codes from a crate. No crate of a modest size has the others.
"""

import gzip
import re
from pathlib import Path

from pyproj import CRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType

TARGET = Path(__file__).parents[1] / "crates/cli/src/input/crs/codes.txt.gz"
KINDS = [PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.PROJECTED_CRS, PJType.COMPOUND_CRS]
# EPSG has withdrawn these since PROJ's database was made.
LATELY_WITHDRAWN = ["8948", "8949", "8950", "8951"]


def main() -> None:
    lines: dict[int, str] = {}
    for authority in ["EPSG", "ESRI"]:
        for about in query_crs_info(authority, KINDS, allow_deprecated=True):
            if about.deprecated or authority == "ESRI" or about.code in LATELY_WITHDRAWN:
                text = CRS.from_authority(authority, about.code).to_wkt("WKT2_2019")
                # Its area and its remarks come last, and would double the size.
                lines.setdefault(int(about.code), re.sub(r",USAGE\[.*", "]", text, flags=re.DOTALL))
    text = "".join(f"{code} {definition}\n" for code, definition in sorted(lines.items()))
    TARGET.write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
