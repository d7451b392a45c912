"""Girdle against other tools."""

import json
import statistics
import sys
from pathlib import Path

from benchmarks.bench import MILLION, PROBLEM_NAMES, PROBLEMS, Bench, Input, Problem
from benchmarks.running import in_child, run
from benchmarks.tables import Table

# Two programs' sums of the same distances differ by less than this, relatively.
ROUNDING = 1e-14
GAP = 1e-9
ROUNDS = 5


def fitcircle(facilities: Input, *flags: str) -> list[str]:
    return ["gmt", "fitcircle", str(facilities.path), "-L2", *flags, "-hi1", "-i1,0", "-fg"]


def gmt(bench: Bench) -> Table:
    """Whole processes. One run of GMT gives both a great and a small circle."""
    table = Table(["input"], ["GMT, s", *PROBLEM_NAMES])
    for kind, count in [("towns", None), ("ring", MILLION), ("uniform", 100_000), ("uniform", MILLION)]:
        facilities = bench.input(kind, count)
        solves = [bench.solve(facilities, *problem.flags) for problem in PROBLEMS]
        theirs, *ours = bench.time(fitcircle(facilities, "-S"), *solves)
        table.add(facilities.title, theirs.seconds, *(each.seconds / theirs.seconds for each in ours))
    return table


def solvers(bench: Bench) -> Table:
    """Solving times on one thread."""
    table = Table(["input", "solver"], PROBLEM_NAMES)
    for peer, facilities in [("SciPy", bench.input("airports")), ("SCIP", bench.input("airports", 100))]:
        table.add(
            facilities.title, peer, *(times_as_fast(bench, peer, facilities, each) for each in PROBLEMS)
        )
    for facilities in [bench.input("airports"), bench.input("uniform", 100_000)]:
        table.add(
            facilities.title, "Qhull", times_as_fast(bench, "Qhull", facilities, PROBLEMS[0]), "", "", ""
        )
    return table


def plane(bench: Bench) -> Table:
    """Least squares by plane distance, on one thread."""
    table = Table(["input"], ["solving time ÷ NumPy's"])
    for facilities in [bench.input("airports"), bench.input("uniform", MILLION)]:
        flags = [*Problem("squares", "great").flags, "--distance=plane"]
        [ours] = bench.time(bench.solve(facilities, *flags, threads=1))
        table.add(facilities.title, ours.solving / in_child(time_eigh, facilities.path))
    return table


def time_eigh(file: Path) -> float:
    from benchmarks import peers

    return peers.time_eigh(file)


def times_as_fast(bench: Bench, peer: str, facilities: Input, problem: Problem) -> float:
    """The median of a few rounds, since the machine's speed changes within seconds."""
    rounds = 1 if bench.is_trial else ROUNDS
    return statistics.median(compare(bench, peer, facilities, problem) for _ in range(rounds))


def compare(bench: Bench, peer: str, facilities: Input, problem: Problem) -> float:
    """The peer's circle is scored too, and must not pass the proven bound."""
    seconds, circle = in_child(solve_with, peer, facilities.path, problem)
    [ours] = bench.time(bench.solve(facilities, *problem.flags, threads=1))
    score = bench.command("evaluate", facilities.path, f"--objective={problem.objective}", *circle)
    value, theirs = ours.result["value"], json.loads(run(score, bench.directory).output)["value"]
    print(f"{1e3 * seconds:10,.1f} ms  {peer}, whose value is {theirs!r} against {value!r}", file=sys.stderr)
    # Another local optimum may lie between the bound and our value.
    if ours.result["lower_bound"] > theirs * (1 + ROUNDING):
        sys.exit(f"{peer} found a circle below the bound for {problem} on {facilities.title}")
    if peer == "Qhull" and theirs > value * (1 + GAP):
        sys.exit(f"Qhull's exact circle scores more than ours on {facilities.title}")
    return seconds / ours.solving


def solve_with(peer: str, file: Path, problem: Problem) -> tuple[float, list[str]]:
    """The seconds taken, and the flags that give the circle found."""
    from benchmarks import peers

    solvers = {
        "SciPy": peers.evolve_with_scipy,
        "SCIP": peers.prove_with_scip,
        "Qhull": peers.hull_with_qhull,
    }
    seconds, circle = solvers[peer](file, problem)
    return seconds, [f"--center={circle.lat!r},{circle.lon!r}", f"--radius={min(circle.radius, 180)!r}deg"]
