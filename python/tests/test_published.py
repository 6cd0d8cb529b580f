"""Published figures, and pyCSEP's, for the forecasts that come with pyCSEP. They need the real catalogs."""

from pathlib import Path

import numpy as np
import pytest
from conftest import REPOSITORY
from csep.utils import datasets

import quakescore

CALIFORNIA = REPOSITORY.parent / "shared/data/california"

pytestmark = pytest.mark.skipif(not CALIFORNIA.is_dir(), reason="needs the real data")


def by_test(study, **options):
    return {row["test"]: row for row in study.table("consistency", **options).iter_rows(named=True)}


def test_the_number_test_of_the_relm_experiment():
    # Zechar et al. (2013).
    catalog = CALIFORNIA / "relm_2006_2010.csv"
    path = datasets.helmstetter_aftershock_fname
    number = by_test(quakescore.open(path, catalog=catalog, start="2006-01-01", end="2011-01-01"))["N"]
    assert (number["quantile_upper"], number["quantile"]) == pytest.approx((0.79256, 0.26114), abs=5e-6)


def test_the_two_helmstetter_forecasts_differ_only_in_their_bins():
    paths = [f"main={datasets.helmstetter_mainshock_fname}", f"after={datasets.helmstetter_aftershock_fname}"]
    study = quakescore.open(*paths, catalog=CALIFORNIA / "catalog.csv", start="2010-01-01", end="2015-01-01")
    pair = study.table("ttest").filter(model="after", versus="main").row(0, named=True)
    assert (pair["igpe"], pair["t"]) == pytest.approx((0.09737, 6.7309), rel=1e-4)
    statistics = study.table("consistency", tests="CL")["statistic"]
    assert statistics.to_list() == pytest.approx([-201.41005, -203.74694], abs=1e-5)


def test_ucerf3_after_landers():
    study = quakescore.open(
        datasets.ucerf3_ascii_format_landers_fname,
        catalog=CALIFORNIA / "landers.csv",
        cells="california",
        simulations=10_000,
        min_mag=4.95,
        max_depth=30,
        start="1992-06-28T11:57:35",
        horizon="30d",
    )
    results = by_test(study, tests="all")
    statistics = {"N": 19, "S": -5.88496, "M": 0.86748, "PL": -83.91673, "MLL": 84.32013}
    assert {test: results[test]["statistic"] for test in statistics} == pytest.approx(statistics, abs=1e-5)
    quantiles = {"N": 0.9316, "S": 0.363, "M": 0.337, "PL": 0.017}
    assert {test: results[test]["quantile"] for test in quantiles} == pytest.approx(quantiles, abs=6e-4)


def test_a_quadtree_forecast_opens_beside_gear1():
    gear = Path(datasets.helmstetter_mainshock_fname).with_name("GEAR1_downsampled.dat")
    team = CALIFORNIA.parent / "floatcsep/quadtree_TEAM.csv.xz"
    catalog = CALIFORNIA.parent / "catalogs/usgs_comcat.csv"
    options = {"start": "2023-01-01", "horizon": "2y", "rates_per": "1y", "max_depth": 70}
    study = quakescore.open(team, gear, catalog=catalog, cells=team, regrid=True, **options)
    # The tiles reach as far as Web Mercator does, which is through one row of GEAR1's cells.
    south, north, rate = np.loadtxt(gear, usecols=(2, 3, 8), unpack=True)
    south, north = np.sin(np.radians([south, north]))
    inside = (north.clip(-np.tanh(np.pi), np.tanh(np.pi)) - south.clip(-np.tanh(np.pi), np.tanh(np.pi))) / (
        north - south
    )
    assert study.table("scores")["expected"].to_list() == pytest.approx([2 * 115.966941, 2 * rate @ inside])
