#!/usr/bin/env python3
"""Compare projected coordinate systems with PROJ: all of EPSG's, or a seeded sample.

Each is given by its code, a .prj, a GeoPackage and GeoParquet. Each reading must be within 10 m of a
published transformation, or be refused, or have a warning whose stated error is true.
"""

import argparse
import random
import re
import sqlite3
import struct
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cache
from math import isfinite
from pathlib import Path

from pyproj import CRS, Geod, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

from readback import Reading, conclude, read, write_geoparquet

TOLERANCE_METRES = 10
# These were once misread, so a sample has them too.
HARD = [2065, 3167, 3398, 3812, 3844, 3906, 6991, 8044, 9311, 27572, 31281]

Place = tuple[float, float]


def write_shapefile(path: Path, places: list[Place], definition: str) -> Path:
    shapes = b"".join(
        struct.pack(">2i", number, 10) + struct.pack("<i2d", 1, *place)
        for number, place in enumerate(places, 1)
    )
    path.write_bytes(
        struct.pack(">i20xi", 9994, 50 + len(shapes) // 2) + struct.pack("<2i64x", 1000, 1) + shapes
    )
    path.with_suffix(".prj").write_text(definition, encoding="utf-8")
    return path


def write_geopackage(path: Path, places: list[Place], system: CRS) -> Path:
    """It has no code, which would be preferred to the definition."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript("""
            CREATE TABLE gpkg_contents AS SELECT 'sites' table_name, 'features' data_type;
            CREATE TABLE gpkg_geometry_columns AS SELECT 'sites' table_name, 'geom' column_name, 1 srs_id;
            CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition);
            CREATE TABLE sites (geom);
        """)
        definition = system.to_wkt("WKT1_GDAL")
        database.execute("INSERT INTO gpkg_spatial_ref_sys VALUES ('', 1, 'NONE', 1, ?)", [definition])
        points = [[struct.pack("<2s2BiBI2d", b"GP", 0, 1, 1, 1, 1, *place)] for place in places]
        database.executemany("INSERT INTO sites VALUES (?)", points)
        database.commit()
        path.write_bytes(database.serialize())
    return path


def readings(girdle: Path, folder: Path, code: str, places: list[Place]) -> Iterator[tuple[str, Reading]]:
    system, table = CRS(code), folder / "sites.csv"
    table.write_text("easting,northing\n" + "".join(f"{x!r},{y!r}\n" for x, y in places))
    writers: dict[str, Callable[[], Path]] = {
        "code": lambda: table,
        ".prj": lambda: write_shapefile(table.with_suffix(".shp"), places, system.to_wkt("WKT1_ESRI")),
        "GeoPackage": lambda: write_geopackage(table.with_suffix(".gpkg"), places, system),
        "GeoParquet": lambda: write_geoparquet(table.with_suffix(".parquet"), places, system.to_json_dict()),
    }
    for spelling, write in writers.items():
        try:
            file = write()
        except CRSError:
            continue  # The older text has no words for this system.
        yield spelling, read(girdle, file, f"--crs={code}" if file == table else "--weight=none")


@cache
def shifts(geographic: CRS) -> list[Transformer]:
    """The published ones that need no grid, to WGS 84 or else to ETRS89. With none, PROJ leaves the angles."""
    with warnings.catch_warnings(action="ignore"):
        groups = [TransformerGroup(geographic, to, always_xy=True).transformers for to in [4326, 4258]]
    published = ([each for each in group if "Ballpark" not in each.description] for group in groups)
    return next(filter(None, published), list(groups[0]))


def places_in(system: CRS) -> tuple[list[Place], list[list[Place]]]:
    """Three places across a system's area, and where each may be on WGS 84."""
    west, south, east, north = system.area_of_use.bounds
    east += 360 * (east < west)
    degrees = [(west + share * (east - west), south + share * (north - south)) for share in (0.3, 0.5, 0.7)]
    base = system.geodetic_crs
    to_base, to_grid = shifts(base)[0], Transformer.from_crs(base, system, always_xy=True)
    places = [to_grid.transform(*to_base.transform(*each, direction="INVERSE")) for each in degrees]
    places = [(x + 1, y + 1) for x, y in places if isfinite(x + y)]
    angles = [to_grid.transform(*place, direction="INVERSE") for place in places]
    return places, [[shift.transform(*each) for shift in shifts(base)] for each in angles]


def judge(reading: Reading, expected: list[list[Place]]) -> tuple[str, str | None]:
    """What became of a system, and the fault if that is one."""
    if reading.code:
        return (
            "refused",
            None if reading.code == 2 and "coordinate system" in reading.messages else reading.messages,
        )
    distance = Geod(ellps="WGS84").inv
    error = max(
        min(distance(row.lon, row.lat, *place)[2] for place in places if isfinite(sum(place)))
        for row, places in zip(reading.rows, expected, strict=True)
    )
    stated = re.search(r"warning: .* off by up to (\d+) (k?)m", reading.messages)
    allowed = int(stated[1]) * (1000 if stated[2] else 1) if stated else TOLERANCE_METRES
    return "warned" if stated else "converted", f"off by {error:.0f} m" if error > allowed else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("girdle", type=Path)
    parser.add_argument("codes", nargs="*", help="only these")
    parser.add_argument("--authority", choices=["EPSG", "ESRI"], default="EPSG")
    parser.add_argument("--sample", type=int, help="so many systems, and not all")
    parser.add_argument("--verbose", action="store_true", help="say what became of each")
    args = parser.parse_args()
    codes = args.codes or sorted(
        {about.code for about in query_crs_info(args.authority, PJType.PROJECTED_CRS)}
    )
    if args.sample:
        codes = random.Random(1).sample(codes, args.sample) + (HARD if args.authority == "EPSG" else [])
    outcomes, counts = [], Counter[tuple[str, str]]()
    with tempfile.TemporaryDirectory() as folder:
        for code in (f"{args.authority}:{number}" for number in codes):
            try:
                places, expected = places_in(CRS(code))
            except (ProjError, IndexError):
                places = []
            if not places:
                counts["any", "not converted by PROJ"] += 1
                continue
            for spelling, reading in readings(args.girdle, Path(folder), code, places):
                outcome, fault = judge(reading, expected)
                counts[spelling, outcome] += 1
                outcomes.append((f"{code}, by {spelling}", fault))
                if args.verbose:
                    print(code, spelling, outcome, fault, reading.messages.splitlines()[-1], flush=True)
    print(
        *(f"{spelling}: {count} {outcome}" for (spelling, outcome), count in sorted(counts.items())), sep="\n"
    )
    conclude(outcomes)


if __name__ == "__main__":
    main()
