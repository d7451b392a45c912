#!/usr/bin/env python3
"""Write the land and the borders in crates/cli/assets from Natural Earth, as packaged in world-atlas 2.0.2.

npm pack world-atlas@2.0.2 && scripts/coastlines.py world-atlas-2.0.2.tgz

crates/cli/assets/README.md describes the format.
"""

import argparse
import json
import math
import struct
import tarfile
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

ASSETS = Path(__file__).resolve().parent.parent / "crates" / "cli" / "assets"
STEPS_PER_DEGREE = 32768 / 180
LONGEST_STEP = STEPS_PER_DEGREE / 2

Position = tuple[int, int]
Vector = tuple[float, ...]


def quantise(lon: float, lat: float) -> Position:
    """Longitude and latitude in steps. Longitude 180 wraps to -180."""
    return (round(lon * STEPS_PER_DEGREE) + 32768) % 65536 - 32768, round(lat * STEPS_PER_DEGREE)


def vector(position: Position) -> Vector:
    """The unit vector of a position."""
    lon, lat = (math.radians(steps / STEPS_PER_DEGREE) for steps in position)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def arcs_of(topology: dict[str, Any]) -> list[list[Position]]:
    """The lines that a TopoJSON topology is made of."""
    (lon_step, lat_step), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = []
    for deltas in topology["arcs"]:
        columns, rows = (accumulate(axis) for axis in zip(*deltas, strict=True))
        arcs.append(
            [quantise(west + x * lon_step, south + y * lat_step) for x, y in zip(columns, rows, strict=True)]
        )
    return arcs


def rings(topology: dict[str, Any]) -> Iterator[list[Position]]:
    """Every ring of the land, without repeated positions."""
    arcs = arcs_of(topology)
    for geometry in topology["objects"]["land"]["geometries"]:
        for polygon in geometry["arcs"]:
            for indices in polygon:
                ring = [at for index in indices for at in (arcs[index] if index >= 0 else arcs[~index][::-1])]
                ring = [at for place, at in enumerate(ring) if at != ring[place - 1]]
                # The source closes Antarctica with a ring round the pole, which is not a coast.
                if len(ring) >= 3 and max(lat for _, lat in ring) > -89 * STEPS_PER_DEGREE:
                    yield ring


def borders(topology: dict[str, Any]) -> Iterator[list[Position]]:
    """Every line that two countries share, in steps that are short enough to be drawn straight."""
    arcs, countries = arcs_of(topology), Counter[int]()
    for country in topology["objects"]["countries"]["geometries"]:
        polygons = [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]
        countries.update({max(index, ~index) for polygon in polygons for ring in polygon for index in ring})
    for arc in (arcs[index] for index in sorted(countries) if countries[index] > 1):
        line = arc[:1]
        for (x, y), (next_x, next_y) in pairwise(arc):
            steps = math.ceil(math.hypot(next_x - x, next_y - y) / LONGEST_STEP)
            shares = (step / steps for step in range(1, steps + 1))
            line += [(round(x + share * (next_x - x)), round(y + share * (next_y - y))) for share in shares]
        if len(line) > 1:
            yield line


def encode(ring: list[Position]) -> bytes:
    """A ring's or a line's count, its bounding cap, and its positions anticlockwise."""
    points = [vector(position) for position in ring]
    x, y, z = ((min(axis) + max(axis)) / 2 for axis in zip(*points, strict=True))
    center = quantise(math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y))))
    radius = 2 * math.asin(max(math.dist(vector(center), point) for point in points) / 2)
    turning = sum(
        x * (a[1] * b[2] - a[2] * b[1]) + y * (a[2] * b[0] - a[0] * b[2]) + z * (a[0] * b[1] - a[1] * b[0])
        for a, b in zip(points, points[1:] + points[:1], strict=True)
    )
    size = len(ring), math.ceil(math.degrees(radius) * STEPS_PER_DEGREE)
    return b"".join(
        struct.pack("<2h", *pair) for pair in [size, center, *(ring if turning > 0 else ring[::-1])]
    )


def main() -> None:
    """Write the land at both levels of detail, and the borders."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("package", type=Path, help="the world-atlas tarball")
    with tarfile.open(parser.parse_args().package) as package:
        for name, target, lines in [
            ("land-110m", "land-110m", rings),
            ("land-50m", "land-50m", rings),
            ("countries-50m", "borders-50m", borders),
        ]:
            source = package.extractfile(f"package/{name}.json")
            if source is None:
                parser.error(f"the package has no file {name}.json")
            size = (ASSETS / f"{target}.bin").write_bytes(b"".join(map(encode, lines(json.load(source)))))
            print(f"wrote {size:,} bytes to {target}.bin")


if __name__ == "__main__":
    main()
