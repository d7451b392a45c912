"""The package's calls."""

import sys
from collections.abc import Iterable
from typing import Any, Unpack

from girdle._fit import Fit
from girdle._groups import solve_each
from girdle._messages import InputError, InputWarning
from girdle._options import (
    Column,
    CommonOptions,
    FilePath,
    Length,
    Options,
    as_list,
    check_keywords,
    listing_options,
)
from girdle._progress import Progress
from girdle._records import LatLon
from girdle._request import Request
from girdle._sweep import solve_all

__all__ = [
    "Fit",
    "InputError",
    "InputWarning",
    "LatLon",
    "Options",
    "Progress",
    "evaluate",
    "solve",
    "solve_groups",
    "sweep",
]


@listing_options
def solve(
    data: object = None,
    lon: Column | None = None,
    *,
    checkpoint: FilePath | None = None,
    **options: Unpack[Options],
) -> Fit:
    """Find the best circle or arc, and prove that it is the best.

        girdle.solve(lat, lon, weight=w, objective="minimax", circle="great")
        girdle.solve("cities.csv", weight="population")
        girdle.solve(frame, through=[(-33.9, 18.4)], max_radius="6000km")
        girdle.solve(frame, objective="coverage", within="10km", max_length="400km", from_="Madrid")
        girdle.solve(frame, max_length="400km", circle="great", circles=3, existing=railways)
        girdle.solve(frame, max_radius="40km", enclose="Paris", avoid=forests, clearance="2km")
        girdle.solve(frame, concentric="track", objective="squares", bootstrap=1000)
        girdle.solve(strike=strikes, dip=dips, circle="great", bootstrap=1000)

    Args:
        data: The latitudes in degrees, a DataFrame, a GeoDataFrame, a dict of columns, or a file's path.
        lon: The longitudes, or their column if its name does not show it.
        checkpoint: A file to save the search in and to resume from. It is removed when the search ends.
        **options: The flags of `girdle solve`, with underscores. `Options` lists them.

    Returns:
        The circle and its proof. At `time_limit`, that is the best circle so far and a true bound.

    Raises:
        InputError: For bad data or a bad option. It is a `ValueError`.
    """
    check_keywords("solve", options)
    return Request("solve", data, {"lon": lon, "checkpoint": checkpoint, **options}).fit()


@listing_options
def evaluate(
    data: object = None,
    lon: Column | None = None,
    *,
    compare: bool = False,
    **options: Unpack[Options],
) -> Fit:
    """Score a circle, an arc or a network that you already have.

        girdle.evaluate(frame, center=(90, 0), radius="60deg")
        girdle.evaluate(frame, from_="Madrid", through="Zaragoza", to="Barcelona", compare=True)
        girdle.evaluate(frame, existing="rail.geojson", objective="coverage", within="10km")
        girdle.evaluate(frame, concentric="track", center=(62, -35), compare=True)

    Args:
        data: As for `solve`.
        lon: As for `solve`.
        compare: Whether to solve too, and put the best one and its saving into `Fit.compare`.
        **options: The flags of `girdle evaluate`, with underscores. `Options` lists them. A circle needs `center`,
            and `radius` or `circle="great"`. An arc needs `from_` and `to`, and takes the shortest way unless
            `through` or `center` bends it. `concentric` needs `center` alone.

    Raises:
        InputError: For bad data or a bad option. It is a `ValueError`.
    """
    check_keywords("evaluate", options)
    return Request("evaluate", data, {"lon": lon, "compare": compare, **options}).fit()


@listing_options
def solve_groups(
    data: object, group_by: Column, *, lon: Column | None = None, **options: Unpack[Options]
) -> Any:
    """Find the best circle for each group of a table, in parallel.

        girdle.solve_groups(frame, "country", weight="population")

    Args:
        data: A DataFrame, a GeoDataFrame, a dict of columns, or a file's path.
        group_by: A column, a list of columns, or a key for each row. Missing keys make one group.
        lon: As for `solve`.
        **options: As for `solve`. `time_limit` applies to each group.

    Returns:
        A table with a row for each group, in order of first appearance: a pandas DataFrame if `data` is one,
        and otherwise a dict of arrays. Its column `fit` holds each `Fit`. A group that cannot be solved has
        the status "error", and the cause in `error`.

    Raises:
        InputError: For a bad row or a bad option. It is a `ValueError`.
    """
    check_keywords("solve_groups", options)
    if group_by is None:
        raise InputError("`group_by` names no column")
    return _table_like(data, solve_each(Request("solve", data, {"lon": lon, **options}), group_by))


@listing_options
def sweep(
    data: object = None,
    lon: Column | None = None,
    *,
    max_length: Length | Iterable[Length] | None = None,
    within: Length | Iterable[Length] | None = None,
    share: float | str | Iterable[float | str] | None = None,
    radius: Length | Iterable[Length] | None = None,
    circles: int | str | Iterable[int] | None = None,
    steps: int | None = None,
    plot: FilePath | None = None,
    map: FilePath | None = None,
    **options: Unpack[CommonOptions],
) -> Any:
    """Solve every value of some lists, and say what each step gains.

        girdle.sweep(frame, objective="coverage", within="10km", max_length=range(100, 1001, 100))
        girdle.sweep(frame, objective="coverage", within=[5, 10], max_length="100km..1000km", plot="curve.svg")

    Args:
        data: As for `solve`.
        lon: As for `solve`.
        max_length, within, share, radius, circles: Each is a value, several, or a text such as "100km..1000km".
        steps: How many values such a range has, with its ends.
        plot: An `.svg` file to draw the curves in.
        map: An `.svg` or `.html` file to draw the routes in.
        **options: As for `solve`. `time_limit` applies to each point.

    Returns:
        A table like that of `solve_groups`, with a row for each combination. The values of the longest list
        rise from row to row. `gain` is how far the value falls with that step, and `jump` says whether the
        route moves to another place.

    Raises:
        InputError: For bad data or a bad option. It is a `ValueError`.
    """
    check_keywords("sweep", options)
    lists = {"max_length": max_length, "within": within, "share": share, "radius": radius, "circles": circles}
    own = {keyword: as_list(values) for keyword, values in lists.items()}
    request = Request("solve", data, {"lon": lon, **options})
    return _table_like(data, solve_all(request, {**own, "steps": steps, "plot": plot, "map": map}))


def _table_like(data: object, columns: dict[str, Any]) -> Any:
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(data, pandas.DataFrame | pandas.Series):
        return columns
    from girdle._frame import FitFrame

    return FitFrame({name: getattr(values, "array", values) for name, values in columns.items()})
