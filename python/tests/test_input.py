"""Arrays, frames and files of every kind are read alike, and a bad value is found by its position."""

import os
import pickle
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import girdle
from support import places, printed, untimed

LAT, LON, WEIGHT = [10, 20, 35, 41, 58, 63], [5, 100, 40, 77, 120, 3], [1, 2, 3, 4, 5, 6]
NUMPY_TYPES = ["i1", "u1", ">i2", "u4", "i8", ">u8", "f2", "f4", ">f4", ">f8", "g", "O", "U", "S"]
PANDAS_TYPES = ["Int64", "UInt8", "Float32", "category", "string", "object", "Sparse[float]"]
Kind = Callable[[Any], Any]


def unaligned(values: Any) -> Any:
    return np.frombuffer(b"\0" + np.array(values, dtype=float).tobytes(), offset=1)


def as_array(dtype: str) -> Kind:
    return lambda values: np.array(values).astype(dtype)


def as_series(dtype: str) -> Kind:
    return lambda values: pd.Series(values, index=list("fedcba")).astype(dtype)


KINDS: list[Kind] = [
    *map(as_array, NUMPY_TYPES),
    *map(as_series, PANDAS_TYPES),
    tuple,
    unaligned,
    pd.Index,
    np.ma.array,
    lambda values: memoryview(bytes(values)),
    lambda values: np.repeat(np.array(values, dtype=float), 3)[::3],
    lambda values: np.array(values[::-1], dtype=float)[::-1],
    lambda values: np.array([(0, value) for value in values], dtype="i1,f8")["f1"],
    lambda values: [Decimal(value) for value in values],
    lambda values: [str(values[0]), *map(float, values[1:])],
]


@pytest.mark.parametrize("kind", KINDS)
def test_a_column_may_be_of_any_kind(kind: Kind) -> None:
    expected = untimed(girdle.solve(LAT, LON, weight=WEIGHT))
    assert untimed(girdle.solve(kind(LAT), kind(LON), weight=kind(WEIGHT))) == expected
    assert untimed(girdle.solve({"LON": kind(LON), "w": kind(WEIGHT), "Latitude": kind(LAT)})) == expected


def test_a_table_may_be_of_any_kind() -> None:
    frame = places()
    expected = untimed(girdle.solve(frame))
    calls: list[tuple[Any, dict[str, Any]]] = [
        (frame.to_records(index=False), {}),
        (frame.to_dict("records"), {}),
        (frame.set_index(["lat", "lon"]), {}),
        (frame.to_numpy(), {"weight": 3}),
        (frame[["lon", "lat"]].to_numpy().tolist(), {"weight": frame.weight}),
        (frame.set_axis([2, 1, 0], axis=1), {"lat": 2, "lon": 1, "weight": 0}),
        (frame.assign(weight=1, extra=[[1, 2]] * len(frame)), {"weight": frame.weight}),
        (frame[["weight"]], {"lat": frame.lat, "lon": frame.lon}),
        (None, {"lat": frame.lat, "lon": frame.lon, "weight": frame.weight}),
    ]
    for data, options in calls:
        assert untimed(girdle.solve(data, **options)) == expected


@pytest.mark.parametrize("count", [40, 700])
def test_columns_are_found_as_in_a_file(count: int, tmp_path: Path) -> None:
    plain = places(count)
    frame = pd.DataFrame(
        {
            "seen": pd.date_range("2020-01-01", periods=count),
            "Site Name": pd.Categorical([None, "Ålesund"] * (count // 2)),
            "Longitude (W)": plain.lon.abs(),
            "decimalLatitude": plain.lat,
            "NS": ["N", "S"] * (count // 2),
            "people": plain.weight,
        }
    )
    frame.to_csv(tmp_path / "sites.csv", index=False)
    fit = girdle.solve(frame, weight="People")
    assert untimed(fit) == printed("solve", tmp_path / "sites.csv", "--weight=people", first_row=2)
    assert list(fit.residuals["lat"]) == list(plain.lat * ([1, -1] * (count // 2)))
    assert list(fit.residuals["name"][-2:]) == [None, "Ålesund"]
    assert "weight from column 6 (people)" in fit.notes[0]


def test_names_keep_their_digits() -> None:
    names = np.arange(6) + 2**60
    assert list(girdle.solve(LAT, LON, name=names).residuals["name"]) == list(map(str, names))


def changed(values: list[Any], value: Any) -> list[Any]:
    return [*values[:3], value, *values[4:]]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"lat": changed(LAT, np.nan)}, r"row 3, column 1 \(lat\): the value is missing"),
        ({"lon": changed(LON, None)}, r"row 3, column 2 \(lon\): the value is missing"),
        ({"lon": changed(LON, pd.NA)}, "row 3, column 2"),
        ({"lat": np.ma.masked_equal(LAT, 41)}, "row 3, column 1"),
        ({"lat": np.ma.masked_equal(np.array(LAT).astype(str), "41")}, "row 3, column 1"),
        ({"weight": pd.array(changed(WEIGHT, None), dtype="Int64")}, "row 3, column 3"),
        ({"weight": pd.Categorical(changed(WEIGHT, None))}, "row 3, column 3"),
        ({"lat": changed(LAT, 90.5)}, 'row 3.*"90.5" is not a latitude'),
        ({"lon": changed(LON, np.inf)}, 'row 3.*"inf" is not a number'),
        ({"lon": changed(LON, 10**400)}, "row 3, column 2"),
        ({"lon": changed(LON, "six")}, 'row 3.*"six" is not a number'),
        ({"weight": changed(WEIGHT, -2)}, 'row 3.*"-2" is a negative weight'),
        ({"weight": changed(WEIGHT, np.inf)}, "row 3, column 3"),
        ({"lat": pd.Series(changed(LAT, None), index=list("abcdef"))}, r"row 3 \(index 'd'\), column 1"),
    ],
)
def test_a_bad_value_is_named_or_left_out(columns: dict[str, Any], message: str) -> None:
    columns = {"lat": LAT, "lon": LON, "weight": WEIGHT} | columns
    with pytest.raises(ValueError, match=f"{message}.*\n.*skip_invalid=True") as raised:
        girdle.solve(**columns)
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (type(copy), str(copy)) == (girdle.InputError, str(raised.value))

    fit = girdle.solve(**columns, skip_invalid=True)
    rest = girdle.solve(np.delete(LAT, 3), np.delete(LON, 3), weight=np.delete(WEIGHT, 3))
    assert (fit.value, fit.skipped) == (rest.value, 1)
    np.testing.assert_array_equal(fit.residuals["distance"], np.insert(rest.residuals["distance"], 3, np.nan))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (LAT, {"lon": LON[:4]}, "lat has 6 rows and lon has 4, so row 4"),
        (LAT, {"lon": LON, "weight": [*WEIGHT, 1]}, "lat has 6 rows and weight has 7"),
        ({"lat": LAT, "lon": LON[:1]}, {}, "unequal"),
        ([], {"lon": []}, "no facilities"),
        ({}, {}, "no facilities"),
        (places()[:0], {}, "no facilities"),
        (LAT, {"lon": LON, "weight": [0] * 6}, "no facilities"),
        (np.ones((2, 3)), {"lon": np.ones((2, 3))}, "one dimension"),
        (np.array(LAT) * 1j, {"lon": LON}, "row 0"),
        (LAT, {"lon": LON, "weight": np.array(WEIGHT, dtype="M8[D]")}, "row 0"),
        (LAT, {"lon": iter(LON)}, "lon must be an array"),
        ([100, 120, 130], {"lon": [40, 20, 30]}, "swapped; if so, pass the latitudes first"),
        (LAT, {"lat": LAT, "lon": LON}, "latitudes once"),
        (LAT, {}, "expected latitudes and longitudes"),
        (None, {}, "expected latitudes and longitudes"),
        ([(10, 20), (30, 40)], {}, 'pass order="latlon"'),
        ({"a": LAT, "b": LON}, {}, 'among the columns "a", "b"; pass `lat` and `lon`'),
        ("no such.csv", {}, "no such.csv: cannot be opened"),
        ("places.csv", {"weight": WEIGHT}, "with a file, `weight` must be"),
    ],
)
def test_bad_data_is_refused(data: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(girdle.InputError, match=message):
        girdle.solve(data, **options)


def test_residuals_line_up_with_every_row_of_a_long_table() -> None:
    frame = places(70_000)
    frame.index = frame.index[::-1]
    frame.iloc[0, 0], frame.iloc[40_000, 2], frame.iloc[-1, :2] = np.nan, 0, -999
    fit = girdle.evaluate(frame, center=(90, 0), radius="50deg", skip_invalid=True, missing=(-999, -999))
    expected = (frame.lat - 40).abs().to_numpy(copy=True) * np.pi / 180 * 6371.0088
    expected[[0, 40_000, -1]] = np.nan
    np.testing.assert_allclose(fit.residuals["distance"], expected, atol=1e-9)
    np.testing.assert_array_equal(fit.residuals["row"], np.arange(len(frame)))
    assert (fit.facilities, fit.skipped, fit.residuals["side"][0]) == (69_997, 2, None)


def test_a_guess_is_a_warning_at_the_callers_line() -> None:
    lat, lon = np.radians(LAT), np.radians(LON)
    with pytest.warns(girdle.InputWarning, match='pass angle_unit="rad"') as heard:
        assert len(girdle.solve(lat, lon).warnings) == 1
    assert [warning.filename for warning in heard] == [__file__]
    assert girdle.solve(lat, lon, angle_unit="rad").value == pytest.approx(girdle.solve(LAT, LON).value)


def test_a_series_in_another_order_is_a_warning() -> None:
    frame = places()
    with pytest.warns(girdle.InputWarning, match="same labels in another order"):
        girdle.solve(frame, weight=frame.weight.sort_values())


@pytest.mark.parametrize("name", ["-o", "a b=c", os.fsdecode(b"\xff.csv")])
def test_a_path_may_have_any_name(name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    places().to_csv(name, index=False)
    values = {girdle.solve(path).value for path in [name, Path(name), os.fsencode(name)]}
    assert values == {girdle.solve(places()).value}


@pytest.mark.parametrize("repeats", [1, 200])
def test_kept_columns_line_up_and_survive_a_pickle(repeats: int) -> None:
    rows = {
        "lat": [10, None, 35, 41],
        "lon": [5, 100, 40, 77],
        "zip": ["00501", "00502", None, "00504"],
        "big": pd.array([2**60 + 1, 2, None, 4], dtype="Int64"),
        "side": [True, False, False, True],
    }
    frame = pd.concat([pd.DataFrame(rows)] * repeats)
    fit = girdle.solve(frame, keep=["zip,big", "side", "lon"], skip_invalid=True)
    for residuals in [fit.residuals, pickle.loads(pickle.dumps(fit)).residuals]:
        assert {name: values.tolist() for name, values in list(residuals.items())[11:]} == {
            "zip": ["00501", None, None, "00504"] * repeats,
            "big": [str(2**60 + 1), None, None, "4"] * repeats,
            "input_side": ["True", None, "False", "True"] * repeats,
            "input_lon": ["5", None, "40", "77"] * repeats,
        }
    with pytest.raises(girdle.InputError, match='keep="town": there is no such column'):
        girdle.solve(frame, keep="town")


def test_each_group_keeps_its_own_cells() -> None:
    table = {"lat": LAT, "lon": LON, "set": [1, 2] * 3, "id": list("abcdef")}
    fits = girdle.solve_groups(table, "set", keep="id")["fit"]
    assert ["".join(fit.residuals["id"]) for fit in fits] == ["ace", "bdf"]


@pytest.mark.parametrize("repeats", [1, 200])
def test_a_polars_frame_may_have_nested_columns_but_not_be_lazy(repeats: int) -> None:
    import polars as pl

    frame = pl.DataFrame({"lat": LAT * repeats, "lon": LON * repeats}).with_columns(
        both=pl.struct("lat", "lon"), tags=pl.concat_list("lat", "lon"), fixed=pl.concat_arr("lat", "lon")
    )
    assert untimed(girdle.solve(frame)) == untimed(girdle.solve(LAT * repeats, LON * repeats))
    with pytest.raises(girdle.InputError, match=r"a LazyFrame .* pass its \.collect\(\)"):
        girdle.solve(frame.lazy())
