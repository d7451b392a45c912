#!/usr/bin/env python3
"""Time the loading of a clean CSV: against `gmt fitcircle -L2`, and up to ten million rows.

`girdle evaluate` is timed as a whole process, so its figure includes scoring one circle.
"""

import argparse
import json
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MILLION = 1_000_000


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_mib: float


def append_rows(path: Path, count: int, generator: random.Random) -> None:
    """Add points that are uniform on the sphere, longitude first as GMT expects."""
    with path.open("a") as file:
        for _ in range(count):
            latitude = math.degrees(math.asin(generator.uniform(-1, 1)))
            file.write(f"{generator.uniform(-180, 180):.6f},{latitude:.6f}\n")


def run(command: list[str], directory: Path) -> tuple[Cost, bytes]:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=directory) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)} exited with {process.returncode}")
    units_per_mib = 2**20 if sys.platform == "darwin" else 2**10
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Cost(seconds, cpu_seconds, usage.ru_maxrss / units_per_mib), output


def load(girdle: Path, path: Path, rows: int) -> Cost:
    flags = ["--center", "10,20", "--radius", "30deg", "--format", "json", "--quiet"]
    cost, output = run([str(girdle), "evaluate", str(path), *flags], path.parent)
    if (found := json.loads(output)["facilities"]) != rows:
        sys.exit(f"girdle read {found} rows, not {rows}")
    return cost


def fit_with_gmt(path: Path) -> Cost:
    return run(["gmt", "fitcircle", str(path), "-L2", "-hi1"], path.parent)[0]


def median(costs: list[Cost]) -> Cost:
    return Cost(
        statistics.median(cost.seconds for cost in costs),
        statistics.median(cost.cpu_seconds for cost in costs),
        statistics.median(cost.peak_mib for cost in costs),
    )


def report(label: str, cost: Cost, base: Cost, scale: int = 1) -> None:
    print(
        f"{label:<28} {cost.seconds:8.3f} {cost.cpu_seconds:8.3f} {cost.peak_mib:9.0f}"
        f" {cost.seconds / scale / base.seconds:11.2f}"
        f" {cost.cpu_seconds / scale / base.cpu_seconds:10.2f}"
        f" {cost.peak_mib / scale / base.peak_mib:13.2f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--girdle", type=Path, default=Path("target/release/girdle"))
    parser.add_argument("--runs", type=int, default=5, help="runs for each median")
    parser.add_argument("--millions", type=int, nargs="*", default=[2, 5, 10])
    args = parser.parse_args()
    girdle = args.girdle.resolve()
    if not girdle.is_file() or shutil.which("gmt") is None:
        sys.exit("this needs `cargo build --release`, and gmt on the path")

    generator = random.Random(1)
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "points.csv")
        path.write_text("lon,lat\n")
        append_rows(path, MILLION, generator)
        # The two take turns, so that a busy spell slows both.
        turns = [(load(girdle, path, MILLION), fit_with_gmt(path)) for _ in range(args.runs)]
        ours, theirs = (median(list(costs)) for costs in zip(*turns, strict=True))
        print(f"{'':<28}   wall s    cpu s  peak MiB  wall ratio  cpu ratio  memory ratio")
        print("Against GMT, at a million rows")
        report("  gmt fitcircle -L2", theirs, theirs)
        report("  girdle evaluate", ours, theirs)

        print("For each row, against a million rows (1 is linear)")
        written = 1
        for millions in sorted(size for size in args.millions if size > 1):
            append_rows(path, (millions - written) * MILLION, generator)
            written = millions
            costs = [load(girdle, path, millions * MILLION) for _ in range(args.runs)]
            report(f"  {millions} million rows", median(costs), ours, millions)


if __name__ == "__main__":
    main()
