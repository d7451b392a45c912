"""Runs and times programs."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

FEWEST_RUNS = 3
MOST_RUNS = 31
STOPPED_AT_LIMIT = 3

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float
    output: str
    was_stopped: bool
    processor_seconds: float


@dataclass(frozen=True)
class Timing:
    """The runs of one command. Every time is their median."""

    runs: list[Run]

    @property
    def seconds(self) -> float:
        """Of the whole process."""
        return statistics.median(run.seconds for run in self.runs)

    @property
    def processor_seconds(self) -> float:
        """The same without waiting, which other load changes less."""
        return statistics.median(run.processor_seconds for run in self.runs)

    @property
    def solving(self) -> float:
        """The seconds that a JSON result reports, without starting, reading or writing."""
        return float(statistics.median(json.loads(run.output)["stats"]["seconds"] for run in self.runs))

    @property
    def peak_mib(self) -> float:
        return max(run.peak_mib for run in self.runs)

    @property
    def was_stopped(self) -> bool:
        return any(run.was_stopped for run in self.runs)

    @property
    def result(self) -> dict[str, Any]:
        return dict(json.loads(self.runs[0].output))


def run(command: Sequence[str], directory: Path) -> Run:
    """A command that must succeed, or reach a time limit that it was given."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=directory) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    was_stopped = process.returncode == STOPPED_AT_LIMIT and "--time-limit" in " ".join(command)
    if process.returncode != 0 and not was_stopped:
        sys.exit(f"{' '.join(command[:20])} exited with {process.returncode}")
    units_per_mib = 2**20 if sys.platform == "darwin" else 2**10
    seconds, busy = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    return Run(seconds, usage.ru_maxrss / units_per_mib, output, was_stopped, busy)


def take_turns(commands: Sequence[Sequence[str]], directory: Path, seconds_each: float) -> list[Timing]:
    """Goes round the commands, so that a change in the machine's load touches them all alike.

    Each runs as often as fits its time, but only once if it takes several times that.
    """

    def runs_wanted(first: Run) -> int:
        if first.seconds > FEWEST_RUNS * seconds_each:
            return 1
        return max(FEWEST_RUNS, min(MOST_RUNS, int(seconds_each / first.seconds)))

    timings = [Timing([run(command, directory)]) for command in commands]
    for done in range(1, MOST_RUNS):
        for command, timing in zip(commands, timings, strict=True):
            if done < runs_wanted(timing.runs[0]):
                timing.runs.append(run(command, directory))
    return timings


def in_child(work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
    """A program inherits the peak memory of the process that starts it, so this one must stay small."""
    with ProcessPoolExecutor(1) as child:
        return child.submit(work, *args, **kwargs).result()
