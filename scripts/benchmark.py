#!/usr/bin/env python3
"""Run the benchmarks and print the tables of docs/performance.md.

Needs `gmt` and `ogr2ogr` on the PATH and `pip install -r scripts/requirements-benchmark.txt`. The tables
go to standard output, and every time behind them goes to standard error.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks import (
    against_peers,
    arcs,
    bands,
    concentric,
    formats,
    networks,
    obstacles,
    scaling,
    sizes,
    sweeps,
)
from benchmarks.bench import ROOT, Bench
from benchmarks.tables import Table, replace_table

PAGE = ROOT / "docs/performance.md"
SECTIONS: dict[str, Callable[[Bench], Table]] = {
    "gmt": against_peers.gmt,
    "solvers": against_peers.solvers,
    "ransac": against_peers.ransac,
    "arcs": arcs.against_scipy,
    "arc-growth": arcs.growth,
    "obstacles": obstacles.against_none,
    "sweeps": sweeps.against_solves,
    "networks": networks.coverage,
    "weber": networks.weber,
    "bands": bands.capped,
    "concentric": concentric.against_one_circle,
    "times": sizes.times,
    "formats": formats.formats,
    "threads": scaling.threads,
    "projection": scaling.projection,
    "memory": sizes.memory,
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--girdle", type=Path, help="the program to time; by default it is built")
    parser.add_argument("--data", type=Path, default=ROOT / "target/benchmark", help="where inputs are kept")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--update", action="store_true", help="also put the tables into docs/performance.md")
    mode.add_argument(
        "--trial", action="store_true", help="only see that all works: small inputs, debug build"
    )
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    return options


def main() -> None:
    options = parse_options()
    profile, folder = ("dev", "debug") if options.trial else ("release", "release")
    if options.girdle is None:
        subprocess.run(["cargo", "build", "--locked", "--profile", profile], cwd=ROOT, check=True)
    girdle = options.girdle or ROOT / "target" / folder / "girdle"
    options.data.mkdir(parents=True, exist_ok=True)
    bench = Bench(girdle.resolve(), options.data.resolve(), options.trial)
    for name in options.sections or SECTIONS:
        start = time.perf_counter()
        try:
            table = SECTIONS[name](bench)
        except FileNotFoundError as missing:
            print(f"{name} is left out, for lack of {missing.filename or missing}", file=sys.stderr)
            continue
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
        print(f"<!-- {name} -->\n\n{table}", flush=True)
        if options.update:
            PAGE.write_text(replace_table(PAGE.read_text("utf-8"), name, table), "utf-8")


if __name__ == "__main__":
    main()
