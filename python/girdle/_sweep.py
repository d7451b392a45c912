"""One solve for each value of some lists, and one table of their results."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from girdle import _native
from girdle._options import as_flags
from girdle._request import Request
from girdle._results import Columns, columns_of, numbers

COVER: dict[str, tuple[str | int, ...]] = {
    "upper_bound": ("covered", "upper_bound"),
    "edge_weight": ("covered", "edge", "weight"),
}
STEP = {"gain": float, "gain_per_unit": float, "jump": bool, "route": object}


def solve_all(request: Request, own: Mapping[str, Any]) -> Columns:
    """`own` are the keywords that `solve` lacks or reads otherwise. Each fit is that of a request to `solve`."""
    command, *rest = request.arguments
    flags = as_flags(own)
    points, notes = request.run(lambda _, *others: _native.sweep(["sweep", *flags, *rest], *others))
    origin = request.origin(notes, request.table.length if request.table else None)
    columns, last = columns_of(
        [(answer, origin._replace(arguments=[command, *step["flags"], *rest])) for answer, step in points]
    )
    if "circles" in last:
        # A result does not say that one circle was allowed.
        last["circles"] = np.nan_to_num(last["circles"], nan=1)
    last |= numbers([fit.to_dict() for fit in columns["fit"]], COVER)
    steps: list[Mapping[str, Any]] = [step for _, step in points]
    last |= {name: np.array([step[name] for step in steps], dtype=kind) for name, kind in STEP.items()}
    return columns | last
