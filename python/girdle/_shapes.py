"""Shapes, such as what is built already: paths as they are, and geometries as GeoJSON."""

import json
import os
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from girdle._geometry import with_edges_in_degrees
from girdle._messages import InputError
from girdle._options import spelled_places
from girdle._tables import geometry_of, is_path

# They take places too.
OBSTACLE_KEYWORDS = ("avoid", "enclose")


class GivenShapes(NamedTuple):
    """The values of a flag such as `--existing`, and the GeoJSON of those that are not files."""

    names: list[str]
    geometries: dict[str, str]

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(os.path.abspath(name) for name in self.names if name not in self.geometries)


def shapes_of(keyword: str, value: Any) -> GivenShapes:
    """The geometries are all read together, since a list may hold thousands."""
    items = [] if value is None else list(_flattened(keyword, value))
    names = [os.fsdecode(item) for item in items if is_path(item)]
    features = [feature for item in items if not is_path(item) for feature in _features(item)]
    if all(map(is_path, items)):
        return GivenShapes(names, {})
    text = json.dumps({"type": "FeatureCollection", "features": features}, default=_plain)
    name = "<geometry>" if keyword == "existing" else f"<{keyword}>"
    return GivenShapes([*names, name], {name: text})


def _flattened(keyword: str, value: Any) -> Iterator[Any]:
    if keyword in OBSTACLE_KEYWORDS and _is_position(value):
        yield from spelled_places(value, may_be_many=False)
    elif is_path(value) or isinstance(value, Mapping) or hasattr(type(value), "__geo_interface__"):
        yield value
    elif keyword in OBSTACLE_KEYWORDS and isinstance(value, np.ndarray) and value.ndim == 2:
        yield from _flattened(keyword, list(value))
    elif isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1):
        for item in value:
            yield from _flattened(keyword, item)
    else:
        raise InputError(
            f"`{keyword}` must be a path, a geometry, a GeoDataFrame or a list of those, "
            f"not one {type(value).__name__}"
        )


def _is_position(value: Any) -> bool:
    if isinstance(value, Mapping):
        return {"lat", "lon"} <= value.keys()
    return (
        isinstance(value, list | tuple | np.ndarray)
        and len(value) == 2
        and all(isinstance(part, Real) for part in value)
    )


def _features(item: Any) -> list[Any]:
    series = geometry_of(item)
    if series is not None:
        shapes = list(with_edges_in_degrees(series))
        columns = [column for column in getattr(item, "columns", []) if str(column).lower() == "name"]
        names = item[columns[0]] if columns else [None] * len(shapes)
        return [
            feature | {"properties": {"name": name} if isinstance(name, str) else {}}
            for shape, name in zip(shapes, names, strict=True)
            for feature in _features(shape)
        ]
    if getattr(item, "is_empty", False):
        return []
    given = getattr(item, "__geo_interface__", item)
    if given.get("type") == "LinearRing":
        given = {**given, "type": "LineString"}
    if given.get("type") == "FeatureCollection":
        return list(given.get("features", []))
    geometry = given.get("geometry") if given.get("type") == "Feature" else given
    return [{"type": "Feature", "properties": {}, "geometry": geometry}]


def _plain(value: Any) -> Any:
    """For what JSON has no spelling of. Among the properties it is not read anyway."""
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
