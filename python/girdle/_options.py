"""The keywords, and how each is spelled as the command's flag."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import timedelta
from numbers import Integral, Real
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from girdle import _native
from girdle._messages import FLAGS, InputError
from girdle._progress import Progress


class Geometry(Protocol):
    """A Shapely geometry, a GeoDataFrame, a GeoSeries or a `Fit`."""

    @property
    def __geo_interface__(self) -> Any: ...


FilePath: TypeAlias = str | os.PathLike[str]
Length: TypeAlias = float | str
Place: TypeAlias = Sequence[float] | str
Shapes: TypeAlias = FilePath | Geometry | Mapping[str, Any]
Column: TypeAlias = str | int | ArrayLike | Sequence[Any]


class CommonOptions(TypedDict, total=False):
    """Those of the `Options` that take one value even in a sweep."""

    objective: Literal["minisum", "minimax", "squares", "coverage", "quantile"] | None
    circle: Literal["any", "great"] | None
    distance: Literal["arc", "plane", "slant"] | None
    altitude: Length | None
    min_radius: Length | None
    max_radius: Length | None
    through: Place | Iterable[Place] | None
    from_: Place | None
    to: Place | None
    center: Place | None
    avoid: Place | Shapes | Sequence[Place | Shapes] | None
    enclose: Place | Shapes | Sequence[Place | Shapes] | None
    clearance: Length | None
    existing: Shapes | Sequence[Shapes] | None
    concentric: Column | bool | None

    bootstrap: int | None
    resample_by: Column | bool | None
    confidence: float | str | None
    test_great: bool | None
    seed: int | None

    method: Literal["branch", "enumerate", "grid", "weiszfeld"] | None
    gap: float | None
    abs_gap: Length | None
    time_limit: float | str | timedelta | None
    threads: int | None
    progress: bool | Callable[[Progress], object] | None

    lat: Column | None
    weight: Column | None
    name: Column | None
    keep: str | int | Iterable[str | int] | None
    order: Literal["latlon", "lonlat"] | None
    angle_unit: Literal["deg", "rad", "hours"] | None
    crs: str | int | None
    missing: Place | Iterable[Place] | None
    skip_invalid: bool | None
    encoding: str | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    sheet: str | int | None
    layer: str | None
    hidden_rows: Literal["keep", "skip"] | None

    trend: Column | None
    plunge: Column | None
    strike: Column | None
    dip_direction: Column | None
    dip: Column | None
    dec: Column | None
    inc: Column | None
    positions: bool | None
    axial: bool | None
    signed: bool | None

    units: Literal["km", "m", "mi", "nmi", "deg", "rad"] | None
    sphere_radius: Length | None

    title: str | None
    overlay: Shapes | Sequence[Shapes] | None


class Options(CommonOptions, total=False):
    """The keywords of every call. Each is a flag of `girdle solve`, and `None` leaves it unset.

    A length is a number in `units` or a text such as "500km". A place is `(lat, lon)`, for orientations
    `(plunge, trend)`, or the name of a facility. `from_` is `--from`. A column is a name, a number from 1, or
    the values themselves. `existing` and `overlay` take a path, a geometry, a GeoDataFrame or a list of those.
    `avoid` and `enclose` take those, and places too.
    `concentric` and `resample_by` take a column, or `True` for each segment, line or track.
    `progress` is `True` for a line on standard error, or a function that takes a `Progress`.
    """

    within: Length | None
    share: float | str | None
    radius: Length | None
    max_length: Length | None
    circles: int | None


KEYWORDS = Options.__annotations__
# Their flags may stand without a column.
GROUP_KEYWORDS = ("concentric", "resample_by")
Call = TypeVar("Call", bound=Callable[..., Any])


def listing_options(call: Call) -> Call:
    """Spell `**options` out in a call's signature, for `help` and for completion in notebooks."""
    signature = inspect.signature(call)
    *own, _ = signature.parameters.values()
    shared = [
        inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=hint)
        for keyword, hint in KEYWORDS.items()
        if keyword not in signature.parameters
    ]
    vars(call)["__signature__"] = signature.replace(parameters=[*own, *shared])
    return call


def check_keywords(call: str, options: Mapping[str, Any]) -> None:
    for keyword in options:
        if keyword not in KEYWORDS:
            advice = "; solve_groups() takes it" if keyword == "group_by" else ""
            advice = "; it is spelled 'from_'" if keyword == "from" else advice
            raise TypeError(f"{call}() got an unexpected keyword argument {keyword!r}{advice}")


def as_flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for keyword, value in options.items():
        if value is None:
            continue
        flag = FLAGS[keyword]
        if flag["value"] is None or (keyword in GROUP_KEYWORDS and isinstance(value, bool | np.bool_)):
            if not isinstance(value, Integral | np.bool_):
                raise InputError(f"`{keyword}` must be True or False, not {value!r}")
            flags += [f"--{flag['name']}"] if value else []
        elif flag["value"] in ("LAT,LON", "PLACE"):
            flags += [f"--{flag['name']}={place}" for place in spelled_places(value, flag["repeats"])]
        elif keyword == "keep" and np.iterable(value) and not isinstance(value, str | bytes):
            flags += [f"--keep={_spelled(column)}" for column in value]
        else:
            flags.append(f"--{flag['name']}={_spelled(value)}")
    return flags


def as_list(values: Any) -> str | None:
    """One value or several, as the flag of a sweep takes them."""
    if values is None:
        return None
    is_one = isinstance(values, str | bytes) or not np.iterable(values)
    return ",".join(map(_spelled, [values] if is_one else values))


def _spelled(value: object) -> str:
    """A number keeps every bit."""
    if isinstance(value, str | bool | Integral):
        return str.__str__(value) if isinstance(value, str) else str(value)
    if isinstance(value, Real):
        return repr(float(value))
    if isinstance(value, timedelta):
        return repr(value.total_seconds())
    return os.fsdecode(value) if isinstance(value, bytes | os.PathLike) else str(value)


def spelled_places(value: Any, may_be_many: bool) -> list[str]:
    if isinstance(value, Mapping) and {"lat", "lon"} <= value.keys():
        value = value["lat"], value["lon"]
    if isinstance(value, str) or not np.iterable(value):
        return [_spelled(value)]
    parts = list(value)
    # Between whole numbers the comma could pass for a decimal mark.
    joined = ",".join(_spelled(float(part) if isinstance(part, Real) else part) for part in parts)
    has_text_angle = any(isinstance(part, str) and "," not in part for part in parts)
    is_one = not all(map(np.iterable, parts)) or (has_text_angle and _native.is_position(joined))
    if may_be_many and not is_one:
        return [place for part in parts for place in spelled_places(part, False)]
    return [joined]
