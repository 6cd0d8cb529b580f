"""pyCSEP's objects give what their files give, and what pyCSEP computes. All data here are synthetic."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import csep
import numpy as np
import polars as pl
import pytest
from conftest import assert_is_export
from csep.core import catalog_evaluations, poisson_evaluations, regions
from csep.core.catalogs import CSEPCatalog
from csep.core.forecasts import CatalogForecast, GriddedForecast
from polars.testing import assert_frame_equal

import quakescore

START = datetime(2020, 1, 1, tzinfo=UTC)
END = datetime(2021, 1, 1, tzinfo=UTC)
WINDOW = ["--start", "2020-01-01", "--end", "2021-01-01", "--catalog", "events.csv"]
ORIGINS = np.array([[lon / 10, lat / 10] for lat in range(420, 424) for lon in range(130, 133)])
EDGES = [4.95, 5.05, 5.15, 5.25]
VIEWS = ["scores", "map", "consistency", "ttest", "wtest", "magnitudes"]


def events(random: np.random.Generator, count: int, catalog_id: int = -1) -> pl.DataFrame:
    """In the columns of CSEP CSV."""
    times = [START + timedelta(seconds=int(second)) for second in random.integers(1, 3e7, count)]
    columns = {
        "lon": random.uniform(13.001, 13.299, count),
        "lat": random.uniform(42.001, 42.399, count),
        "mag": 4.951 + random.exponential(0.3, count),
        "time_string": pl.Series([time.strftime("%Y-%m-%dT%H:%M:%S.%f") for time in times], dtype=pl.String),
        "depth": np.full(count, 10.0),
        "catalog_id": np.full(count, catalog_id),
        "event_id": np.arange(count),
    }
    return pl.DataFrame(columns)


@pytest.fixture
def catalog():
    events(np.random.default_rng(1), 25).write_csv("events.csv")
    return csep.load_catalog("events.csv")


def gridded(name: str, seed: int, masked_cell: int | None = None) -> GriddedForecast:
    """Writes CSEP ASCII, and loads it. Each cell has a magnitude law of its own."""
    random = np.random.default_rng(seed)
    lines = [
        f"{lon} {lon + 0.1:.1f} {lat} {lat + 0.1:.1f} 0 30 {edge} {edge + 0.1:.2f} {random.uniform(0.1, 1)} "
        f"{int(cell != masked_cell)}\n"
        for cell, (lon, lat) in enumerate(ORIGINS)
        for edge in EDGES
    ]
    Path(f"{name}.dat").write_text("".join(lines))
    return csep.load_gridded_forecast(f"{name}.dat", start_date=START, end_date=END, name=name)


def simulated(edges, count: int = 40) -> CatalogForecast:
    random = np.random.default_rng(4)
    sizes = [0 if catalog_id == 7 else random.poisson(22) for catalog_id in range(40)]
    pl.concat(events(random, size, catalog_id) for catalog_id, size in enumerate(sizes)).write_csv("S.csv")
    np.savetxt("cells.dat", ORIGINS + 0.05, fmt="%.2f")
    region = regions.CartesianGrid2D.from_origins(ORIGINS, dh=0.1, magnitudes=np.array(edges))
    return csep.load_catalog_forecast("S.csv", name="S", region=region, n_cat=count, start_time=START, end_time=END)


def statistic(study: quakescore.Study, test: str) -> float:
    return study.table("consistency").filter(model=study.models[0], test=test)["statistic"].item()


@pytest.mark.parametrize("masked_cell", [None, 4])
@pytest.mark.parametrize("min_mag", [4.95, 5.15])
def test_gridded_forecasts_are_their_files(catalog, masked_cell, min_mag):
    forecasts = [gridded("A", 2, masked_cell), gridded("B", 3, masked_cell)]
    study = quakescore.from_pycsep(forecasts, catalog, max_depth=30, min_mag=min_mag)
    for view in VIEWS:
        assert_is_export(study.table(view), view, "A.dat", "B.dat", *WINDOW, "--min-mag", min_mag)
    words = ["A.dat", "B.dat", *WINDOW, "--min-mag", min_mag, "--tests", "all", "--variance", 90]
    assert_is_export(study.table("consistency", tests="all", variance=90), "consistency", *words)


def test_gridded_tests_are_those_of_pycsep(catalog):
    first = gridded("A", 2).scale(1.5)
    second = gridded("B", 3)
    catalog.region = first.region
    study = quakescore.from_pycsep([first, second], catalog)
    for test, theirs in [
        ("S", poisson_evaluations.spatial_test),
        ("M", poisson_evaluations.magnitude_test),
        ("CL", poisson_evaluations.conditional_likelihood_test),
    ]:
        assert statistic(study, test) == pytest.approx(theirs(first, catalog, num_simulations=1).observed_statistic)
    number = study.table("consistency").filter(model="A", test="N")["quantile"].item()
    assert number == pytest.approx(poisson_evaluations.number_test(first, catalog).quantile[1], rel=1e-9)


@pytest.mark.parametrize("count", [40, 43])
def test_catalog_based_forecasts_are_their_files(catalog, count):
    study = quakescore.from_pycsep([simulated(4.95 + 0.1 * np.arange(41), count)], catalog)
    words = ["S.csv", *WINDOW, "--cells", "cells.dat", "--simulations", count, "--min-mag", 4.95]
    assert_is_export(study.table("consistency", tests="all"), "consistency", *words, "--tests", "all")
    assert_is_export(study.table("scores", score="rps"), "scores", *words, "--score", "rps")


def test_catalog_based_tests_are_those_of_pycsep(catalog):
    forecast = simulated([4.95, 5.25, 5.55])
    catalog.region = forecast.region
    study = quakescore.from_pycsep(forecast, catalog)
    assert sorted(study.to_frame()["S"]) == pytest.approx(sorted(forecast.get_expected_rates().spatial_counts()))
    for test, theirs in [
        ("S", catalog_evaluations.spatial_test),
        ("M", catalog_evaluations.magnitude_test),
        ("PL", catalog_evaluations.pseudolikelihood_test),
    ]:
        assert statistic(study, test) == pytest.approx(theirs(forecast, catalog).observed_statistic)
    number = study.table("consistency").filter(test="N")["quantile"].item()
    assert number == pytest.approx(catalog_evaluations.number_test(forecast, catalog).quantile[1])
    # The first pass has turned its file into a list.
    assert_frame_equal(quakescore.from_pycsep(forecast, "events.csv").to_frame(), study.to_frame())


def test_arrays_carry_bins_and_synthetic_catalogs_too(catalog):
    forecasts = [gridded("A", 2), simulated(EDGES)]
    arrays = {"A": forecasts[0].data[None], "S": quakescore.SyntheticCatalogs([pl.read_csv("S.csv")], count=40)}
    study = quakescore.from_arrays(
        arrays, magnitudes=EDGES, times=[START], horizon=END - START, cells=forecasts[0].region, catalog=catalog
    )
    for view in VIEWS:
        assert_frame_equal(study.table(view), quakescore.from_pycsep(forecasts, catalog).table(view), check_exact=True)


def test_windows_of_synthetic_catalogs_may_be_quiet_or_missing():
    busy = events(np.random.default_rng(1), 6, catalog_id=0).with_columns(time_string=pl.lit("2020-01-01T12:00:01"))
    forecast = quakescore.SyntheticCatalogs([busy, busy.clear(), None], count=4)
    times = ["2020-01-01", "2020-01-02", "2020-01-03"]
    study = quakescore.from_arrays({"S": forecast}, times=times, horizon="1d", cells=ORIGINS + 0.05, catalog=busy)
    totals = study.to_frame().group_by("time", maintain_order=True).agg(pl.col("S").sum())
    assert totals["S"].to_list()[:2] == [6 / 4, 0]


def test_forecasts_of_one_name_are_the_windows_of_one_model(catalog):
    halves = [gridded("A", 2), gridded("A", 3)]
    halves[0].end_time = halves[1].start_time = datetime(2020, 7, 1)
    assert quakescore.from_pycsep(halves, catalog).models == ["A"]
    frame = quakescore.from_pycsep({"mine": halves}, catalog).to_frame()
    totals = frame.group_by("time", maintain_order=True).agg(pl.col("mine").sum())
    assert totals["mine"].to_list() == pytest.approx([half.sum() for half in halves])
    assert frame["observed"].sum() == 25


def test_a_quadtree_keeps_its_tiles(catalog):
    region = regions.QuadtreeGrid2D.from_quadkeys(["0", "10", "11", "12", "13"], magnitudes=np.array([4.95]))
    forecast = GriddedForecast(START, END, data=np.arange(1.0, 6)[:, None], region=region, magnitudes=[4.95], name="Q")
    frame = quakescore.from_pycsep([forecast], catalog).to_frame()
    assert frame.filter(pl.col("observed") > 0).select("observed", "Q").rows() == [(25, 4.0)]


def test_a_named_region_has_its_cells_in_the_order_of_pycsep(catalog):
    region = regions.italy_csep_region()
    forecasts = {"A": np.arange(1.0, region.num_nodes + 1)[None]}
    by_name, by_object = (
        quakescore.from_arrays(forecasts, start=START, end=END, cells=cells, catalog=catalog)
        for cells in ("italy", region)
    )
    assert_frame_equal(by_name.to_frame(), by_object.to_frame())


@pytest.mark.parametrize("data", [[], None])
def test_a_catalog_may_be_empty(data):
    study = quakescore.from_pycsep([gridded("A", 2)], CSEPCatalog(data=data))
    assert study.to_frame()["observed"].sum() == 0


def test_what_a_forecast_lacks_is_asked_for(catalog):
    forecast = gridded("A", 2)
    expected = quakescore.from_pycsep([forecast], catalog).table("scores")
    forecast.start_time = forecast.end_time = forecast.name = None
    with pytest.raises(quakescore.UsageError, match="no name"):
        quakescore.from_pycsep([forecast], catalog)
    with pytest.raises(quakescore.DataError, match="give `start`"):
        quakescore.from_pycsep({"A": forecast}, catalog)
    with pytest.raises(quakescore.UsageError, match="no forecast of pyCSEP"):
        quakescore.from_pycsep(["A.dat"], catalog)
    assert_frame_equal(quakescore.from_pycsep({"A": forecast}, catalog, start=START, end=END).table("scores"), expected)


@pytest.mark.parametrize("store", [True, False])
def test_a_catalog_forecast_is_left_as_it_was(catalog, store):
    forecast = simulated(EDGES, count=50)
    forecast.store = store
    first = quakescore.from_pycsep([forecast], catalog).table("scores")
    assert first["expected"].item() == pytest.approx(pl.read_csv("S.csv").height / 50)
    assert next(forecast).catalog_id == 0
    assert_frame_equal(quakescore.from_pycsep([forecast], catalog).table("scores"), first)
    assert (forecast.n_cat, next(forecast).catalog_id) == (50, 1)


def test_a_flag_that_is_neither_0_nor_1_keeps_its_cell_as_in_the_file(catalog):
    gridded("G", seed=1)
    Path("G.dat").write_text(Path("G.dat").read_text().replace(" 1\n", " 2\n", len(EDGES)))
    forecast = csep.load_gridded_forecast("G.dat", start_date=START, end_date=END, name="G")
    expected = quakescore.from_pycsep([forecast], catalog).table("scores")["expected"].item()
    assert expected == pytest.approx(np.loadtxt("G.dat")[:, 8].sum())
