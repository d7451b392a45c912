#!/usr/bin/env python3
"""Have GDAL validate GeoPackages, and GEOS check the corridors in them and in GeoJSON.

Needs `pip install geopandas`, and GDAL's own Python modules, which Debian's gdal-bin brings.
"""

import argparse
import json
import random
import subprocess
import tempfile
from pathlib import Path

import geopandas
import shapely

from readback import conclude

VALIDATOR = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_gpkg", "--extra", "--warning-as-error"]
TYPES = ["row: Integer64", "distance: Real", "covered: Integer(Boolean)", "code: String", 'ID["EPSG",4326]']

# Each is scored. A ring has one place for both ends.
CASES = {
    "across the antimeridian": "--from 10,170 --to -20,-160 --within 9deg",
    "along the antimeridian": "--from 10,180 --to 50,180 --within 9deg",
    "edge on the antimeridian": "--center 0,170 --radius 0 --within 10deg",
    "over a pole": "--from 60,0 --to 60,180 --within 8deg",
    "from a pole": "--from -90,0 --to -40,180 --within 12deg",
    "edge through a pole": "--from -80,0 --to -80,0 --center -70,0 --within 10deg",
    "round a pole": "--from 70,0 --to 70,0 --center 90,0 --within 5deg",
    "ends that overlap": "--from 70,0 --to 70,-20 --through 70,170 --within 5deg",
    "both poles": "--center 0,90 --circle great --within 7deg",
    "all but a cap": "--center 0,0 --radius 0 --within 170deg",
    "everything": "--from 0,0 --to 0,100 --within 200deg",
    "a metre wide": "--from 40,179 --to 41,-179 --within 1m",
    "a yard at a pole": "--from 89.99999,0 --to 89.99999,170 --within 0.5m",
    "a quantile": "--center 30,180 --radius 50deg --objective quantile --share 20%",
}
OTHERS = {
    "points and lines": "solve --circles 3 --circle great --max-length 1km --objective coverage --within 1km",
    "another sphere": "solve --sphere-radius 1737km --circle great --within 90km",
    "a sweep": "sweep --radius 0 --objective coverage --within 900km,3000km",
}


def write_facilities(path: Path) -> Path:
    chance = random.Random(1)
    rows = [f"{chance.uniform(-89.9, 89.9)},{chance.uniform(-179.9, 179.9)},{row:05}" for row in range(300)]
    path.write_text("\n".join(["lat,lon,code", *rows]))
    return path


def fault_in_file(package: Path) -> str | None:
    verdict = subprocess.run([*VALIDATOR, package], capture_output=True, text=True, check=False)
    return verdict.stdout + verdict.stderr or (f"exit {verdict.returncode}" if verdict.returncode else None)


def fault_in_layers(package: Path, collection: Path) -> str | None:
    [corridor] = geopandas.read_file(package, layer="corridor").geometry
    twin = shapely.geometry.shape(json.loads(collection.read_text())["features"][-1]["geometry"])
    facilities = geopandas.read_file(package, layer="facilities")
    if not corridor.is_valid:
        return str(shapely.is_valid_reason(corridor))
    if shapely.get_coordinates(twin).tolist() != shapely.get_coordinates(corridor).tolist():
        return "GeoJSON has another corridor"
    if not all(polygon.exterior.is_ccw for polygon in corridor.geoms):
        return "an outline is clockwise"
    if not shapely.box(-180, -90, 180, 90).covers(corridor):
        return "the corridor leaves the map"
    if facilities.within(corridor).tolist() != facilities.covered.tolist():
        return "the corridor does not hold just the covered facilities"
    return None if facilities.code[7] == "00007" else "a kept column is no longer its text"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the girdle program")
    binary, outcomes = parser.parse_args().binary.resolve(), list[tuple[str, str | None]]()
    with tempfile.TemporaryDirectory() as directory:
        facilities = write_facilities(Path(directory) / "in.csv")
        package, collection = facilities.with_suffix(".gpkg"), facilities.with_suffix(".geojson")

        def write(line: str, target: Path) -> None:
            command = [binary, *line.split(), facilities, "--keep=code", "--quiet", f"--output={target}"]
            subprocess.run(list(map(str, command)), check=True, capture_output=True)

        for name, options in CASES.items():
            for target in [package, collection]:
                write(f"evaluate {options}", target)
            outcomes.append((name, fault_in_layers(package, collection) or fault_in_file(package)))
        listing = subprocess.run(
            ["ogrinfo", "-so", package, "facilities"], capture_output=True, text=True, check=True
        )
        missing = [each for each in TYPES if each not in listing.stdout]
        outcomes.append(("types", listing.stderr or (f"GDAL does not list {missing}" if missing else None)))
        for name, line in OTHERS.items():
            write(line, package)
            outcomes.append((name, fault_in_file(package)))
    conclude(outcomes)


if __name__ == "__main__":
    main()
