"""What a sweep saves beside its separate solves."""

import json
import sys

from benchmarks.bench import ROOT, Bench
from benchmarks.tables import Table

TOWNS = ROOT / "docs/examples/spain.csv"
LENGTHS = "--max-length", [f"{100 * step}km" for step in range(1, 11)]
WIDTHS = "--within", [f"{3 * step}km" for step in range(1, 11)]
SWEEPS = {
    "coverage, straight": ("--objective=coverage --within=10km --circle=great", *LENGTHS),
    "coverage, bent": ("--objective=coverage --within=10km --min-radius=300km", *LENGTHS),
    "minisum, straight": ("--circle=great", *LENGTHS),
    "coverage, straight, 400 km": ("--objective=coverage --circle=great --max-length=400km", *WIDTHS),
    "coverage, whole circle": ("--objective=coverage", *WIDTHS),
}


def against_solves(bench: Bench) -> Table:
    table = Table(["Spain, 735 towns", "list"], ["time", "cells"])
    for name, (common, flag, all_values) in SWEEPS.items():
        flags, values = ["--weight=population", *common.split()], all_values[: 2 if bench.is_trial else None]
        sweep, *solves = bench.time(
            bench.command("sweep", TOWNS, *flags, f"{flag}={','.join(values)}", threads=1),
            *(bench.command("solve", TOWNS, *flags, f"{flag}={value}", threads=1) for value in values),
        )
        points, alone = json.loads(sweep.runs[0].output), [solve.result for solve in solves]
        if any(
            abs(own["value"] / other["value"] - 1) > 1e-9 for own, other in zip(points, alone, strict=True)
        ):
            sys.exit(f"the sweep of {name} disagrees with its solves")
        cells = [sum(result["stats"]["cells"] for result in results) for results in [points, alone]]
        table.add(
            name,
            f"`{flag}`",
            sweep.processor_seconds / sum(solve.processor_seconds for solve in solves),
            cells[0] / cells[1],
        )
    return table
