"""Runs and times programs. Every time is the median of several runs."""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

FEWEST_RUNS = 3
MOST_RUNS = 21
SECONDS_PER_MEASUREMENT = 1.5


@dataclass(frozen=True)
class Problem:
    objective: str
    circle: str
    conditions: tuple[str, ...] = ()

    def __str__(self) -> str:
        return " ".join([self.objective, self.circle, *(f"`{flag}`" for flag in self.conditions)])


PROBLEMS = [Problem(objective, circle) for objective in ["minimax", "minisum"] for circle in ["great", "any"]]


@dataclass(frozen=True)
class Circle:
    """In degrees, with a radius of up to 180."""

    lat: float
    lon: float
    radius: float


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float
    output: str


@dataclass(frozen=True)
class Solve:
    process_seconds: float
    solve_seconds: float
    peak_mib: float
    value: float


def run(command: list[str], directory: Path) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=directory) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)} exited with {process.returncode}")
    units_per_mib = 2**20 if sys.platform == "darwin" else 2**10
    return Run(time.perf_counter() - start, usage.ru_maxrss / units_per_mib, output)


def repeat(command: list[str], directory: Path) -> list[Run]:
    """As many runs as fit the time allowed, but only one of a command that takes several times that."""
    first = run(command, directory)
    if first.seconds > 3 * SECONDS_PER_MEASUREMENT:
        return [first]
    count = max(FEWEST_RUNS, min(MOST_RUNS, int(SECONDS_PER_MEASUREMENT / first.seconds)))
    return [first, *(run(command, directory) for _ in range(count - 1))]


@dataclass(frozen=True)
class Girdle:
    binary: Path

    def solve(self, file: Path, problem: Problem, threads: int) -> Solve:
        flags = [f"--circle={problem.circle}", f"--threads={threads}", *problem.conditions]
        runs = repeat([*self._command("solve", file, problem), *flags], file.parent)
        results = [json.loads(each.output) for each in runs]
        if any(result["status"] != "optimal" for result in results):
            sys.exit(f"{problem} on {file.name} was not proven")
        return Solve(
            statistics.median(each.seconds for each in runs),
            statistics.median(result["stats"]["seconds"] for result in results),
            max(each.peak_mib for each in runs),
            results[0]["value"],
        )

    def evaluate(self, file: Path, problem: Problem, circle: Circle) -> float:
        lat, lon, radius = circle.lat, circle.lon, circle.radius
        if radius > 90:
            lat, lon, radius = -lat, lon + 180, 180 - radius
        flags = [f"--center={lat!r},{(lon + 180) % 360 - 180!r}", f"--radius={radius!r}deg"]
        output = run([*self._command("evaluate", file, problem), *flags], file.parent).output
        return float(json.loads(output)["value"])

    def _command(self, name: str, file: Path, problem: Problem) -> list[str]:
        flags = [f"--objective={problem.objective}", "--format=json", "--units=rad", "--quiet"]
        return [str(self.binary), name, str(file), *flags]
