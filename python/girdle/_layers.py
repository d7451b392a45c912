"""A result as GeoDataFrames."""

import json
from typing import Any, TypeAlias

import numpy as np

from girdle import _native
from girdle._residuals import residuals

# Whether they are on the Earth, and for each layer its geometries, and each column's type and values.
Layers: TypeAlias = tuple[bool, dict[str, tuple[list[Any], dict[str, tuple[str, list[Any]]]]]]


def layers(answer: _native.Answer) -> dict[str, Any]:
    try:
        import geopandas
    except ImportError as error:
        raise ImportError(
            "a fit's layers need the package geopandas; `save` writes them without it"
        ) from error
    import pandas
    from shapely.geometry import shape

    given: Layers = json.loads(answer.layers())
    crs, frames = "EPSG:4326" if given[0] else None, {}
    for name, (geometries, columns) in given[1].items():
        table = {column: pandas.Series(values, dtype=kind) for column, (kind, values) in columns.items()}
        frames[name] = geopandas.GeoDataFrame(table, geometry=list(map(shape, geometries)), crs=crs)
    rows = residuals(answer, None)
    lon = np.where(np.abs(rows["lon"]) > 180, rows["lon"] - np.copysign(360, rows["lon"]), rows["lon"])
    points = geopandas.points_from_xy(lon, rows["lat"])
    return frames | {"facilities": geopandas.GeoDataFrame(rows, geometry=points, crs=crs, copy=True)}
