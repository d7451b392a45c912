"""One column of any library, as the floats or the texts that the reader takes."""

import math
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from girdle._messages import InputError

# A missing value is a NaN or an empty text.
Cells: TypeAlias = NDArray[np.float64] | list[str]
Rows: TypeAlias = NDArray[np.intp]

# Past this, a float would change the digits of an identifier.
LARGEST_EXACT = 2**53


def checked(values: Any, name: str) -> Any:
    """The values as something that has a length and one dimension."""
    if isinstance(values, list | tuple):
        try:
            array = np.asarray(values)
        except ValueError:
            array = None
        if array is None or array.dtype.kind in "SU":
            array = np.fromiter(values, dtype=object, count=len(values))
        values = array
    elif hasattr(type(getattr(values, "dtype", None)), "is_nested") and values.dtype.is_nested():
        # NumPy would make a matrix of polars' structs and arrays.
        values = np.fromiter(values.to_list(), dtype=object, count=len(values))
    elif not hasattr(values, "take"):
        values = np.asanyarray(values)
    dimensions = getattr(values, "ndim", 1)
    if dimensions == 0:
        raise InputError(f"{name} must be an array, a Series or a list, with a value for each row")
    if dimensions > 1:
        raise InputError(f"{name} must have one dimension, but its shape is {values.shape}; try .ravel()")
    return values


def pick(values: Any, rows: Rows) -> Any:
    """Some rows by position, whatever the index."""
    return values[rows] if isinstance(values, np.ndarray) else values.take(rows)


def cells(values: Any) -> Cells:
    if type(values) is not np.ndarray and isinstance(values, np.ma.MaskedArray):
        return _masked(cells(values.data), np.ma.getmaskarray(values))
    array = np.asarray(values)
    kind = array.dtype.kind
    if kind in "fb" or (kind in "iu" and ((array >= -LARGEST_EXACT) & (array <= LARGEST_EXACT)).all()):
        floats = np.ascontiguousarray(array, dtype=np.float64)
        return floats if floats.flags.aligned and floats.dtype.byteorder == "=" else floats.astype("d")
    if kind in "mM":
        return _masked(array.astype(str).tolist(), np.isnat(array))
    items = array.tolist()
    if all(map(_is_number, items)):
        return np.array([np.nan if _is_missing(item) else float(item) for item in items], dtype=np.float64)
    return [item if type(item) is str else _text(item) for item in items]


def texts(values: Any) -> list[str]:
    """Each value as it prints. As floats, truth values and long numbers beside gaps would change."""
    if getattr(getattr(values, "dtype", None), "kind", None) in ("m", "M"):
        return list(map(str, cells(values)))
    method = next(name for name in ["to_pylist", "to_list", "tolist"] if hasattr(values, name))
    return list(map(_text, getattr(values, method)()))


def _masked(found: Cells, mask: NDArray[np.bool_]) -> Cells:
    if isinstance(found, list):
        return ["" if is_masked else text for text, is_masked in zip(found, mask.tolist(), strict=True)]
    return np.where(mask, np.nan, found)


def _is_missing(item: Any) -> bool:
    if isinstance(item, float):
        return math.isnan(item)
    return item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _is_number(item: Any) -> bool:
    if isinstance(item, float):
        return True
    if isinstance(item, Integral):
        return abs(int(item)) <= LARGEST_EXACT
    return isinstance(item, Real | Decimal | np.bool_) or _is_missing(item)


def _text(item: Any) -> str:
    if _is_missing(item):
        return ""
    if isinstance(item, float | np.floating):
        return repr(float(item)).removesuffix(".0")
    return item.decode(errors="replace") if isinstance(item, bytes) else str(item)
