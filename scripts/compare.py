#!/usr/bin/env python3
"""Prepare the data, time Girdle against its peers and against itself, and print a Markdown table.

Needs `gmt` on the PATH and `pip install -r scripts/requirements-compare.txt`. Every figure is a ratio
of times from this one run. The whole run takes about five minutes on two cores.
"""

import argparse
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from comparison import peers
from comparison.data import Data
from comparison.running import PROBLEMS, Girdle, Problem

GMT_BARS = {"towns": 1.0, "ring-1000000": 1.0, "uniform-100000": 5.0, "uniform-1000000": 15.0}
LONG_SOLVE_SECONDS = 0.5


@dataclass(frozen=True)
class Row:
    """One measurement against its bar. Values are in radians."""

    data: str
    problem: Problem
    against: str
    ours: float
    theirs: float
    figure: float
    bar: str
    is_met: bool
    values: tuple[float, float] | None = None

    def __str__(self) -> str:
        values = [f"{value:.10g}" for value in self.values] if self.values else ["", ""]
        times = [f"{1e3 * seconds:,.2f}" for seconds in (self.ours, self.theirs)]
        verdict = self.bar if self.is_met else f"{self.bar} **missed**"
        cells = [self.data, str(self.problem), self.against, *times, f"{self.figure:,.2f}", verdict, *values]
        return f"| {' | '.join(cells)} |"


def at_most(bar: float, ours: float, theirs: float) -> tuple[float, float, float, str, bool]:
    """Our time as a multiple of theirs."""
    return ours, theirs, ours / theirs, f"time ≤ {bar:g}", ours <= bar * theirs


def faster(bar: float, ours: float, theirs: float) -> tuple[float, float, float, str, bool]:
    """Their time as a multiple of ours."""
    return ours, theirs, theirs / ours, f"speed ≥ {bar:g}", theirs >= bar * ours


def against_gmt(girdle: Girdle, data: Data) -> Iterator[Row]:
    """Whole processes, and for long solves also two threads against one."""
    for name, bar in GMT_BARS.items():
        file = data.file(name)
        gmt = peers.fit_with_gmt(file)
        for problem in PROBLEMS:
            two = girdle.solve(file, problem, threads=2)
            values = two.value, girdle.evaluate(file, problem, gmt.circles[problem.circle])
            yield Row(name, problem, "GMT", *at_most(bar, two.process_seconds, gmt.seconds), values)
            one = girdle.solve(file, problem, threads=1)
            if one.solve_seconds > LONG_SOLVE_SECONDS:
                yield Row(name, problem, "one thread", *faster(1.8, two.solve_seconds, one.solve_seconds))


def against_solver(
    girdle: Girdle, data: Data, name: str, peer: str, bar: float, solve: peers.Solver
) -> Iterator[Row]:
    """Solving times on one thread. The peer's circle is scored by `girdle evaluate`."""
    file = data.file(name)
    for problem in PROBLEMS:
        seconds, circle = solve(file, problem)
        ours = girdle.solve(file, problem, threads=1)
        theirs = girdle.evaluate(file, problem, circle)
        row = Row(name, problem, peer, *faster(bar, ours.solve_seconds, seconds), (ours.value, theirs))
        is_no_worse = ours.value <= theirs * (1 + 1e-14)
        yield replace(row, is_met=row.is_met and is_no_worse)


def against_scipy(girdle: Girdle, data: Data) -> Iterator[Row]:
    return against_solver(girdle, data, "airports", "SciPy", 10, peers.evolve_with_scipy)


def against_scip(girdle: Girdle, data: Data) -> Iterator[Row]:
    return against_solver(girdle, data, "airports-100", "SCIP", 5000, peers.prove_with_scip)


def compact_data(girdle: Girdle, data: Data) -> Iterator[Row]:
    """Solving times on two threads."""
    for problem in PROBLEMS:
        ring = girdle.solve(data.file("ring-5000"), problem, threads=2).solve_seconds
        for name in ["town-5000", "yard-5000", "street-5000"]:
            seconds = girdle.solve(data.file(name), problem, threads=2).solve_seconds
            yield Row(name, problem, "ring-5000", *at_most(30, seconds, ring))


def growth(girdle: Girdle, data: Data) -> Iterator[Row]:
    """Whole processes on two threads."""
    for problem in PROBLEMS:
        small, large = (girdle.solve(data.file(f"ring-{count}"), problem, 2) for count in (10**5, 10**6))
        times = large.process_seconds, small.process_seconds
        yield Row("ring-1000000", problem, "ring-100000", *at_most(15, *times))
        yield Row(
            "ring-1000000", problem, "peak memory", *times, large.peak_mib, "MiB < 250", large.peak_mib < 250
        )


def conditions(girdle: Girdle, data: Data) -> Iterator[Row]:
    """Solving times on two threads, against minisum over the same kind of circle with no conditions."""
    point, other = "--through=40,10", "--through=-20,100"
    problems = [
        Problem("squares", "any"),
        Problem("squares", "great"),
        Problem("minisum", "any", ("--radius=0",)),
        Problem("minimax", "any", ("--radius=0",)),
        Problem("minisum", "any", ("--radius=20deg",)),
        Problem("minisum", "any", ("--max-radius=30deg",)),
        Problem("minisum", "any", ("--min-radius=60deg",)),
        Problem("squares", "any", ("--radius=60deg",)),
        Problem("minisum", "any", (point,)),
        Problem("minisum", "any", (point, other)),
        Problem("minisum", "great", (point,)),
    ]
    for name in ["towns", "ring-1000000"]:
        file = data.file(name)
        free = {circle: girdle.solve(file, Problem("minisum", circle), 2) for circle in ["any", "great"]}
        for problem in problems:
            times = girdle.solve(file, problem, 2).solve_seconds, free[problem.circle].solve_seconds
            yield Row(name, problem, f"minisum {problem.circle}", *at_most(3, *times))


PARTS: dict[str, Callable[[Girdle, Data], Iterator[Row]]] = {
    "gmt": against_gmt,
    "scipy": against_scipy,
    "scip": against_scip,
    "compact": compact_data,
    "growth": growth,
    "conditions": conditions,
}


def main() -> int:
    """Exit with 1 if a bar is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--girdle", type=Path, help="the program; by default a release build is made")
    parser.add_argument("--data", type=Path, help="where to keep the inputs; by default under target/")
    options = parser.parse_args()
    root = Path(__file__).resolve().parent.parent
    if options.girdle is None:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=root, check=True)
    girdle = Girdle((options.girdle or root / "target/release/girdle").resolve())
    data = Data((options.data or root / "target/compare").resolve(), girdle)

    print("| input | problem | against | ours, ms | theirs, ms | figure | bar | our value | theirs |")
    print("|---|---|---|--:|--:|--:|---|--:|--:|")
    missed = 0
    for part in options.only:
        for row in PARTS[part](girdle, data):
            print(row, flush=True)
            missed += not row.is_met
    print(
        "\nValues are our objective, in radians, of each tool's circle. GMT minimises something else: a sum"
    )
    print("of squares, without weights. Its value shows what that circle costs on our problem, not a fault.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
