"""Several results as the columns of one table."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from girdle import _native
from girdle._fit import Fit, Origin
from girdle._messages import reworded

Columns: TypeAlias = dict[str, NDArray[Any]]

# Each column's type, its value for a result, and its value for a group that has none.
COLUMNS: dict[str, tuple[type, Callable[[dict[str, Any]], Any], Any]] = {
    "status": (object, lambda result: result["status"], "error"),
    "facilities": (int, lambda result: result["facilities"], 0),
    "center_lat": (float, lambda result: result["center"]["lat"], None),
    "center_lon": (float, lambda result: result["center"]["lon"], None),
    "radius": (float, lambda result: result["radius"], None),
    "radius_deg": (float, lambda result: result["radius_deg"], None),
    "value": (float, lambda result: result["value"], None),
    "units": (object, lambda result: result["units"], None),
    "lower_bound": (float, lambda result: result["lower_bound"], None),
    "gap": (float, lambda result: result["gap"], None),
    "seconds": (float, lambda result: result["stats"]["seconds"], None),
}
# These are added if any result has them. Each is the path to a number.
FURTHER: dict[str, tuple[str | int, ...]] = {
    **{angle: ("orientation", angle) for angle in ["trend", "plunge", "strike", "dip"]},
    **{axis: ("confidence", "center", axis) for axis in ["major_deg", "minor_deg"]},
    "radius_low_deg": ("confidence", "radius_deg", 0),
    "radius_high_deg": ("confidence", "radius_deg", 1),
    "p_value": ("great_circle_test", "p_value"),
}
# So are these, at the end of the table.
LAST: dict[str, tuple[str | int, ...]] = {
    **{setting: ("conditions", setting) for setting in ["within", "max_length", "share", "circles"]},
    **{f"covered_{part}": ("covered", part) for part in ["weight", "share"]},
    "arc_length": ("arc", "length"),
    "covered_gap": ("covered", "gap"),
    "mad_deg": ("orientation", "mad_deg"),
    **{f"{end}_major_deg": ("confidence", "arc", end, "major_deg") for end in ["start", "end"]},
}


def columns_of(outcomes: list[tuple[_native.Answer | str, Origin]]) -> tuple[Columns, Columns]:
    """The first columns and the last. An outcome is an answer, or the reason that there is none."""
    fits = [None if isinstance(outcome, str) else Fit(outcome, origin) for outcome, origin in outcomes]
    errors = [reworded(outcome) if isinstance(outcome, str) else None for outcome, _ in outcomes]
    results = [fit and fit.to_dict() for fit in fits]
    columns: Columns = {
        name: np.array([value(result) if result else absent for result in results], dtype=kind)
        for name, (kind, value, absent) in COLUMNS.items()
    }
    columns |= numbers(results, FURTHER)
    columns |= {"error": np.array(errors, dtype=object), "fit": np.array(fits, dtype=object)}
    units = [None if isinstance(outcome, str) else outcome.value_units() for outcome, _ in outcomes]
    last = numbers([_with_total_length(result) for result in results], LAST)
    last |= {"value_units": np.array(units, dtype=object)}
    return columns, last | numbers(results, {"existing_value": ("existing", "value")})


def _with_total_length(result: Any) -> Any:
    """A table gives the length of all that would be built."""
    circles = result and result.get("circles")
    return result | {"arc": {"length": sum(each["arc"]["length"] for each in circles)}} if circles else result


def numbers(results: list[Any], paths: dict[str, tuple[str | int, ...]]) -> Columns:
    """The columns that any result has."""
    found = {name: [_follow(result, path) for result in results] for name, path in paths.items()}
    return {
        name: np.array(numbers, dtype=float)
        for name, numbers in found.items()
        if any(number is not None for number in numbers)
    }


def _follow(part: Any, path: tuple[str | int, ...]) -> Any:
    for step in path:
        part = part and (part.get(step) if isinstance(step, str) else part[step])
    return part
