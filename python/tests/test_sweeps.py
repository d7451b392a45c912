"""Sweeps, and a fit's layers."""

import json
import pickle
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from shapely.geometry import shape

import girdle
from support import command, untimed

TOWNS = pd.DataFrame(
    {
        "name": list("ABCXY"),
        "lat": 0.0,
        "lon": [179, -179, -177, 40, 46],
        "weight": [10, 9, 2, 11, 12],
        "code": ["007", "08", None, "1e3", "x"],
    }
)
COVER: dict[str, Any] = {"objective": "coverage", "circle": "great", "units": "deg"}


@pytest.mark.parametrize("lengths", [[6, 2, 4], range(2, 7, 2), np.array([2.0, 4, 6]), "2,4deg,6"])
def test_a_sweep_is_a_table_with_the_gain_of_each_step(lengths: Any) -> None:
    table = girdle.sweep(TOWNS, within=0.1, max_length=lengths, **COVER)
    assert table.max_length.tolist() == [2, 4, 6] and table.covered_weight.tolist() == [19, 21, 23]
    np.testing.assert_array_equal(table.gain, [np.nan, 2, 2])
    assert table.jump.tolist() == [False, False, True] and set(table.status) == {"optimal"}


def test_it_gives_what_the_command_gives_and_draws(tmp_path: Path) -> None:
    TOWNS.to_csv(file := tmp_path / "towns.csv", index=False)
    plot, page = tmp_path / "plot.svg", tmp_path / "map.html"
    with pytest.warns(girdle.InputWarning, match="with radius=1, circles="):
        table = girdle.sweep(
            file, radius=[0, 1], circles="1..3", steps=3, plot=plot, map=page, title="Depots"
        )
    printed = command("sweep", str(file), "--radius=0,1", "--circles=1,2,3", "--format=json")
    assert [untimed(fit.to_dict()) for fit in table["fit"]] == list(map(untimed, json.loads(printed)))
    assert isinstance(table, dict) and table["circles"].tolist() == [1, 2, 3, 1, 2, 3]
    assert ">Depots<" in plot.read_text("utf-8") and 'id="points"' in page.read_text("utf-8")


def test_each_point_is_a_whole_fit() -> None:
    park = shapely.box(178, -1, 179.5, 1)
    table = girdle.sweep(TOWNS, within=[0.1, 0.2], max_length=2, title="Plan", overlay=park, **COVER)
    for fit in table.fit:
        twin = pickle.loads(pickle.dumps(fit))
        assert (twin, twin._repr_html_()) == (fit, fit._repr_html_())
        assert ">Plan<" in twin._repr_html_() and "Overlaid area" in twin._repr_html_()
        assert twin.residuals["covered"].tolist() == [True, True, False, False, False]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [({}, "needs a list"), ({"radius": []}, "radius"), ({"radius": [1, 99999]}, "with radius=99999")],
)
def test_a_bad_list_is_an_input_error(options: dict[str, Any], complaint: str) -> None:
    with pytest.raises(girdle.InputError, match=complaint):
        girdle.sweep(TOWNS, **options)


def test_every_arc_is_a_geometry() -> None:
    fit = girdle.solve(TOWNS, within=0.1, max_length=4, **COVER)
    line = shape(fit.arc)
    assert line.geom_type == "MultiLineString" and line.length == pytest.approx(4)
    assert shape(pickle.loads(pickle.dumps(fit.arc))) == line
    assert girdle.evaluate(TOWNS, existing=fit.arc, within=0.1, units="deg").value < 2.31

    mine = girdle.evaluate(TOWNS, from_="A", to="B", within=0.1, max_length=6, compare=True, **COVER)
    assert mine.compare and shape(mine.compare.arc).bounds == pytest.approx((40, 0, 46, 0), abs=1e-6)
    depots = girdle.solve(TOWNS, radius=0, circles=2)
    assert [shape(each.arc).geom_type for each in depots.circles] == ["Point", "Point"]


def test_the_layers_are_those_of_the_geopackage(tmp_path: Path) -> None:
    fit = girdle.solve(TOWNS, within=0.1, max_length=4, keep="code", **COVER)
    fit.save(file := tmp_path / "plan.gpkg")
    layers = fit.layers
    assert list(layers) == ["route", "circle", "corridor", "center", "facilities"]
    for name, frame in layers.items():
        saved = geopandas.read_file(file, layer=name)
        assert list(saved) == list(frame) and saved.crs == frame.crs == "EPSG:4326"
        assert frame.geom_equals(saved.geometry).all() and frame.is_valid.all()
    towns = layers["facilities"]
    assert towns.within(layers["corridor"].geometry[0]).tolist() == towns.covered.tolist()
    assert towns.code.dropna().tolist() == ["007", "08", "1e3", "x"]
    assert layers["route"].share.dtype == float and fit.covered and fit.covered.edge
    assert girdle.solve(TOWNS, sphere_radius=1737).layers["route"].crs is None
