"""Frames and arrays. All data here are synthetic."""

from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import assert_is_export
from polars.testing import assert_frame_equal

import quakescore

TIMES = [date(2016, 8, 22) + timedelta(days=day) for day in range(4)]
# In no order, so that the cells have to be sorted.
CELLS = np.array([[13.15, 42.05], [13.05, 42.15], [13.05, 42.05]])
RATES = np.random.default_rng(1).uniform(0.1, 2, (4, 3))
COUNTS = np.array([[0, 0, 1], [0, 0, 0], [2, 0, 0], [0, 1, 0]])
CATALOG = pl.DataFrame(
    {
        "time": [datetime(2016, 8, day, hour, 1) for day, hour in [(22, 3), (23, 4), (24, 1), (24, 2), (25, 9)]],
        "lon": [13.01, 13.02, 13.11, 13.12, 13.03],
        "lat": [42.01, 42.02, 42.03, 42.04, 42.13],
        "mag": [4.1, 3.2, 6.0, 5.3, 4.0],
    }
)
WIDE = pl.DataFrame(
    {
        "time": [time for time in TIMES for _ in CELLS],
        "lon": np.tile(CELLS[:, 0], 4),
        "lat": np.tile(CELLS[:, 1], 4),
        "observed": COUNTS.ravel(),
        "A": RATES.ravel(),
    }
)


def from_arrays(rates=RATES, **more):
    arguments = {"times": TIMES, "cells": CELLS, "observed": COUNTS, "horizon": "1d"}
    return quakescore.from_arrays({"A": rates}, **(arguments | more))


def assert_scores(study, rates=RATES, counts=COUNTS):
    """The mean over time of the Poisson scores summed over the cells."""
    rates = rates.astype(float)
    expected = (rates - counts * np.log(rates)).sum(axis=1).mean()
    assert study.table("scores")["score"].to_list() == pytest.approx([expected], rel=1e-12)


@pytest.mark.parametrize(
    "frame",
    [
        WIDE,
        WIDE.lazy(),
        WIDE.to_dict(as_series=False),
        pa.concat_tables([WIDE[:5].to_arrow(), WIDE[5:].to_arrow()]),
        WIDE.to_pandas().assign(remark=[1, "a", None] * 4),
        WIDE.to_pandas().set_index("time").rename_axis(None).to_period("D"),
        WIDE.to_pandas().sample(frac=1, random_state=1),
        WIDE.to_pandas().set_index(["time", "lon", "lat"]),
        WIDE.to_pandas().set_index("time").rename_axis(None),
        WIDE.to_pandas().assign(time=lambda frame: frame.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Rome")),
        WIDE.unpivot("A", index=WIDE.columns[:4], variable_name="model", value_name="rate").cast(
            {"model": pl.Enum(["A"])}
        ),
    ],
)
def test_any_frame_is_the_same_study(frame):
    study = quakescore.from_frame(frame, horizon="1d")
    assert_scores(study)
    assert_frame_equal(study.to_frame(), from_arrays().to_frame())


@pytest.mark.parametrize("view", ["scores", "map", "murphy", "timeline"])
def test_arrays_give_the_tables_of_a_file(view):
    WIDE.write_parquet("wide.parquet")
    assert_is_export(from_arrays().table(view), view, "wide.parquet", "--horizon", "1d")


@pytest.mark.parametrize(
    "rates",
    [
        RATES.astype(np.float32),
        RATES.astype(np.float16),
        RATES.astype(">f8"),
        np.asfortranarray(RATES),
        np.repeat(RATES, 2, axis=1)[:, ::2],
        RATES[::-1],
        np.broadcast_to(RATES[0], (4, 3)),
        COUNTS + 1,
    ],
)
def test_any_layout_and_number_type(rates):
    assert_scores(from_arrays(rates), rates)


def test_single_precision_stays_single():
    assert from_arrays(RATES.astype(np.float32)).to_frame().schema["A"] == pl.Float32


@pytest.mark.parametrize(
    "more",
    [
        {"times": np.array(TIMES, dtype="datetime64[D]")},
        {"times": pd.date_range("2016-08-22 02:00", periods=4, tz="Europe/Rome")},
        {"times": pl.Series(TIMES)},
        {"times": [str(time) for time in TIMES], "horizon": np.timedelta64(24, "h")},
        {"cells": np.repeat(CELLS, 2, axis=1) + np.array([-0.05, 0.05, -0.05, 0.05])},
        {"cells": pd.DataFrame({"latitude": CELLS[:, 1], "longitude": CELLS[:, 0]})},
        {"cells": CELLS.astype(np.float32)},
        {"observed": None, "min_mag": 4, "catalog": CATALOG},
        {"observed": None, "min_mag": 4, "catalog": CATALOG.to_pandas().set_index("time")},
        {"observed": None, "min_mag": 4, "catalog": CATALOG.with_columns(place=pl.lit('a, "b"\nc'), shape=[1, 2])},
    ],
)
def test_times_cells_and_catalogs_in_any_form(more):
    assert_frame_equal(from_arrays(**more).to_frame(), from_arrays().to_frame())


def test_a_catalog_is_a_path_or_a_frame_for_files_too(tmp_path):
    WIDE.drop("observed").write_csv("rates.csv")
    CATALOG.write_csv("events.csv")
    for catalog in (tmp_path / "events.csv", CATALOG):
        assert_scores(quakescore.open("rates.csv", catalog=catalog, min_mag=4, horizon="1d"))


def test_unordered_times_a_series_and_cells_without_places():
    assert_scores(from_arrays(RATES[::-1], times=TIMES[::-1], observed=COUNTS[::-1]))
    assert_scores(from_arrays(cells=None))
    assert_scores(from_arrays(RATES[:, 0], cells=None, observed=COUNTS[:, 0]), RATES[:, :1], COUNTS[:, :1])


def test_min_mag_cuts_rates_and_counts_alike():
    rates = np.dstack([3 * RATES, RATES])
    counts = np.dstack([COUNTS[::-1], COUNTS])
    assert_scores(from_arrays(rates, observed=counts, magnitudes=[4, 5]), 4 * RATES, counts.sum(axis=2))
    assert_scores(from_arrays(rates, observed=counts, magnitudes=[4, 5], min_mag=5))
    with pytest.raises(quakescore.DataError, match="magnitudes behind the outcomes are not known"):
        from_arrays(rates, magnitudes=[4, 5], min_mag=5)


def test_a_row_of_nan_or_a_masked_row_is_no_forecast():
    masked = np.ma.masked_array(RATES, mask=np.arange(12).reshape(4, 3) < 3)
    for rates in (masked, masked.filled(np.nan)):
        assert_scores(from_arrays(rates), RATES[1:], COUNTS[1:])


def test_changing_the_input_afterwards_changes_no_result():
    rates = RATES.copy()
    frame = WIDE.sort("time", "lon", "lat").to_pandas().copy()
    studies = [from_arrays(rates), quakescore.from_frame(frame, horizon="1d")]
    rates[:] = 9
    frame.loc[:, "A"] = 9.0
    for study in studies:
        assert_scores(study)


def spoiled(value):
    rates = RATES.copy()
    rates[2, 0] = value
    return rates


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"rates": spoiled(-1)}, r"<A>, index \[2, 0\]: -1 is no count"),
        ({"rates": spoiled(np.inf)}, r"index \[2, 0\]: inf is no count"),
        ({"rates": spoiled(np.nan)}, r"index \[2, 0\]: NaN(.|\n)*whole row"),
        ({"rates": RATES.T}, "3 rows for 4 issue times"),
        ({"rates": RATES[:, :2]}, "2 columns for 3 cells"),
        ({"rates": RATES[:0]}, r"the shape \(0, 3\)"),
        ({"rates": [[1, 2], [3]]}, "is no array"),
        ({"rates": RATES.astype(str)}, "the type <U"),
        ({"rates": RATES[..., None]}, "give `magnitudes`"),
        ({"rates": RATES[..., None], "magnitudes": [4, 5]}, "1 magnitude bin for 2 edges"),
        ({"magnitudes": [4, 4]}, "do not rise"),
        ({"magnitudes": [4]}, "no array has magnitude bins"),
        ({"observed": -COUNTS}, r"<observed>, index \[0, 2\]"),
        ({"observed": None}, "no earthquakes to judge them by"),
        ({"catalog": CATALOG}, "not both"),
        ({"observed": None, "catalog": CATALOG.drop("lat")}, "<catalog>"),
        ({"observed": None, "catalog": 5}, "no table"),
        ({"times": None}, "give `times`"),
        ({"times": [0, 1, 2, 3]}, "`times` holds 0"),
        ({"times": TIMES[:3] + TIMES[:1]}, "2016-08-22 is listed twice"),
        ({"cells": CELLS[[0, 1, 1]]}, "twice|overlap"),
        ({"cells": CELLS.T}, r"the shape \(2, 3\)"),
    ],
)
def test_bad_arrays_are_refused(more, message):
    with pytest.raises(quakescore.Error, match=message):
        from_arrays(**more)


@pytest.mark.parametrize(
    "frame", [WIDE.clear(), pl.DataFrame(), WIDE.drop("A"), RATES, WIDE["A"], pa.chunked_array([[1]])]
)
def test_bad_frames_are_refused(frame):
    with pytest.raises((quakescore.DataError, quakescore.UsageError)):
        quakescore.from_frame(frame)


def test_masks_survive_a_list_of_rows():
    rows = [np.ma.array([0.5, 0.25]), np.ma.array([1e20, 1e20], mask=True)]
    study = quakescore.from_arrays({"A": rows}, observed=[[1, 0], [0, 0]], times=["2020-01-01", "2020-01-02"])
    assert study.table("scores").select("expected", "times").row(0) == (0.75, 1)
    with pytest.raises(quakescore.Error, match="fill value"):
        quakescore.from_arrays(
            {"A": np.ma.stack(rows).data}, observed=[[1, 0], [0, 0]], times=["2020-01-01", "2020-01-02"]
        )


def test_an_unused_column_may_have_any_type():
    frame = pl.DataFrame({"time": ["2020-01-01", "2020-01-02"], "observed": [0, 1], "A": [0.5, 0.25]})
    for dtype in [pl.Int128, pl.UInt128, pl.Null, pl.Binary]:
        column = pl.Series("other", [None, None], dtype)
        for other in [
            column,
            pl.Series("other", [[None], [None]], pl.List(dtype)),
            column.to_frame().to_struct("other"),
        ]:
            assert quakescore.from_frame(frame.with_columns(other)).table("scores")["expected"].item() == 0.75
