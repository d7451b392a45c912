"""What surrounds a solve: loading, batches, checkpoints and maps."""

import json
import statistics
from collections.abc import Iterator

from benchmarks import data
from benchmarks.against_peers import fitcircle
from benchmarks.bench import MILLION, Bench
from benchmarks.running import FEWEST_RUNS, in_child, run
from benchmarks.tables import Table

FACILITIES_PER_JOB = 100
BATCH_THREADS = 2

Rows = Iterator[tuple[str, float]]


def overheads(bench: Bench) -> Table:
    table = Table(["measure"], ["ratio"])
    for part in [loading, batches, checkpoints, maps]:
        for row in part(bench):
            table.add(*row)
    return table


def loading(bench: Bench) -> Rows:
    """`girdle evaluate` as a whole process, so it includes scoring one circle."""
    small, large = bench.input("uniform", MILLION), bench.input("uniform", 10 * MILLION)
    loads = (
        bench.command("evaluate", each.path, "--center=10,20", "--radius=30deg") for each in (small, large)
    )
    theirs, short, long = bench.time(fitcircle(small), *loads)
    yield f"loading {small.rows:,} rows ÷ `gmt fitcircle -L2`", short.seconds / theirs.seconds
    sizes, growth = f"{large.rows:,} rows ÷ {small.rows:,}", large.rows / small.rows
    yield f"loading time for each row, {sizes}", long.seconds / short.seconds / growth
    yield f"memory for each row, {sizes}", long.peak_mib / short.peak_mib / growth


def batches(bench: Bench) -> Rows:
    # A ring is solved sooner than scattered facilities are, so overhead shows more.
    ring = bench.input("ring", MILLION)
    directory, jobs = bench.directory / f"jobs-{ring.rows}", -(-ring.rows // FACILITIES_PER_JOB)
    if not (directory / "grouped.csv").exists():
        in_child(data.write_jobs, directory, ring.path, FACILITIES_PER_JOB)

    def ratio(files: list[str]) -> float:
        results = directory / "results.jsonl"
        results.unlink(missing_ok=True)
        flags = [f"--threads={BATCH_THREADS}", f"--output={results}", "--quiet"]
        seconds = run([str(bench.girdle), "batch", *files, *flags], directory).seconds
        with results.open() as lines:
            return (
                seconds * BATCH_THREADS / float(sum(json.loads(line)["stats"]["seconds"] for line in lines))
            )

    layouts = {
        "in one file": ["grouped.csv", "--group-by=job"],
        "in a file each": [f"{job}.csv" for job in range(jobs)],
    }
    for layout, files in layouts.items():
        measure = f"a batch of {jobs:,} jobs {layout} ÷ their solving time for each thread"
        yield measure, statistics.median(ratio(files) for _ in range(FEWEST_RUNS))


def checkpoints(bench: Bench) -> Rows:
    """Each solve runs for long enough to save several times. Drift cancels in this order."""
    state = bench.directory / "checkpoint"
    state.unlink(missing_ok=True)
    for method, count, flag in [
        ("branch", 300_000, "--circle=great"),
        ("enumerate", 400, "--objective=minimax"),
    ]:
        facilities, flags = bench.input("uniform", count), [flag, f"--method={method}"]
        plain, saving = (
            bench.solve(facilities, *flags),
            bench.solve(facilities, *flags, f"--checkpoint={state}"),
        )
        first, second, third, last = (each.solving for each in bench.time(plain, saving, saving, plain))
        yield f"`--method {method}` with checkpoints ÷ without", (second + third) / (first + last)


def maps(bench: Bench) -> Rows:
    """A map is what `--map` adds to the whole process, including the wait for the disk."""
    ratios = []
    for shape in ["ring", "arc", "clusters", "uniform", "town"]:
        facilities = bench.input(shape, 10_000)
        drawn = (bench.solve(facilities, f"--map=map.{kind}") for kind in ["svg", "html"])
        plain, *others = bench.time(bench.solve(facilities), *drawn)
        ratios += [(each.seconds - plain.seconds) / plain.solving for each in others]
    yield f"a map of {facilities.rows:,} facilities ÷ their solve, at worst of five shapes", max(ratios)
