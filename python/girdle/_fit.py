"""A result."""

import html
import json
import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from numpy.typing import NDArray

from girdle import _native
from girdle._columns import Rows
from girdle._layers import layers
from girdle._messages import InputError, reworded
from girdle._options import FilePath
from girdle._records import (
    Arc,
    Bounds,
    Comparison,
    Conditions,
    Confidence,
    Contact,
    Covered,
    CutShort,
    Existing,
    Fields,
    GreatCircleTest,
    LatLon,
    Member,
    Orientation,
    Stats,
    Status,
    Support,
)
from girdle._residuals import residuals


class Origin(NamedTuple):
    """What a result was made from."""

    arguments: list[str]
    notes: list[str]
    # The input's rows or their count, or else its file.
    rows: int | Rows | None
    file: str | None
    # The files of shapes.
    existing: tuple[str, ...] = ()


class Fit(Fields):
    """A circle, its value, and what is proven about it. It is immutable and can be pickled.

    The attributes are the fields of the JSON result, and lengths are in `units`:

    - `center`, `radius` and `radius_deg` are the circle. A great circle's centre is its northern pole.
    - `value` is its objective, and no allowed circle scores less than `lower_bound`.
    - `status` is "optimal" when those two are within the gap.
    - `support` lists facilities that fix the circle, and `arc` is the part of it that serves them all.
    - `arc_only` is true if that arc alone is the answer, and distances are to it.
    - `circles` lists them all if several were asked for, and the fields above describe the first.
    - `antipode` is the other pole of concentric circles, whose radii run to 180 degrees.
    - `existing` is what was served already. Where that alone is scored, the circle's fields are `None`.
    - `contacts` are the obstacles that it touches, and `broken` the conditions that your own does not meet.
    - `orientation` is the axis and the plane of field data, and `confidence` is what `bootstrap` found.
    """

    schema: int
    objective: str
    circle: str
    method: str
    distance_type: str
    axial: bool
    conditions: Conditions | None
    status: Status
    point: str | None
    center: LatLon
    antipode: LatLon | None
    orientation: Orientation | None
    radius_deg: float
    units: str
    radius: float
    value: float
    lower_bound: float | None
    gap: float | None
    mean_distance: float | None
    rms_distance: float | None
    arc_bounds: Bounds | None
    covered: Covered | None
    arc: Arc
    arc_only: bool
    circles: tuple[Member, ...]
    existing: Existing | None
    contacts: tuple[Contact, ...]
    broken: tuple[str, ...]
    confidence: Confidence | None
    great_circle_test: GreatCircleTest | None
    cut_short: CutShort | None
    compare: Comparison | None
    facilities: int
    skipped: int
    warnings: tuple[str, ...]
    total_weight: float
    sphere_radius_km: float
    support: tuple[Support, ...]
    stats: Stats

    _answer: _native.Answer
    _origin: Origin

    def __init__(self, answer: _native.Answer, origin: Origin) -> None:
        """Results come from `solve`, `evaluate` and `solve_groups`."""
        vars(self).update(_answer=answer, _origin=origin)

    def _json(self) -> dict[str, Any]:
        return self.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The JSON result, as the command prints it."""
        fields: dict[str, Any] = json.loads(self._answer.json())
        return fields

    @property
    def notes(self) -> tuple[str, ...]:
        """What was decided about the input, such as the columns that were used and the rows left out."""
        return tuple(map(reworded, self._origin.notes))

    @property
    def residuals(self) -> dict[str, NDArray[Any]]:
        """Each facility's side, distance and footpoint, as read-only arrays for `pandas.DataFrame`.

        They line up with the rows of an array or a table, and hold NaN where a row was left out. A line or a
        polygon has an entry for each vertex. For a file they are the rows that were used. `row` is always
        the position or the line.
        """
        return {name: values.view() for name, values in self._residuals.items()}

    @cached_property
    def _residuals(self) -> dict[str, NDArray[Any]]:
        return residuals(self._answer, self._origin.rows)

    @property
    def layers(self) -> dict[str, Any]:
        """The layers of the GeoPackage, each as a new GeoDataFrame. It needs GeoPandas.

        They are `route`, `circle`, `corridor` if there is a band, `center`, and the `facilities` that were used.
        """
        return layers(self._answer)

    def save(self, path: FilePath) -> None:
        """Write a file, whole or not at all. Its suffix says what it holds.

        That is `.svg` for a figure, `.html` for an interactive page, `.gpkg`, `.geojson`, `.json`, `.csv`
        for the residuals of the rows that were used, or `.txt` for the summary. A failed write raises `OSError`.
        """
        name, sources = os.fsdecode(path), [self._origin.file, *self._origin.existing]
        if os.path.exists(name):
            if any(each and os.path.exists(each) and os.path.samefile(name, each) for each in sources):
                raise InputError(f"{name!r} would overwrite the input")
            if not os.path.isfile(name):
                raise OSError(f"cannot write {name!r}: it is not a regular file")
        self._answer.save(name)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """Each circle or arc as a GeoJSON line cut at the antimeridian, or as a point if it is one."""
        parts: Sequence[Member | Fit] = self.circles or [self]
        geometries: list[dict[str, Any]] = json.loads(self._answer.circles())
        for index, part in enumerate(parts[: len(geometries)]):
            if part.radius_deg == 0 or (self.arc_only and part.arc.length == 0):
                point = part.arc.start if self.arc_only else part.center
                geometries[index] = {"type": "Point", "coordinates": [point.lon, point.lat]}
        return geometries[0] if len(geometries) == 1 else _combined(geometries)

    def _repr_html_(self) -> str:
        figure = self._answer.document("map.svg")
        figure = figure[figure.index("<svg") :].replace("<svg", '<svg style="max-width:100%;height:auto"', 1)
        # The figures of one notebook share their identifiers, and each must be clipped to its own window.
        window = f"window-{hash(figure) & 0xFFFFFFFFFFFF:x}"
        figure = figure.replace('id="window"', f'id="{window}"')
        figure = figure.replace('"url(#window)"', f'"url(#{window})"')
        return f"<div>{figure}<pre>{html.escape(str(self))}</pre></div>"

    def __str__(self) -> str:
        return self._answer.document("summary.txt").rstrip("\n")

    def __repr__(self) -> str:
        status = f"{self.cut_short.search_status}, then {self.status}" if self.cut_short else self.status
        gap = self.covered.gap if self.covered and self.covered.gap is not None else self.gap
        left_open = f", gap {gap:.3g}" if self.status == "bounded" else ""
        return f"<Fit {status}: {self._shape()}, value {self.value:.6g}{left_open}>"

    def _shape(self) -> str:
        if self.center is None:
            return "what exists"
        if self.antipode:
            groups = f"{len(self.circles)} group{'s' * (len(self.circles) > 1)}"
            return f"center ({self.center.lat:.4f}, {self.center.lon:.4f}) of {groups}"
        if len(self.circles) > 1:
            noun = "points" if all(each.radius_deg == 0 for each in self.circles) else "circles"
            return f"{len(self.circles)} {'arcs' if self.arc_only else noun}"
        if self.arc_only:
            start, end = (f"({each.lat:.4f}, {each.lon:.4f})" for each in [self.arc.start, self.arc.end])
            return f"{self.arc.length:.6g} {self.units} from {start} to {end}"
        center = f"center ({self.center.lat:.4f}, {self.center.lon:.4f})"
        if self.orientation:
            center = f"trend {self.orientation.trend:.2f}, plunge {self.orientation.plunge:.2f}"
        return f"{center}, radius {self.radius:.6g} {self.units}"

    def __eq__(self, other: object) -> bool:
        return self._answer.json() == other._answer.json() if isinstance(other, Fit) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._answer.json())

    def __reduce__(self) -> tuple[Any, ...]:
        state, supplement = _native.pack(self._answer)
        return _unpickle, (state, self._origin, supplement)


def _combined(geometries: list[dict[str, Any]]) -> dict[str, Any]:
    kinds = {each["type"].removeprefix("Multi") for each in geometries}
    if len(kinds) != 1:
        return {"type": "GeometryCollection", "geometries": geometries}
    pieces = [
        each["coordinates"] if "Multi" in each["type"] else [each["coordinates"]] for each in geometries
    ]
    return {"type": f"Multi{kinds.pop()}", "coordinates": [piece for own in pieces for piece in own]}


def _unpickle(state: object, origin: Origin, supplement: str | None = None) -> Fit:
    return Fit(_native.unpack(origin.arguments, state, supplement), origin)
