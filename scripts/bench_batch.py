#!/usr/bin/env python3
"""Measure what a batch and checkpoints add to solving, as ratios taken in one run."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
JOBS = 10_000
FACILITIES_PER_JOB = 100
BATCH_BAR = 1.2
CHECKPOINT_BAR = 1.02
# Each runs for long enough to save several times: a name, uniform facilities, and options.
LONG_SOLVES = [
    ("cell queue", 300_000, ["--circle", "great"]),
    ("enumeration", 400, ["--method", "enumerate", "--objective", "minimax"]),
]


def run(*command: str | Path) -> str:
    """The standard output of a command that must succeed."""
    return subprocess.run([*command, "--quiet"], check=True, stdout=subprocess.PIPE, text=True).stdout


def write_jobs(girdle: Path, directory: Path) -> dict[str, list[str | Path]]:
    """The same jobs as groups of one file and as a file each, with the arguments that name them."""
    # A ring is solved sooner than scattered facilities are, so overhead shows more.
    rows = run(girdle, "generate", "ring", "--count", str(JOBS * FACILITIES_PER_JOB)).splitlines()[1:]
    grouped = directory / "grouped.csv"
    labelled = (f"{index // FACILITIES_PER_JOB},{row}\n" for index, row in enumerate(rows))
    grouped.write_text("job,lat,lon\n" + "".join(labelled))
    files: list[str | Path] = []
    for job in range(JOBS):
        path = directory / f"{job}.csv"
        part = rows[job * FACILITIES_PER_JOB : (job + 1) * FACILITIES_PER_JOB]
        path.write_text("\n".join(["lat,lon", *part, ""]))
        files.append(path)
    return {"groups of one file": [grouped, "--group-by", "job"], "a file each": files}


def batch_ratio(
    girdle: Path, arguments: list[str | Path], threads: int, results: Path
) -> tuple[float, float]:
    """The whole process's time over its summed solving time per thread, and that time itself."""
    results.unlink(missing_ok=True)
    start = time.perf_counter()
    run(girdle, "batch", *arguments, "--threads", str(threads), "--output", results)
    seconds = time.perf_counter() - start
    solving = [json.loads(line)["stats"]["seconds"] for line in results.read_text().splitlines()]
    if len(solving) != JOBS:
        raise SystemExit(f"the batch wrote {len(solving)} results, not {JOBS}")
    return seconds * threads / sum(solving), seconds


def checkpoint_ratio(solve: list[str | Path], state: Path) -> tuple[float, float]:
    """Solving time with a checkpoint over that without, and the latter. Drift cancels in this order."""
    saving: list[str | Path] = [*solve, "--checkpoint", state]
    seconds = [json.loads(run(*command))["stats"]["seconds"] for command in (solve, saving, saving, solve)]
    plain = seconds[0] + seconds[3]
    return (seconds[1] + seconds[2]) / plain, plain / 2


def report(name: str, samples: list[tuple[float, float]], bar: float) -> None:
    """Print the medians, the spread of the ratio, and the verdict."""
    ratios, seconds = zip(*samples, strict=True)
    ratio = statistics.median(ratios)
    figures = (
        f"{statistics.median(seconds):6.2f} s  ratio {ratio:.3f} ({min(ratios):.3f} to {max(ratios):.3f})"
    )
    print(f"{name:32}{figures}  bar {bar}: {'met' if ratio <= bar else 'MISSED'}", flush=True)


def main() -> None:
    """Prepare the inputs in a temporary directory, and print a line for each measurement."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--girdle", type=Path, default=ROOT / "target" / "release" / "girdle")
    parser.add_argument("--threads", type=int, default=min(2, os.cpu_count() or 1))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=["batch", "checkpoint"])
    options = parser.parse_args()
    girdle, threads, repeats = options.girdle, options.threads, range(options.repeats)
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        if options.only != "checkpoint":
            for layout, arguments in write_jobs(girdle, directory).items():
                samples = [batch_ratio(girdle, arguments, threads, directory / "results") for _ in repeats]
                report(f"{JOBS:,} jobs, {layout}", samples, BATCH_BAR)
        if options.only != "batch":
            for search, count, problem in LONG_SOLVES:
                file = directory / "long.csv"
                run(girdle, "generate", "uniform", "--count", str(count), "--output", file)
                solve = [girdle, "solve", file, *problem, "--threads", str(threads), "--format", "json"]
                samples = [checkpoint_ratio(solve, directory / "state") for _ in repeats]
                report(f"checkpoints, {search}", samples, CHECKPOINT_BAR)


if __name__ == "__main__":
    main()
