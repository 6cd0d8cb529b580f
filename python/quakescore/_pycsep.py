"""A study from pyCSEP's objects. They are known by their attributes, so pyCSEP is never imported."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Any, Unpack

from ._errors import UsageError, with_help
from ._handover import Handover, floats
from ._study import Study, from_handovers
from ._tables import cells_in_use, edges_of, events_of, in_utc

if TYPE_CHECKING:
    from ._kinds import Catalog
    from ._names import ReadingOptionsBesideCatalog


def from_pycsep(
    forecasts: Iterable[Any] | Mapping[str, Any], catalog: Catalog, **options: Unpack[ReadingOptionsBesideCatalog]
) -> Study:
    """Opens pyCSEP's `GriddedForecast`s and `CatalogForecast`s, with their regions, windows and magnitude bins.

    Args:
        forecasts: A list, in which those of the same `name` are the windows of one model. A dict gives each model
            a name of your choice, and a forecast or a list of them.
        catalog: The observed earthquakes: a pyCSEP catalog, a table or a path. It need not be filtered.
        **options: The command's options for reading. pyCSEP's forecasts do not know their depths, so give `max_depth`.
    """
    grids: dict[int, list[list[float]]] = {}
    handovers = []
    for name, forecast in _named(forecasts):
        region = forecast.region
        if region is not None and id(region) not in grids:
            grids[id(region)] = edges_of(region).tolist()
        handover = _simulated(name, forecast) if _is_catalog_based(forecast) else _gridded(name, forecast)
        start = _microseconds(forecast.start_time)
        end = _microseconds(forecast.end_time)
        handovers.append(replace(handover, cells=grids.get(id(region)), start=start, end=end))
    if not handovers:
        raise UsageError("no forecast is given")
    return from_handovers(handovers, {**options, "catalog": catalog})


def _named(forecasts: Any) -> list[tuple[str, Any]]:
    if isinstance(forecasts, Mapping):
        return [(str(name), forecast) for name, some in forecasts.items() for forecast in _listed(some)]
    listed = _listed(forecasts)
    if not all(forecast.name for forecast in listed):
        raise UsageError(with_help("a forecast has no name", 'set its `name`, or give a dict like {"ETAS": forecast}'))
    return [(str(forecast.name), forecast) for forecast in listed]


def _listed(forecasts: Any) -> list[Any]:
    # A catalog-based forecast is iterable itself.
    is_single = hasattr(forecasts, "region") or isinstance(forecasts, str) or not isinstance(forecasts, Iterable)
    listed = [forecasts] if is_single else list(forecasts)
    for forecast in listed:
        if not (hasattr(forecast, "region") and hasattr(forecast, "start_time")):
            fault = f"a value of the type {type(forecast).__name__} is no forecast of pyCSEP"
            raise UsageError(with_help(fault, "give a GriddedForecast or a CatalogForecast; `open` takes paths"))
    return listed


def _is_catalog_based(forecast: Any) -> bool:
    return hasattr(forecast, "catalogs")


def _gridded(name: str, forecast: Any) -> Handover:
    # `data` has the forecast's scale applied.
    rates = floats(name, forecast.data[cells_in_use(forecast.region)][None])
    return Handover(name, rates=rates, magnitudes=_magnitudes(forecast))


def _simulated(name: str, forecast: Any) -> Handover:
    # Going through a file sets `n_cat` to the catalogs that it lists, and empty ones at its end may be left out.
    stated = forecast.n_cat or 0
    if isinstance(forecast.catalogs, list):
        # pyCSEP goes through a list only if this is its length.
        forecast.n_cat = len(forecast.catalogs)
    events = events_of(forecast, numbered=True)
    count = max(stated, forecast.n_cat)
    return Handover(name, events=events, count=count, magnitudes=_magnitudes(forecast))


def _magnitudes(forecast: Any) -> list[float] | None:
    edges = getattr(forecast.region, "magnitudes", None)
    return None if edges is None else [float(edge) for edge in edges]


def _microseconds(time: datetime | None) -> int | None:
    return None if time is None else (in_utc(time) - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1)
