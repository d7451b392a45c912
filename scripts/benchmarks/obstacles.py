"""What obstacles cost a solve, and what their corners do."""

import json
import math
import random
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.running import in_child
from benchmarks.tables import Table

RESERVES = 100
CORNERS = [1000, 10_000]
PROBLEMS = {
    "minisum, great circle": "--circle=great",
    "minisum, any circle": "",
    "coverage, great circle": "--objective=coverage --within=10km --circle=great",
    "coverage, any circle": "--objective=coverage --within=10km",
    "minisum, straight 400 km": "--circle=great --max-length=400km",
    "minisum, any 400 km": "--max-length=400km",
    "coverage, straight 400 km": "--objective=coverage --within=10km --circle=great --max-length=400km",
    "coverage, any 400 km": "--objective=coverage --within=10km --max-length=400km",
}


def write_reserves(path: Path, corners: int) -> None:
    """They are 4 to 20 km across and strewn over Germany. More corners add finer waves to the same outlines."""
    features = []
    for number in range(RESERVES):
        draw = random.Random(number)
        lat, lon, radius = draw.uniform(48, 54), draw.uniform(7, 14), draw.uniform(2, 10) / 111.2
        waves = [(2**octave, draw.uniform(0, math.tau)) for octave in range(1, int(math.log2(corners)) - 1)]
        ring = []
        for angle in (math.tau * corner / corners for corner in range(corners)):
            away = radius * (1 + sum(0.4 / count * math.sin(count * angle + phase) for count, phase in waves))
            east = away * math.cos(angle) / math.cos(math.radians(lat))
            ring.append([round(lon + east, 8), round(lat + away * math.sin(angle), 8)])
        geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
        features.append({"type": "Feature", "properties": {"name": f"R{number}"}, "geometry": geometry})
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def against_none(bench: Bench) -> Table:
    towns = bench.country("Germany")
    table = Table([towns.title], ["no reserves", "with them, times that", "10,000 corners, times 1,000"])
    counts = [count // 100 for count in CORNERS] if bench.is_trial else CORNERS
    files = [bench.directory / f"reserves-{count}.geojson" for count in counts]
    for file, count in zip(files, counts, strict=True):
        in_child(write_reserves, file, count)
    for name, flags in PROBLEMS.items():
        options = [[], *([f"--avoid={file}"] for file in files)]
        free, coarse, fine = bench.time(
            *(bench.solve(towns, *flags.split(), *more, threads=1) for more in options)
        )
        table.add(
            name,
            f"{free.solving:.2g} s",
            coarse.solving / free.solving,
            fine.solving / coarse.solving,
        )
    return table
