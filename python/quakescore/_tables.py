"""Frames, catalogs, grids and lists of times as Polars tables.

Polars' threads do not survive a fork, so nothing here runs a query: tables are only put together from columns.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING, Any

from ._errors import UsageError, with_help

if TYPE_CHECKING:
    import numpy as np
    import polars as pl
    from numpy.typing import NDArray

    from ._kinds import PyCsepCatalog, PyCsepRegion

_CELL_COLUMNS = {2: ["lon", "lat"], 4: ["lon_min", "lon_max", "lat_min", "lat_max"]}
_MIXED = ("mixed", "mixed-integer", "unknown-array")


def table_for(option: str, value: Any) -> pl.DataFrame:
    """What stands in for the file of an option."""
    if hasattr(value, "get_epoch_times"):
        return events_of([value])
    if hasattr(value, "poly_mask"):
        return _cells(edges_of(value))
    if option == "times" and not _has_columns(value):
        return _times(value)
    if option == "cells" and not _has_columns(value):
        return _cells(value)
    return as_polars(value, f"`{option}`")


def _has_columns(value: Any) -> bool:
    return isinstance(value, Mapping) or hasattr(value, "columns") or hasattr(value, "schema")


def as_polars(table: Any, role: str) -> pl.DataFrame:
    """Polars takes every kind of Arrow column, and hands on only the kinds that it has itself."""
    import polars as pl

    pandas = sys.modules.get("pandas")
    pyarrow = sys.modules.get("pyarrow")
    if isinstance(table, pl.LazyFrame):
        table = table.collect()
    elif pandas is not None and isinstance(table, pandas.DataFrame):
        table = _from_pandas(table)
    elif pyarrow is not None and isinstance(table, pyarrow.Table):
        if len(set(table.column_names)) < table.num_columns:
            raise UsageError(f"two columns of {role} have the same name")
        table = pl.DataFrame([pl.Series(name, table[name]) for name in table.column_names])
    elif isinstance(table, Mapping) or (hasattr(table, "__arrow_c_stream__") and not isinstance(table, pl.DataFrame)):
        try:
            table = pl.DataFrame(table)
        except pl.exceptions.PolarsError as error:
            raise UsageError(f"{role} is no table: {error}") from None
    if not isinstance(table, pl.DataFrame):
        fault = f"{role} is of the type {type(table).__name__}, which is no table"
        raise UsageError(with_help(fault, "give a frame of Polars or pandas, an Arrow table, or a dict of columns"))
    # A column of Python objects holds pointers, which mean nothing to the other side.
    return pl.DataFrame([_portable(column) for column in table.get_columns() if column.dtype != pl.Object])


def _portable(column: pl.Series) -> pl.Series:
    """Arrow has no integers of 128 bits. Their text can still serve as a name."""
    import polars as pl

    if "Int128" not in str(column.dtype):
        return column
    return pl.Series(column.name, [None if value is None else str(value) for value in column.to_list()], pl.String)


def _from_pandas(frame: Any) -> pl.DataFrame:
    """An index counts as columns if it has names or holds times. Bare row numbers would pass for a model."""
    import polars as pl

    index = frame.index
    if index.names == [None] and (index.dtype.kind == "M" or _is_period(index)) and "time" not in frame.columns:
        frame = frame.rename_axis("time")
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if named:
        frame = frame.reset_index(level=named)
    # The study may keep pointing into these columns, and pandas changes its own in place.
    frame = frame.rename(columns=str).copy()
    if frame.columns.has_duplicates:
        raise UsageError(f"two columns are called `{frame.columns[frame.columns.duplicated()][0]}`")
    for name, column in frame.items():
        if _is_period(column):
            frame[name] = column.dt.to_timestamp()
        elif column.dtype == object and sys.modules["pandas"].api.types.infer_dtype(column) in _MIXED:
            # Arrow has one type for each column.
            frame[name] = column.map(str, na_action="ignore")
    return pl.DataFrame({name: pl.from_pandas(column) for name, column in frame.items()})


def _is_period(values: Any) -> bool:
    return str(values.dtype).startswith("period")


def _times(times: Any) -> pl.DataFrame:
    import numpy as np
    import polars as pl

    if isinstance(times, pl.Series):
        return times.to_frame("time")
    listed = list(times) if isinstance(times, Iterable) else [times]
    spelled = []
    for time in listed:
        if isinstance(time, np.datetime64):
            spelled.append(str(time.astype("datetime64[us]")))
        elif isinstance(time, datetime):
            spelled.append(in_utc(time).isoformat())
        elif isinstance(time, date | str):
            spelled.append(str(time))
        else:
            raise UsageError(with_help(f"`times` holds {time!r}", "give dates, datetimes or text like 2016-08-24"))
    return pl.DataFrame({"time": spelled}, schema={"time": pl.String})


def in_utc(time: datetime) -> datetime:
    """A time without a zone is in UTC, as it is in files and in pyCSEP."""
    return time.replace(tzinfo=UTC) if time.tzinfo is None else time.astimezone(UTC)


def _cells(cells: Any) -> pl.DataFrame:
    import numpy as np
    import polars as pl

    array = np.asarray(cells)
    if array.ndim == 1 and array.dtype.kind in "UO":
        return pl.DataFrame({"quadkey": [str(key) for key in array]})
    if array.ndim == 2 and array.shape[1] in _CELL_COLUMNS and array.dtype.kind in "fiu":
        return pl.DataFrame(dict(zip(_CELL_COLUMNS[array.shape[1]], array.T.copy(), strict=True)))
    remedy = "give each cell a row with lon and lat of its centre, or with west, east, south and north"
    raise UsageError(with_help(f"`cells` has the shape {array.shape} and the type {array.dtype}", remedy))


def cells_in_use(region: PyCsepRegion) -> NDArray[np.bool_]:
    """Which of a region's cells are not masked. As in a file, only the flag 0 masks."""
    import numpy as np

    if region.poly_mask is None:
        return np.ones(len(region.bounds), dtype=bool)
    return np.asarray(np.asarray(region.poly_mask) != 0)


def edges_of(region: PyCsepRegion) -> NDArray[np.float64]:
    """West, east, south and north of the cells in use."""
    import numpy as np

    west, south, east, north = np.asarray(region.bounds, dtype=np.float64)[cells_in_use(region)].T
    return np.column_stack([west, east, south, north])


def events_of(catalogs: Iterable[PyCsepCatalog], *, numbered: bool = False) -> pl.DataFrame:
    """The events of pyCSEP catalogs. If they are `numbered`, a last row that is blank tells how many there are."""
    import numpy as np
    import polars as pl

    pieces = [np.empty((6, 0))]
    number = -1
    for number, catalog in enumerate(catalogs):
        if size := catalog.get_number_of_events():
            position = [catalog.get_longitudes(), catalog.get_latitudes(), catalog.get_depths()]
            values = [np.full(size, number), catalog.get_epoch_times(), *position, catalog.get_magnitudes()]
            pieces.append(np.array(values, dtype=np.float64))
    if numbered:
        pieces.append(np.array([[max(number, 0)], [0], *[[np.nan]] * 4]))
    numbers, millis, lon, lat, depth, magnitude = np.hstack(pieces)
    time = millis.astype(np.int64).astype("datetime64[ms]")
    columns = {"time": time, "lon": lon, "lat": lat, "depth_km": depth, "mag": magnitude}
    return pl.DataFrame({**columns, "catalog_id": numbers.astype(np.int64)} if numbered else columns)
