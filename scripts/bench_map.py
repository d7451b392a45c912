#!/usr/bin/env python3
"""Compare writing a map of 10,000 facilities with solving them. The aim is at most five solves.

A solve is the result's `stats.seconds`, which leaves out starting and reading. A map is what `--map`
adds to the whole process, including the wait for the disk. Each time is the best of several runs.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FACILITIES = 10_000
MOST_SOLVES = 5
SHAPES = ["ring", "arc", "clusters", "uniform", "town"]
KINDS = ["svg", "html"]


def run(command: list[str]) -> tuple[float, float]:
    """The seconds that the process took, and that its solve took."""
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return time.perf_counter() - start, json.loads(output)["stats"]["seconds"]


def measure(binary: str, shape: str, repeats: int, directory: Path) -> tuple[float, list[float]]:
    """The seconds for a solve, and for each kind of map."""
    table = str(directory / f"{shape}.csv")
    subprocess.run([binary, "generate", shape, "--count", str(FACILITIES), "--output", table], check=True)
    solve = [binary, "solve", table, "--format", "json", "--quiet"]
    commands = [solve, *([*solve, "--map", str(directory / f"map.{kind}")] for kind in KINDS)]
    # Taking turns spreads any other load on the machine over all the commands.
    rounds = [[run(command) for command in commands] for _ in range(repeats)]
    plain, *mapped = (min(process for process, _ in runs) for runs in zip(*rounds, strict=True))
    return min(solving for runs in rounds for _, solving in runs), [seconds - plain for seconds in mapped]


def main() -> int:
    """Print a line for each shape."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", default="target/release/girdle", help="the girdle program")
    parser.add_argument("--repeats", type=int, default=30)
    options = parser.parse_args()
    print(f"{'shape':10}{'solve ms':>10}" + "".join(f"{kind + ' ms':>10}{'solves':>8}" for kind in KINDS))
    worst = 0.0
    with tempfile.TemporaryDirectory() as directory:
        for shape in SHAPES:
            solve, maps = measure(options.binary, shape, options.repeats, Path(directory))
            print(
                f"{shape:10}{1e3 * solve:10.2f}"
                + "".join(f"{1e3 * each:10.2f}{each / solve:8.2f}" for each in maps)
            )
            worst = max(worst, max(maps) / solve)
    print(f"the slowest map takes {worst:.2f} solves; the aim is at most {MOST_SOLVES}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
