"""The parts of a result. Their fields are those of the JSON result, and one that it leaves out is `None`."""

import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from keyword import iskeyword
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, NoReturn, TypeAlias, get_args, get_origin

from girdle import _native

Status: TypeAlias = Literal["optimal", "bounded", "heuristic", "time_limit", "interrupted", "evaluated"]


class LatLon(NamedTuple):
    """A place, in degrees north and east."""

    lat: float
    lon: float


class Fields:
    """An object of the JSON result, whose fields are read-only attributes. Annotations give their types."""

    def _json(self) -> dict[str, Any]:
        raise NotImplementedError

    @cached_property
    def _fields(self) -> dict[str, Any]:
        hints = {name: hint for name, hint in type(self).__annotations__.items() if name[0] != "_"}
        given = {name: False if hint is bool else None for name, hint in hints.items()}
        given |= {f"{name}_" if iskeyword(name) else name: value for name, value in self._json().items()}
        fields = {name: _frozen(value, hints.get(name)) for name, value in given.items()}
        if isinstance(fields.get("arc"), Arc):
            vars(fields["arc"]).update(_circle=(fields["center"], fields["radius_deg"]))
        return fields

    # This is hidden from type checkers, so that they still catch a misspelled field.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or name not in self._fields:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            return self._fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name!r}: a result is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name!r}: a result is immutable")


class Record(Fields, Mapping[str, Any]):
    """A part of a result. It is a mapping too, so several of them make a DataFrame."""

    def __init__(self, given: dict[str, Any]) -> None:
        vars(self).update(_given=given)

    def _json(self) -> dict[str, Any]:
        return dict(vars(self)["_given"])

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __hash__(self) -> int:
        return hash(tuple(self.values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self.items())})"


def _frozen(value: Any, hint: Any) -> Any:
    kinds = [hint, *get_args(hint)]
    if isinstance(value, list) or get_origin(hint) is tuple:
        return tuple(_frozen(item, kinds[1] if kinds[1:] else None) for item in value or [])
    if not isinstance(value, dict):
        return value
    if value.keys() == {"lat", "lon"}:
        return LatLon(**value)
    return next((kind for kind in kinds if kind in Record.__subclasses__()), Record)(value)


class Conditions(Record):
    """What the circle or the arc had to meet. The JSON result's `from` is `from_`."""

    radius: float | None
    min_radius: float | None
    max_radius: float | None
    through: tuple[LatLon, ...]
    altitude: float | None
    within: float | None
    share: float | None
    max_length: float | None
    from_: LatLon | None
    to: LatLon | None
    circles: int | None
    concentric: bool | None
    center: LatLon | None
    avoid: int | None
    enclose: int | None
    clearance: float | None


class Contact(Record):
    """An obstacle that a circle or an arc touches or, if it is `broken`, comes too near to."""

    role: Literal["avoid", "enclose"]
    name: str | None
    file: str | None
    shape: int | None
    row: int | None
    at: LatLon | None
    circle: int | None
    distance: float
    broken: bool


class Edge(Record):
    """What is covered, but within `width` of the band's edge. On the Earth's ellipsoid it may be outside."""

    width: float
    facilities: int
    weight: float


class Covered(Record):
    """The facilities that are `within` the distance, or make up the `share`.

    For coverage, no allowed circle reaches more than `upper_bound`, and `weight` may be the share `gap` short.
    """

    facilities: int
    weight: float
    share: float
    farthest: float
    upper_bound: float | None
    gap: float | None
    edge: Edge | None


class Orientation(Record):
    """The axis in degrees, and for a great circle its plane, whose strike follows the right-hand rule."""

    convention: Literal["trend_plunge", "strike_dip", "dip_direction_dip", "declination_inclination"]
    trend: float
    plunge: float
    strike: float | None
    dip: float | None
    dip_direction: float | None
    eigenvalues: tuple[float, ...]
    mad_deg: float | None


class Ellipse(Record):
    """A region round a point, by its semi-axes and one end of the longer."""

    major_deg: float
    minor_deg: float
    major_end: LatLon
    azimuth_deg: float | None


class ArcConfidence(Record):
    """Where an arc's ends and its middle are, and its least and greatest length."""

    start: Ellipse
    middle: Ellipse
    end: Ellipse
    length: tuple[float, float]


class Confidence(Record):
    """Where the true circle is. `radius_deg` passes 90 where the circle may bend either way."""

    level: float
    resamples: int
    seed: int
    radius_deg: tuple[float, float]
    center: Ellipse
    one_cloud: bool
    arc: ArcConfidence | None
    groups: int | None


class GreatCircleTest(Record):
    """Whether a small circle fits significantly better than a great one."""

    statistic: float
    p_value: float
    simulations: int | None


class CutShort(Record):
    """What a stop after the search left undone. The circle is proven if `search_status` is "optimal"."""

    search_status: Status
    great_circle_test: bool
    confidence: bool


class Bounds(Record):
    """An interval that holds a value."""

    lower: float
    upper: float


class Arc(Record):
    """The arc that was located, or else the shortest that serves all. It runs anticlockwise."""

    start: LatLon
    end: LatLon
    length: float
    angle_deg: float

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON line that is cut at the antimeridian, or a point if it has no length."""
        center, radius = vars(self)["_circle"]
        geometry: dict[str, Any] = json.loads(
            _native.arc_geometry(center, radius, self.start, self.angle_deg)
        )
        return geometry


class Member(Record):
    """One of several circles or arcs, and what it serves. Nothing else would serve its `sole_weight`.

    A concentric circle has the `name` and the `rms_distance` of its group.
    """

    name: str | None
    center: LatLon
    orientation: Orientation | None
    radius_deg: float
    radius: float
    arc: Arc
    facilities: int
    weight: float
    sole_weight: float
    rms_distance: float | None


class Existing(Record):
    """The `value` and the `covered_weight` of what exists, alone, and what the result saves and adds."""

    shapes: int
    value: float
    saving: float
    relative_saving: float
    covered_weight: float | None
    added_weight: float | None


class Comparison(Record):
    """The best circle, and what it saves beside the one that was scored."""

    status: Status
    center: LatLon
    antipode: LatLon | None
    center_distance: float | None
    orientation: Orientation | None
    radius_deg: float
    radius: float
    value: float
    lower_bound: float | None
    covered: Covered | None
    confidence: Confidence | None
    arc: Arc | None
    circles: tuple[Member, ...]
    contacts: tuple[Contact, ...]
    saving: float
    relative_saving: float


class Support(Record):
    """A facility that fixes the circle. `row` is its line in a file, or its position from 0 in a table."""

    row: int
    name: str | None
    lat: float
    lon: float
    weight: float
    side: Literal["inside", "on", "outside"]
    distance: float


class Stats(Record):
    """What the solve cost. `seconds` leaves out reading."""

    threads: int
    seconds: float
    cells: int
    candidates: int
    simd: str
