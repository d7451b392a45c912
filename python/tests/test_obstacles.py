"""Shapes to avoid and to enclose, and a fixed centre."""

import pickle

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import girdle

TOWNS = pd.DataFrame({"name": ["Alba", "Brea", "Coria"], "lat": [0, 0, 0], "lon": [0, 5, 10]})
LAKE = shapely.Polygon([(2, -2), (3, -2), (2.5, 1)])


def test_a_geometry_or_a_frame_in_any_system_is_avoided() -> None:
    frame = geopandas.GeoDataFrame(
        {"Name": ["Far", "Lago"]}, geometry=[shapely.box(50, 40, 51, 41), LAKE], crs=4326
    )
    alone = girdle.solve(TOWNS, circle="great", objective="minimax", avoid=LAKE, clearance="10km")
    named = girdle.solve(TOWNS, circle="great", objective="minimax", avoid=frame.to_crs(3857), clearance=10)
    assert named.status == "optimal" and named.value == pytest.approx(alone.value)
    assert [(each.role, each.name, each.broken) for each in named.contacts] == [("avoid", "Lago", False)]
    assert not shapely.geometry.shape(alone).intersects(LAKE)

    again = pickle.loads(pickle.dumps(named))
    assert str(again) == str(named) and "Lago" in str(again) and "Avoided area" in again._repr_html_()


def test_places_stand_among_shapes() -> None:
    for avoid in [
        (0, 5),
        [(0, 5)],
        np.array([[0, 5]]),
        "Brea",
        [{"lat": 0, "lon": 5}, shapely.Point(90, 50)],
    ]:
        fit = girdle.solve(TOWNS, circle="great", objective="minimax", avoid=avoid, clearance=30)
        assert fit.value == pytest.approx(30) and fit.contacts[0].at == (0, 5)
    ring = girdle.solve(TOWNS, enclose=["Brea", LAKE], max_radius="4deg")
    assert ring.conditions is not None and ring.conditions.enclose == 2
    assert pickle.loads(pickle.dumps(ring)).to_dict() == ring.to_dict()


def test_a_centre_is_fixed_or_is_ones_own() -> None:
    assert girdle.solve(TOWNS, center="Alba", units="deg").radius == pytest.approx(5)
    south = girdle.solve(TOWNS, center=(-80, 0), altitude=500)
    assert pickle.loads(pickle.dumps(south)).center == (-80, 0) and south.radius_deg == 90
    assert girdle.evaluate(TOWNS, center=(0, 0), radius="2.5deg", avoid=LAKE).broken == ("--avoid",)
    with pytest.raises(girdle.InputError, match="can go round Alba and Coria"):
        girdle.solve(TOWNS, enclose=["Alba", "Coria"], max_radius=500)
