"""Arrays, frames and dicts as one kind of table. What its columns mean is decided as it is for a file."""

import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Number
from typing import TYPE_CHECKING, Any

import numpy as np

from girdle import _native
from girdle._columns import cells, checked, pick, texts
from girdle._geometry import Shapes, shapes
from girdle._messages import FLAGS, InputError, warn
from girdle._options import GROUP_KEYWORDS

if TYPE_CHECKING:
    from girdle._native import Table as Packed

COLUMN_KEYWORDS = [keyword for keyword, flag in FLAGS.items() if flag["value"] == "COL"]
POSITION_KEYWORDS = [
    keyword for keyword in COLUMN_KEYWORDS if keyword not in ("weight", "name", "group_by", *GROUP_KEYWORDS)
]
# With more rows than this, it pays to ask which columns are needed before converting them.
FEW_ROWS = 500


@dataclass
class Table:
    # Empty if there is no header.
    names: list[str] = field(default_factory=list)
    columns: list[Any] = field(default_factory=list)
    length: int = 0
    # The pandas index, if there is one.
    index: Any = None
    # Whether all the columns are known to be needed.
    is_lean: bool = False

    def append(self, name: str | None, values: Any) -> None:
        what = name or f"column {len(self.columns) + 1}"
        values = checked(values, what)
        if not self.columns:
            self.length = len(values)
        self.check_fit(what, values)
        self.names += [] if name is None else [name]
        self.columns.append(values)

    def check_fit(self, name: str, values: Any) -> None:
        """Columns are matched by position, so each must have the table's rows in the table's order."""
        if len(values) != self.length:
            other = self.names[0] if self.names else "the table"
            raise InputError(
                f"the lengths are unequal: {other} has {self.length} rows and {name} has {len(values)}, "
                f"so row {min(self.length, len(values))} is incomplete"
            )
        if not hasattr(type(values), "iloc"):
            return
        if self.index is None:
            self.index = values.index
        elif not self.index.equals(values.index) and set(values.index) == set(self.index):
            warn(
                f"{name} is matched by position, but its index has the same labels in another order; "
                "reindex it, or pass its .to_numpy()"
            )

    def add(self, keyword: str, values: Any) -> str:
        """Add a column that a keyword gave, and say what its flag should call it."""
        name = f"{keyword} array" if self.names or not self.columns else None
        while name in self.names:
            name = f"{name}'"
        self.append(name, values)
        return name or str(len(self.columns))

    def packed(self, arguments: list[str], also_needed: int | None = None) -> "Packed":
        def whole(values: Any) -> Any:
            return values if isinstance(values, Shapes) else cells(values)

        unkept = [argument for argument in arguments if not argument.startswith("--keep=")]
        if unkept == arguments and (self.is_lean or self.length <= FEW_ROWS):
            return self.names, [whole(values) for values in self.columns], self.length
        rows = np.array(_native.sampled_rows(self.length), dtype=np.intp)
        columns = [whole(each if isinstance(each, Shapes) else pick(each, rows)) for each in self.columns]
        packed = self.names, columns, self.length
        needed = {*_native.needed(unkept, packed), also_needed}
        kept = {*_native.needed(arguments, packed)} - needed if unkept != arguments else set()
        for column in needed | kept:
            if column is not None:
                columns[column] = (texts if column in kept else whole)(self.columns[column])
        return packed


def is_path(data: object) -> bool:
    return isinstance(data, str | bytes | os.PathLike)


def are_values(column: Any) -> bool:
    """Whether a keyword gives a column's values, and not its name or number."""
    return not isinstance(column, str | bytes | Number | np.generic | None)


def table_of(data: Any, options: dict[str, Any]) -> Table:
    """Take a call's data. Keywords that hold values are left naming the columns that were made of them."""
    given = [keyword for keyword in options if keyword in COLUMN_KEYWORDS and are_values(options[keyword])]
    table = None if data is None else _named(data, options)
    if table is None and "lon" in given:
        if (data is None) == (options.get("lat") is None):
            raise InputError("give the latitudes once: as the first argument, or as `lat`")
        table, lat = Table(is_lean=True), options.pop("lat", None)
        table.append("lat", lat if data is None else data)
        for keyword in ["lon", "weight", "name"]:
            if keyword in given:
                table.append(keyword, options.pop(keyword))
    elif table is None:
        table = Table() if data is None and given else _unnamed(data)
    for keyword in given:
        if keyword in options:
            options[keyword] = table.add(keyword, options[keyword])
    return table


def _named(data: Any, options: Mapping[str, Any]) -> Table | None:
    """The table, if the data is of a kind that names its columns."""
    kind = type(data)
    if isinstance(data, np.ndarray):
        names: Any = data.dtype.names
    elif isinstance(data, list | tuple):
        if not (data and isinstance(data[0], Mapping) and all(isinstance(row, Mapping) for row in data)):
            return None
        names = dict.fromkeys(name for row in data for name in row)
        data = {name: [row.get(name) for row in data] for name in names}
    elif hasattr(kind, "iloc"):
        return _of_pandas(data, options)
    elif hasattr(kind, "collect") and not hasattr(kind, "__len__"):
        raise InputError(f"a {kind.__name__} has no rows until it is computed; pass its .collect()")
    elif isinstance(data, Mapping):
        names = list(data)
    else:
        names = next(
            (getattr(data, each) for each in ["column_names", "columns"] if hasattr(kind, each)), None
        )
    if names is None:
        return None
    table = Table()
    for name in names:
        table.append(str(name), data[name])
    return table


def _of_pandas(data: Any, options: Mapping[str, Any]) -> Table | None:
    is_named = any(options.get(keyword) is not None for keyword in POSITION_KEYWORDS)
    geometry = None if is_named else geometry_of(data)
    if data.ndim == 1 and geometry is None:
        return None
    items = list(data.items()) if data.ndim == 2 else [("geometry", data)]
    table = Table([str(name) for name, _ in items], [values for _, values in items], len(data), data.index)
    if geometry is not None:
        column = table.names.index(str(geometry.name)) if data.ndim == 2 else 0
        table.columns[column] = shapes(geometry, is_overruled=options.get("crs") is not None)
    # An index that has a name is written to a file as a column, too.
    for level, name in enumerate(data.index.names):
        if name is not None and str(name) not in table.names:
            table.append(str(name), data.index.get_level_values(level))
    return table


def geometry_of(data: Any) -> Any:
    geopandas = sys.modules.get("geopandas")
    is_geographic = geopandas is not None and isinstance(data, geopandas.GeoDataFrame | geopandas.GeoSeries)
    return getattr(data, "geometry", None) if is_geographic else None


def _unnamed(data: Any) -> Table:
    """An array with a row for each place is read like a file with no header."""
    matrix = np.array(data, dtype=object) if isinstance(data, list | tuple) else np.asanyarray(data)
    if matrix.ndim != 2 or 0 in matrix.shape:
        raise InputError(
            "expected latitudes and longitudes, a table or the path of a file, "
            f"not one {type(data).__name__} of shape {matrix.shape}"
        )
    if matrix.shape[1] > max(len(matrix), FEW_ROWS):
        raise InputError(f"expected a row for each place, but the shape is {matrix.shape}; try .T")
    table = Table()
    for values in matrix.T:
        table.append(None, values)
    return table
